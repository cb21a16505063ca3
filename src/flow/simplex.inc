/* Pricing and potentials for one type of number. The includer defines `number` and SIMPLEX.
 *
 * Before each pivot, a block of nodes is priced. The best arc of each joins a shortlist, where it
 * stays while it is worth entering, and the best of that list enters. */
#include "flow/network.h"

#include <math.h>

enum {
    BLOCK_FACTOR = 4 /* times the root of the arcs is a block; the shortlist is that root over it */
};

typedef struct entering {
    number excess; /* of the gain over the potentials */
    int32_t tail;
    int32_t head;
} entering;

typedef struct candidate {
    number gain;
    int32_t tail;
    int32_t head;
} candidate;

typedef struct pricer {
    const bm_network *network;
    const number *potentials;
    int64_t arcs;
    int64_t block;
    int32_t node; /* the next to be priced */
    int32_t stride;
    candidate *shortlist;
    int32_t listed;
    int32_t most_listed;
} pricer;

static inline void offer(entering *best, const number *potentials, int32_t tail, int32_t head,
                         number gain) {
    number excess = gain + potentials[head] - potentials[tail];
    if (excess > best->excess)
        *best = (entering){excess, tail, head};
}

static int64_t price_row(const bm_network *network, const number *potentials, int32_t row,
                         entering *best) {
    const bm_transport *problem = network->problem;
    const number *of_columns = potentials + network->first_column;
    const int32_t *columns = problem->columns;
    const int64_t *gains = problem->gains;
    int64_t end = problem->row_start[row + 1];
    offer(best, potentials, row, network->drain, 0);
    number bar = best->excess + potentials[row];
    for (int64_t arc = problem->row_start[row]; arc < end; arc++) {
        number value = gains[arc] + of_columns[columns[arc]];
        if (__builtin_expect(value > bar, 0)) {
            bar = value;
            *best = (entering){value - potentials[row], row, network->first_column + columns[arc]};
        }
    }
    return end - problem->row_start[row] + 1;
}

/* Prices a row's arcs, or else the one arc that comes with the node. Returns how many. */
static int64_t price_node(const bm_network *network, const number *potentials, int32_t node,
                          entering *best) {
    if (node < network->first_column)
        return price_row(network, potentials, node, best);
    if (node == network->drain)
        offer(best, potentials, node, network->source, (number)network->shortfall_gain);
    else
        offer(best, potentials, network->source, node, 0);
    return 1;
}

static void enter(bm_network *network, number *potentials, const entering *arc) {
    bm_tree *tree = &network->tree;
    bm_tree_pivot(tree, arc->tail, arc->head);
    number shift = tree->moved[0] == arc->tail ? arc->excess : -arc->excess;
    for (int32_t at = 0; at < tree->moved_count; at++)
        potentials[tree->moved[at]] += shift;
    network->pivots++;
}

static entering review_shortlist(pricer *state) {
    entering best = {0};
    int32_t kept = 0;
    for (int32_t at = 0; at < state->listed; at++) {
        const candidate arc = state->shortlist[at];
        offer(&best, state->potentials, arc.tail, arc.head, arc.gain);
        state->shortlist[kept] = arc;
        kept += arc.gain + state->potentials[arc.head] > state->potentials[arc.tail];
    }
    state->listed = kept;
    return best;
}

/* The excess is 0 once every arc has been priced in vain. */
static entering choose_arc(pricer *state) {
    const bm_network *network = state->network;
    const number *potentials = state->potentials;
    entering best = review_shortlist(state);
    int64_t priced = 0;
    while (priced < (state->listed > 0 ? state->block : state->arcs) &&
           state->listed < state->most_listed) {
        entering own = {0};
        priced += price_node(network, potentials, state->node, &own);
        state->node += state->stride;
        state->node -= state->node >= network->source ? network->source : 0;
        if (own.excess == 0)
            continue;
        number gain = own.excess + potentials[own.tail] - potentials[own.head];
        state->shortlist[state->listed++] = (candidate){gain, own.tail, own.head};
        best = own.excess > best.excess ? own : best;
    }
    bm_poll(network->run, priced + state->listed);
    return best;
}

static int32_t common_divisor(int32_t a, int32_t b) {
    return b == 0 ? a : common_divisor(b, a % b);
}

/* Neighbouring rows tend to want the same columns, so the nodes are visited far apart. */
static int32_t scattering_stride(int32_t nodes) {
    int32_t stride = (int32_t)(0.618 * nodes);
    while (common_divisor(nodes, stride) != 1)
        stride++;
    return stride;
}

static void pivot_to_optimum(bm_network *network, number *potentials) {
    int64_t arcs = network->problem->row_start[network->first_column] + network->source;
    int32_t root = (int32_t)sqrt((double)arcs);
    pricer state = {.network = network,
                    .potentials = potentials,
                    .arcs = arcs,
                    .block = (int64_t)root * BLOCK_FACTOR,
                    .stride = scattering_stride(network->source),
                    .most_listed = root / BLOCK_FACTOR + 1};
    state.shortlist = BM_NEW(network->run, &network->scratch, candidate, state.most_listed);
    while (bm_poll(network->run, network->tree.moved_count)) {
        entering best = choose_arc(&state);
        if (best.excess == 0)
            break;
        enter(network, potentials, &best);
    }
    bm_free(network->run, &network->scratch, state.shortlist);
}

bool SIMPLEX(bm_network *network) {
    number *potentials = BM_NEW(network->run, &network->scratch, number, network->source + 1);
    if (!potentials)
        return false;
    for (int32_t node = 0; node <= network->source; node++)
        potentials[node] = (number)network->potentials[node];
    pivot_to_optimum(network, potentials);
    for (int32_t node = 0; node <= network->source; node++)
        network->potentials[node] = potentials[node];
    bm_free(network->run, &network->scratch, potentials);
    return bm_ok(network->run);
}
