/* Integer duals, checked in 128 bits. A contiguous line of small numbers is first tried in 64. */
#include "verify/check.h"

/* Three numbers below this and a weight add up without overflow. Honest duals stay below 2^96. */
static const bm_int128 TOO_LARGE = (bm_int128)1 << 125;
/* Likewise for the 64-bit pass. */
static const int64_t SMALL = INT64_C(1) << 61;

static bm_int128 gain_of(const bm_check *check, const void *weight) {
    bm_int128 value = bm_load_integer(check->graph->type, weight);
    return check->result->problem.sign > 0 ? value : -value;
}

static bool check_magnitudes(bm_check *check, bm_int128 price) {
    if (price >= TOO_LARGE || price <= -TOO_LARGE)
        return bm_reject(check, "the price is too large");
    for (int side = 0; side < 2; side++)
        for (int64_t node = 0; node < check->graph->nodes[side]; node++)
            if (check->result->exact_duals[side][node] >= TOO_LARGE)
                return bm_reject_node(check, (bimatch_side)side, node,
                                      "has a dual that is too large");
    return true;
}

static bool check_pairs_tight(bm_check *check, bm_int128 price) {
    const bimatch_result *result = check->result;
    for (int64_t pair = 0; pair < result->pairs && bm_poll(check->run, 1); pair++) {
        int64_t row = result->nodes[BIMATCH_ROWS][pair];
        int64_t column = result->nodes[BIMATCH_COLUMNS][pair];
        bm_int128 bound = price + result->exact_duals[BIMATCH_ROWS][row] +
                          result->exact_duals[BIMATCH_COLUMNS][column];
        bm_int128 gain = gain_of(check, bm_pair_weight(check, pair));
        if (bm_has_capacities(check->graph) ? bound > gain : bound != gain)
            return bm_reject_pair(check, row, column, "the duals do not meet this pair's weight");
    }
    return bm_ok(check->run);
}

/* The duals along a line in 64 bits. Lowering one to SMALL only makes the test harder to pass. */
static const uint64_t *narrow_duals(bm_check *check) {
    int64_t count = check->graph->nodes[check->entry_side];
    const bm_int128 *duals = check->result->exact_duals[check->entry_side];
    uint64_t *narrow = BM_NEW(check->run, &check->scratch, uint64_t, count);
    for (int64_t node = 0; narrow && node < count; node++)
        narrow[node] = (uint64_t)BM_MIN(duals[node], SMALL);
    return narrow;
}

/* The top bit is set if the weight exceeds the bound, or lies outside [-2^62, 2^62). */
static inline uint64_t doubt(int64_t weight, uint64_t flip, uint64_t bound) {
    return (bound - ((uint64_t)weight ^ flip)) | ((uint64_t)weight + (UINT64_C(1) << 62));
}

/* True only if every edge of the line is bounded; false leaves it open. */
static bool is_surely_bounded(const bm_check *check, const bm_row *entries, bm_int128 line_bound,
                              const uint64_t *duals) {
    if (!duals || !bm_line_is_contiguous(check, entries) || line_bound >= SMALL ||
        line_bound <= -SMALL)
        return false;
    /* Flipping every bit gives -weight - 1, so the bound drops by 1 as well. */
    uint64_t flip = check->result->problem.sign > 0 ? 0 : UINT64_MAX;
    uint64_t bound = (uint64_t)line_bound + flip;
    uint64_t doubts = 0;
    const void *weights = entries->weights;
    if (check->graph->type == BIMATCH_INT64)
        for (int64_t at = 0; at < entries->length; at++)
            doubts |= doubt(((const int64_t *)weights)[at], flip, bound + duals[at]);
    else
        for (int64_t at = 0; at < entries->length; at++)
            doubts |= doubt(((const int32_t *)weights)[at], flip, bound + duals[at]);
    return doubts >> 63 == 0;
}

static bool check_line(bm_check *check, int64_t line, const bm_row *entries, bm_int128 line_bound) {
    const bm_int128 *duals = check->result->exact_duals[check->entry_side];
    for (int64_t entry = 0; entry < entries->length; entry++) {
        const void *weight = bm_row_weight(entries, entry);
        int64_t node = bm_row_column(entries, entry);
        if (weight && gain_of(check, weight) > line_bound + duals[node] &&
            !bm_may_exceed_duals(check, line, node))
            return bm_reject_entry(check, line, node, "this edge is better than the duals allow");
    }
    return true;
}

bool bm_check_exact_duals(bm_check *check) {
    bm_int128 price = bm_integer_of(check->result->price);
    if (!check_magnitudes(check, price) || !check_pairs_tight(check, price))
        return false;
    const uint64_t *narrow = check->graph->kind == BM_GRAPH_MATRIX ? narrow_duals(check) : NULL;
    for (int64_t line = 0; line < check->lines.nodes[BIMATCH_ROWS]; line++) {
        bm_row entries = bm_graph_row(&check->lines, line);
        bm_int128 bound = price + check->result->exact_duals[check->line_side][line];
        if (!bm_check_poll(check, line, &entries) ||
            !(is_surely_bounded(check, &entries, bound, narrow) ||
              check_line(check, line, &entries, bound)))
            return false;
    }
    return bm_ok(check->run);
}
