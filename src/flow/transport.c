#include "flow/network.h"

#include <stdlib.h>

static int64_t smaller_supply(const bm_transport *problem) {
    int64_t total[2] = {0, 0};
    for (int side = 0; side < 2; side++)
        for (int32_t node = 0; node < problem->nodes[side]; node++)
            total[side] += problem->supplies[side][node];
    return BM_MIN(total[0], total[1]);
}

/* One pair more than there can be keeps the shortfall arc in the tree, and so fixes the price. */
static int64_t pairs_wanted(const bm_transport *problem) {
    int64_t most = smaller_supply(problem);
    if (problem->size == BM_SIZE_ANY)
        return most + 1;
    return problem->size == BM_SIZE_EXACTLY ? BM_MIN(problem->pairs, most + 1) : most;
}

static bm_int128 magnitude(bm_int128 value) {
    return value < 0 ? -value : value;
}

/* More than the gains along any path add up to, with either sign. */
static bm_int128 path_bound(const bm_network *network) {
    const bm_transport *problem = network->problem;
    int64_t low = 0;
    int64_t high = 0;
    for (int64_t arc = 0; arc < problem->row_start[network->first_column]; arc++) {
        low = BM_MIN(low, problem->gains[arc]);
        high = BM_MAX(high, problem->gains[arc]);
    }
    return BM_MAX(magnitude(low), high) * network->source + 1;
}

static bool plant_tree(bm_network *network, int64_t wanted) {
    const bm_transport *problem = network->problem;
    bm_tree *tree = &network->tree;
    int32_t count = network->source + 1;
    network->potentials = BM_NEW_ZEROED(network->run, &network->scratch, bm_int128, count);
    if (!network->potentials || !bm_tree_init(network->run, &network->scratch, tree, count))
        return false;
    bm_tree_attach(tree, network->drain, network->source, true, wanted);
    network->potentials[network->drain] = network->shortfall_gain;
    for (int32_t row = 0; row < problem->nodes[BIMATCH_ROWS]; row++) {
        bm_tree_attach(tree, row, network->drain, true, problem->supplies[BIMATCH_ROWS][row]);
        network->potentials[row] = network->shortfall_gain;
    }
    for (int32_t column = 0; column < problem->nodes[BIMATCH_COLUMNS]; column++)
        bm_tree_attach(tree, network->first_column + column, network->source, false,
                       problem->supplies[BIMATCH_COLUMNS][column]);
    return true;
}

static int compare_shipments(const void *first, const void *second) {
    const int32_t *a = ((const bm_shipment *)first)->ends;
    const int32_t *b = ((const bm_shipment *)second)->ends;
    return a[0] != b[0] ? a[0] - b[0] : a[1] - b[1];
}

static bool read_shipments(const bm_network *network, bm_pool *pool, bm_flow *flow) {
    flow->shipments = BM_NEW(network->run, pool, bm_shipment, network->drain);
    if (!flow->shipments)
        return false;
    for (int32_t node = 0; node < network->drain; node++) {
        const bm_tree_node *arc = &network->tree.nodes[node];
        if (arc->flow == 0 || arc->parent >= network->drain)
            continue;
        int32_t row = BM_MIN(node, arc->parent);
        int32_t head = BM_MAX(node, arc->parent);
        flow->shipments[flow->shipment_count++] =
            (bm_shipment){{row, head - network->first_column},
                          arc->flow,
                          (int64_t)(network->potentials[row] - network->potentials[head])};
        flow->pairs += arc->flow;
    }
    qsort(flow->shipments, (size_t)flow->shipment_count, sizeof(bm_shipment), compare_shipments);
    return true;
}

static bm_int128 dual_of(const bm_network *network, int side, int32_t node) {
    const bm_int128 *potentials = network->potentials;
    return side == BIMATCH_ROWS ? potentials[node] - potentials[network->drain]
                                : -potentials[network->first_column + node];
}

static bool read_duals(const bm_network *network, bm_pool *pool, bm_flow *flow) {
    flow->price = network->potentials[network->drain];
    for (int side = 0; side < 2; side++) {
        int32_t count = network->problem->nodes[side];
        if (!(flow->duals[side] = BM_NEW(network->run, pool, bm_int128, count)))
            return false;
        for (int32_t node = 0; node < count; node++)
            flow->duals[side][node] = dual_of(network, side, node);
    }
    return true;
}

/* With a shortfall, each dual is near 0 or near the loss on that arc. The large ones are a cover.
 */
static bool read_cover(const bm_network *network, bm_pool *pool, bm_flow *flow) {
    for (int side = 0; side < 2; side++) {
        int32_t count = network->problem->nodes[side];
        if (!(flow->cover[side] = BM_NEW(network->run, pool, uint8_t, count)))
            return false;
        for (int32_t node = 0; node < count; node++)
            flow->cover[side][node] = dual_of(network, side, node) > -network->shortfall_gain / 2;
    }
    return true;
}

static bool read_flow(const bm_network *network, int64_t wanted, bm_pool *pool, bm_flow *flow) {
    bm_size size = network->problem->size;
    if (!read_shipments(network, pool, flow))
        return false;
    bool falls_short = size != BM_SIZE_ANY && flow->pairs < wanted;
    if (falls_short && size != BM_SIZE_MAX)
        *flow = (bm_flow){.infeasible = true};
    flow->pivots = network->pivots;
    return (!falls_short || read_cover(network, pool, flow)) &&
           (flow->infeasible || read_duals(network, pool, flow));
}

bool bm_transport_solve(bm_run *run, bm_pool *pool, const bm_transport *problem, bm_flow *flow) {
    int32_t nodes = problem->nodes[BIMATCH_ROWS] + problem->nodes[BIMATCH_COLUMNS];
    bm_network network = {.run = run,
                          .problem = problem,
                          .first_column = problem->nodes[BIMATCH_ROWS],
                          .drain = nodes,
                          .source = nodes + 1};
    bm_int128 bound = path_bound(&network);
    network.shortfall_gain = problem->size == BM_SIZE_ANY ? problem->threshold : -2 * bound;
    bool is_narrow = bound + magnitude(network.shortfall_gain) < (int64_t)1 << 61;
    int64_t wanted = pairs_wanted(problem);
    *flow = (bm_flow){0};
    bool solved = plant_tree(&network, wanted) &&
                  (is_narrow ? bm_simplex_int64(&network) : bm_simplex_int128(&network)) &&
                  read_flow(&network, wanted, pool, flow);
    bm_pool_release(run, &network.scratch);
    return solved;
}
