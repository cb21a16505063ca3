/* Reading a result. */
#include "dd/labels.h"
#include "query/cover.h"
#include "query/pairs.h"

const char *bimatch_version(void) {
    return BIMATCH_VERSION;
}

const char *bimatch_number_text(bimatch_number number, char text[BIMATCH_TEXT_SIZE]) {
    return bm_number_text(number, text);
}

void bimatch_result_free(bimatch_result *result) {
    if (result)
        bm_pool_release(NULL, &result->pool);
}

static bool has_node(const bimatch_result *result, bimatch_side side, int64_t node) {
    return node >= 0 && node < bimatch_graph_nodes(result->problem.graph, side);
}

const bimatch_graph *bimatch_result_graph(const bimatch_result *result) {
    return result->problem.graph;
}

int64_t bimatch_result_pairs(const bimatch_result *result) {
    return result->pairs;
}

bimatch_number bimatch_result_weight(const bimatch_result *result) {
    return result->weight;
}

const int64_t *bimatch_result_nodes(const bimatch_result *result, bimatch_side side) {
    return (unsigned)side <= BIMATCH_COLUMNS ? result->nodes[side] : NULL;
}

int64_t bimatch_result_partner(const bimatch_result *result, bimatch_side side, int64_t node) {
    return has_node(result, side, node) ? bm_partner(result, side, node) : -1;
}

double bimatch_result_gap(const bimatch_result *result) {
    return result->gap;
}

bimatch_number bimatch_result_dual(const bimatch_result *result, bimatch_side side, int64_t node) {
    if (!has_node(result, side, node))
        return bm_integer(0);
    if (bm_is_listed(result))
        return bm_result_dual(result, side, node);
    const bm_diagrams *diagrams = result->diagrams;
    return bm_integer(result->infeasible ? 0
                                         : bm_labels_at(diagrams->dd, diagrams->duals[side], node));
}

bimatch_number bimatch_result_price(const bimatch_result *result) {
    return result->problem.sign > 0 ? result->price : bm_negated(result->price);
}

bool bimatch_result_covers(const bimatch_result *result, bimatch_side side, int64_t node) {
    return has_node(result, side, node) && bm_cover_has(result, side, node);
}

const char *bimatch_result_engine(const bimatch_result *result) {
    return result->engine;
}

double bimatch_result_seconds(const bimatch_result *result) {
    return result->seconds;
}

const char *bimatch_result_stat(const bimatch_result *result, size_t index, int64_t *value) {
    if (index >= result->stat_count)
        return NULL;
    if (value)
        *value = result->stats[index].value;
    return result->stats[index].name;
}
