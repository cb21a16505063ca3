/* Real duals, and how far from the optimum they leave the matching.
 *
 * Call gain - u - v - price the excess of an edge. Less the price of its pairs, any matching gains
 * at most the sum of all duals plus the excesses of its pairs, and ours gains exactly that. A rival
 * has one edge in a line at most. So it leads by no more than
 *
 *   gap = the sum of each line's largest positive excess - the sum of our pairs' excesses,
 *
 * in which every operation rounds towards a larger gap. A quick pass finds each line's excess to
 * within a rounding of its dual. Only if that gap is too wide does a careful pass work out each
 * edge's excess, and look for the best weight in the graph, which may widen the tolerance.
 *
 * With capacities, a rival gains only the excesses of the edges that it adds and the slack of the
 * pairs that it drops. A line then counts the positive excesses of its edges that are not pairs,
 * but no more than the largest times its capacity. Only the careful pass can tell those apart.
 *
 * Computed weights are gone through once, carefully. Only the best weight between points takes a
 * second search. */
#include "verify/points.h"

#include <string.h>

static const double TOLERANCE = 1e-9;
static const double NEGLIGIBLE = 1e-3; /* of the tolerance, for all rows of points together */

enum {
    BLOCK = 32 /* cells tested between two branches */
};

typedef double two_reals __attribute__((vector_size(16)));
typedef int64_t two_flags __attribute__((vector_size(16)));

/* An edge, or a pair, and how far the duals are from its weight. */
typedef struct fault {
    double amount;
    int64_t line;
    int64_t node;
} fault;

typedef struct tally {
    double excess_sum;
    fault largest_excess;
    double best_gain; /* known to the careful pass only */
} tally;

typedef struct pair_tally {
    double slack_sum;
    fault largest_slack; /* by row and column */
    double scale;
} pair_tally;

/* The gain, rounded towards `direction` (1 or -1) if it is an integer that no double holds. */
static inline double gain_of(const bm_check *check, const void *weight, double direction) {
    double gain = check->result->problem.sign * bm_load_real(check->graph->type, weight);
    bool rounded = check->graph->type == BIMATCH_INT64 && fabs(gain) >= 0x1p53;
    return rounded ? gain + direction * DBL_EPSILON * fabs(gain) : gain;
}

static bool refuse_weights(bm_check *check) {
    return bm_check_weights(check) && bm_reject(check, "the graph changed during the check");
}

static bool tally_pairs(bm_check *check, pair_tally *pairs) {
    const bimatch_result *result = check->result;
    for (int64_t pair = 0; pair < result->pairs && bm_poll(check->run, 1); pair++) {
        int64_t row = result->nodes[BIMATCH_ROWS][pair];
        int64_t column = result->nodes[BIMATCH_COLUMNS][pair];
        double gain = gain_of(check, bm_pair_weight(check, pair), -1);
        if (!isfinite(gain))
            return refuse_weights(check);
        double slack = bm_sum_up(result->price.real, result->real_duals[BIMATCH_ROWS][row],
                                 result->real_duals[BIMATCH_COLUMNS][column], -gain);
        pairs->slack_sum = bm_add_up(pairs->slack_sum, fmax(slack, 0));
        pairs->scale = fmax(pairs->scale, fabs(gain));
        if (slack > pairs->largest_slack.amount)
            pairs->largest_slack = (fault){slack, row, column};
    }
    return bm_ok(check->run);
}

/* The larger of `top` and the rounded gain - dual of some entries; infinite if one is NaN. */
static double raise_top(const bm_check *check, const bm_row *entries, int64_t first, int64_t end,
                        double top) {
    const double *duals = check->result->real_duals[check->entry_side];
    for (int64_t entry = first; entry < end; entry++) {
        const void *weight = bm_row_weight(entries, entry);
        if (!weight)
            continue;
        double value = gain_of(check, weight, 1) - duals[bm_row_column(entries, entry)];
        if (isnan(value))
            return INFINITY;
        top = value > top ? value : top;
    }
    return top;
}

