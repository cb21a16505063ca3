/* Pricing and potentials for one type of number. The includer defines `number` and SIMPLEX.
 *
 * The arcs are searched in a circle, tail by tail, and the best of each block enters. */
#include "flow/network.h"

#include <math.h>

typedef struct entering {
    number excess; /* of the gain over the potentials */
    int32_t tail;
    int32_t head;
} entering;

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

static void pivot_to_optimum(bm_network *network, number *potentials) {
    int64_t arcs = network->problem->row_start[network->first_column] + network->source;
    int64_t block = (int64_t)sqrt((double)arcs);
    int32_t node = 0;
    for (int64_t priced = 0; bm_poll(network->run, priced + network->tree.moved_count);) {
        entering best = {0};
        for (priced = 0; priced < arcs && (priced < block || best.excess == 0);) {
            priced += price_node(network, potentials, node, &best);
            node = node == network->drain ? 0 : node + 1;
        }
        if (best.excess == 0)
            return;
        enter(network, potentials, &best);
    }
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