static inline two_reals load_two(bimatch_type type, const void *cells, int64_t at) {
    if (type == BIMATCH_FLOAT32)
        return (two_reals){((const float *)cells)[at], ((const float *)cells)[at + 1]};
    two_reals loaded;
    memcpy(&loaded, (const double *)cells + at, sizeof loaded);
    return loaded;
}

static inline bool block_is_within(bimatch_type type, const void *cells, const double *duals,
                                   int64_t first, double sign, double top) {
    two_flags within = {0, 0};
    for (int64_t at = 0; at < BLOCK; at += 2)
        within -= (two_flags)(sign * load_two(type, cells, first + at) -
                                  load_two(BIMATCH_FLOAT64, duals, first + at) <=
                              top);
    return within[0] + within[1] == BLOCK;
}

static double line_top(const bm_check *check, const bm_row *entries, double top) {
    const double *duals = check->result->real_duals[check->entry_side];
    bimatch_type type = check->graph->type;
    double sign = check->result->problem.sign;
    int64_t at = 0;
    if (!bm_type_is_integer(type) && bm_line_is_contiguous(check, entries))
        for (; at + BLOCK <= entries->length; at += BLOCK) {
            bool within =
                type == BIMATCH_FLOAT64
                    ? block_is_within(BIMATCH_FLOAT64, entries->weights, duals, at, sign, top)
                    : block_is_within(BIMATCH_FLOAT32, entries->weights, duals, at, sign, top);
            if (!within)
                top = raise_top(check, entries, at, at + BLOCK, top);
        }
    return raise_top(check, entries, at, entries->length, top);
}

static double safe_top(const bm_check *check, int64_t line) {
    return bm_safe_top(check->result->price.real,
                       check->result->real_duals[check->line_side][line]);
}

static double quick_excess(const bm_check *check, int64_t line, const bm_row *entries) {
    double safe = safe_top(check, line);
    double top = line_top(check, entries, safe);
    if (top == safe)
        return 0;
    if (top >= DBL_MAX)
        return INFINITY;
    double dual = check->result->real_duals[check->line_side][line];
    /* A difference that rounds to 0 is 0. */
    return bm_sum_up(top == 0 ? 0 : bm_next_up(top), -dual, -check->result->price.real, 0);
}

static void add_excess(tally *edges, double of_line, fault largest) {
    if (of_line > 0)
        edges->excess_sum = bm_add_up(edges->excess_sum, of_line);
    if (largest.amount > edges->largest_excess.amount)
        edges->largest_excess = largest;
}

static bool tally_line_quickly(bm_check *check, int64_t line, const bm_row *entries, tally *edges) {
    double excess = quick_excess(check, line, entries);
    add_excess(edges, excess, (fault){.amount = excess});
    return true;
}

static bool tally_line_carefully(bm_check *check, int64_t line, const bm_row *entries,
                                 tally *edges) {
    const bimatch_result *result = check->result;
    double line_dual = result->real_duals[check->line_side][line];
    double safe = safe_top(check, line);
    fault largest = {0};
    double sum = 0;
    for (int64_t entry = 0; entry < entries->length; entry++) {
        const void *weight = bm_row_weight(entries, entry);
        double gain = weight ? gain_of(check, weight, 1) : -INFINITY;
        if (!(gain < INFINITY))
            return refuse_weights(check);
        edges->best_gain = gain > edges->best_gain ? gain : edges->best_gain;
        int64_t node = bm_row_column(entries, entry);
        double dual = result->real_duals[check->entry_side][node];
        if (gain - dual <= safe)
            continue;
        double excess = bm_sum_up(-result->price.real, -line_dual, -dual, gain);
        if (excess <= 0 || bm_may_exceed_duals(check, line, node))
            continue;
        sum = bm_add_up(sum, excess);
        if (excess > largest.amount)
            largest = (fault){excess, line, node};
    }
    int64_t capacity = BM_MIN(bm_capacity(check->graph, check->line_side, line), entries->length);
    double most = capacity == 1 ? largest.amount : bm_next_up((double)capacity * largest.amount);
    add_excess(edges, fmin(sum, most), largest);
    return true;
}

static bool tally_lines(bm_check *check, tally *edges,
                        bool (*tally_line)(bm_check *, int64_t, const bm_row *, tally *)) {
    *edges = (tally){.best_gain = -INFINITY};
    for (int64_t line = 0; line < check->lines.nodes[BIMATCH_ROWS]; line++) {
        bm_row entries = bm_graph_row(&check->lines, line);
        if (!tally_line(check, line, &entries, edges) || !bm_check_poll(check, line, &entries))
            return false;
    }
    return true;
}

static bool tally_survey(const bm_check *check, double best_gain, tally *edges) {
    *edges = (tally){.best_gain = best_gain};
    for (int64_t row = 0; row < check->graph->nodes[BIMATCH_ROWS]; row++) {
        const bm_excess *excess = &check->survey->rows[row];
        add_excess(edges, excess->amount, (fault){excess->amount, row, excess->node});
    }
    return true;
}

static bool tally_quickly(bm_check *check, const pair_tally *pairs, tally *edges) {
    if (check->graph->kind != BM_GRAPH_POINTS)
        return tally_lines(check, edges, tally_line_quickly);
    double share =
        (double)check->result->pairs / (double)BM_MAX(check->graph->nodes[BIMATCH_ROWS], 1);
    return bm_find_point_excesses(check, NEGLIGIBLE * TOLERANCE * share * pairs->scale) &&
           tally_survey(check, -INFINITY, edges);
}

static bool tally_carefully(bm_check *check, tally *edges) {
    if (!check->survey)
        return tally_lines(check, edges, tally_line_carefully);
    if (check->graph->kind == BM_GRAPH_CALLBACK)
        return bm_check_weights(check) && tally_survey(check, check->survey->best_gain, edges);
    double best_gain = 0;
    return bm_find_best_point_gain(check, &best_gain) && tally_survey(check, best_gain, edges);
}

/* Sets the gap, and tells whether it is narrow enough. */
static bool gap_is_narrow(const bm_check *check, const pair_tally *pairs, const tally *edges,
                          double *gap) {
    const bimatch_result *result = check->result;
    int64_t rival_pairs =
        result->problem.size == BM_SIZE_ANY ? bm_check_most_pairs(check->graph) : result->pairs;
    double excess = 0;
    if (rival_pairs > 0)
        excess =
            fmin(edges->excess_sum, bm_next_up((double)rival_pairs * edges->largest_excess.amount));
    *gap = bm_add_up(pairs->slack_sum, excess);

    double scale = fmax(pairs->scale, fabs(result->problem.threshold.real));
    if (isfinite(edges->best_gain))
        scale = fmax(scale, fabs(edges->best_gain));
    return isfinite(*gap) && *gap <= TOLERANCE * (double)BM_MAX(result->pairs, 1) * scale;
}

static bool reject_gap(bm_check *check, const fault *slack, const fault *excess, double gap) {
    if (slack->amount >= excess->amount)
        bm_reject_pair(check, slack->line, slack->node, "the duals do not meet this pair's weight");
    else
        bm_reject_entry(check, excess->line, excess->node,
                        "this edge is better than the duals allow");
    char text[BIMATCH_TEXT_SIZE];
    bm_explain(check->run, " (the gap is %s)", bm_number_text(bm_real(gap), text));
    return false;
}

bool bm_check_real_duals(bm_check *check, double *gap) {
    pair_tally pairs = {0};
    tally edges = {0};
    bool is_quick = !bm_has_capacities(check->graph) && check->graph->kind != BM_GRAPH_CALLBACK;
    if (!tally_pairs(check, &pairs) || (is_quick && !tally_quickly(check, &pairs, &edges)))
        return false;
    /* An infinite excess may stand for a bad weight, which the careful pass names. */
    if (is_quick && isfinite(edges.excess_sum) && gap_is_narrow(check, &pairs, &edges, gap))
        return true;
    if (!tally_carefully(check, &edges))
        return false;
    return gap_is_narrow(check, &pairs, &edges, gap) ||
           reject_gap(check, &pairs.largest_slack, &edges.largest_excess, *gap);
}
