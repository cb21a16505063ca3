#include "symbolic/hungarian.h"

#include "dd/labels.h"
#include "dd/set.h"
#include "symbolic/phases.h"
#include "symbolic/relabel.h"

#include <inttypes.h>

enum {
    PLAIN_BITS = 10, /* weights that span no more are never scaled */
    FIRST_SCALE_BITS = 8,
    BITS_PER_SCALE = 3,
    MARGIN = 128 /* more than the labels usually move within a scale */
};

static int64_t side_size(const bm_solver *solver, bimatch_side side) {
    return solver->diagrams->problem.graph->nodes[side];
}

/* Reading a weight complemented gives its gain less one, so the price is lower by that. */
static bm_int128 threshold_as_read(const bm_solver *solver) {
    bm_int128 gain = bm_integer_of(solver->diagrams->problem.threshold);
    return (gain - solver->reading.complement) >> solver->reading.shift;
}

static int shift_for_first_scale(bm_range range) {
    uint64_t span = range.low < range.high ? (uint64_t)range.high - (uint64_t)range.low : 1;
    int bits = 64 - __builtin_clzll(span);
    return bits > PLAIN_BITS ? bits - FIRST_SCALE_BITS : 0;
}

/* Every row starts at the best weight, and every column at 0. */
static bool solve_first_scale(bm_solver *solver, bm_range range, int shift, int64_t last_phase) {
    const bm_problem *problem = &solver->diagrams->problem;
    bool any_size = problem->size == BM_SIZE_ANY;
    int64_t pairs = any_size ? INT64_MAX : side_size(solver, bm_smaller_side(problem->graph));
    if (problem->size == BM_SIZE_EXACTLY)
        pairs = BM_MIN(pairs, problem->pairs);
    solver->reading.shift = shift;
    solver->last_phase = last_phase;
    bm_int128 threshold = threshold_as_read(solver);
    bm_int128 start = range.low <= range.high ? bm_read_best(solver->reading, range) : 0;
    if (any_size)
        start = BM_MAX(start, threshold);
    solver->floor[BIMATCH_ROWS] = start;
    solver->labels[BIMATCH_ROWS] = bm_labels_constant(solver->dd, start);
    solver->labels[BIMATCH_COLUMNS] = BM_NONE;
    solver->diagrams->matching = BM_NONE;
    bm_widen_view(solver);
    solver->counts.scales++;
    bm_build_equality_graph(solver);
    return bm_descend(solver, pairs, any_size ? &threshold : NULL);
}

/* The rows' labels assume that all the new bits are set, and so stay feasible. */
static void reveal_bits(bm_solver *solver) {
    int bits = BM_MIN(BITS_PER_SCALE, solver->reading.shift);
    int64_t factor = (int64_t)1 << bits;
    solver->reading.shift -= bits;
    for (int side = 0; side < 2; side++) {
        int64_t addend = side == BIMATCH_ROWS ? factor - 1 : 0;
        solver->labels[side] =
            bm_labels_update(solver->dd, solver->labels[side], BM_ALL, factor, addend);
        solver->floor[side] = factor * solver->floor[side] + addend;
    }
    if (solver->diagrams->problem.size == BM_SIZE_ANY)
        solver->floor[BIMATCH_ROWS] = threshold_as_read(solver);
    if (solver->margin != BM_INT128_MAX)
        solver->margin = factor * (solver->margin + 1) - 1;
    bm_narrow_view(solver, MARGIN);
    solver->counts.scales++;
    bm_build_equality_graph(solver);
}

/* Raises the price, in growing steps, until no more than `pairs` pairs are worth it. */
static bool shrink_to(bm_solver *solver, int64_t pairs) {
    bm_dd *dd = solver->dd;
    bm_node *labels = &solver->labels[BIMATCH_ROWS];
    for (bm_int128 step = 1; solver->pairs > pairs && bm_ok(dd->run); step *= 2) {
        bm_int128 price = solver->floor[BIMATCH_ROWS] += step;
        bm_node too_low = bm_set_minus(dd, BM_ALL, bm_labels_above(dd, *labels, BM_ALL, price));
        *labels = bm_labels_update(dd, *labels, too_low, 0, price);
        bm_build_equality_graph(solver);
        bm_repair(solver, BIMATCH_COLUMNS, false);
    }
    return bm_ok(dd->run);
}

static bool solve_next_scale(bm_solver *solver) {
    bool any_size = solver->diagrams->problem.size == BM_SIZE_ANY;
    int64_t pairs = solver->pairs;
    bool fills_a_side = false;
    reveal_bits(solver);
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++) {
        bool must_match = !any_size && pairs == side_size(solver, side);
        fills_a_side |= must_match;
        if (!bm_repair(solver, side, must_match))
            return false;
    }
    return any_size || fills_a_side ||
           (shrink_to(solver, pairs) && bm_descend(solver, pairs, NULL));
}

static void write_duals(bm_solver *solver) {
    bm_dd *dd = solver->dd;
    bm_diagrams *diagrams = solver->diagrams;
    diagrams->price = solver->floor[0] + solver->floor[1] + solver->reading.complement;
    for (int side = 0; side < 2; side++) {
        bm_node duals = bm_labels_update(dd, solver->labels[side], BM_ALL, 1, -solver->floor[side]);
        bm_node padding = bm_set_minus(dd, BM_ALL, diagrams->nodes[side]);
        diagrams->duals[side] = bm_labels_update(dd, duals, padding, 0, 0);
    }
}

/* Size full fails at once on a node with no edge: all the others cover the graph. */
static bool has_lone_node(bm_diagrams *diagrams) {
    bimatch_side side = bm_smaller_side(diagrams->problem.graph);
    bm_node edges = bm_weights_support(diagrams->dd, diagrams->weights);
    bm_node with_edges = bm_relation_ends(diagrams->dd, edges, side);
    diagrams->has_cover = with_edges != diagrams->nodes[side];
    diagrams->cover[side] = diagrams->has_cover ? with_edges : BM_NONE;
    return diagrams->has_cover;
}

/* Returns whether the size can be had. */
static bool solve_all_scales(bm_solver *solver, int64_t plain_phases) {
    bm_diagrams *diagrams = solver->diagrams;
    const bm_problem *problem = &diagrams->problem;
    if (problem->size == BM_SIZE_FULL && has_lone_node(diagrams))
        return false;
    bm_range range = bm_weights_range(solver->dd, diagrams->weights);
    int shift = shift_for_first_scale(range);
    bool is_plain =
        shift > 0 && plain_phases > 0 && solve_first_scale(solver, range, 0, plain_phases);
    if (!is_plain)
        solve_first_scale(solver, range, shift, INT64_MAX);
    bool is_sized = problem->size == BM_SIZE_FULL || problem->size == BM_SIZE_EXACTLY;
    if (is_sized && solver->pairs < problem->pairs) {
        bm_cover_from(solver, bm_smaller_side(problem->graph));
        diagrams->matching = BM_NONE;
        return false;
    }
    while (solver->reading.shift > 0 && bm_ok(solver->dd->run))
        solve_next_scale(solver);
    if (bm_ok(solver->dd->run))
        write_duals(solver);
    return true;
}

bool bm_symbolic_hungarian(bm_diagrams *diagrams, int64_t plain_phases, bimatch_result *result) {
    bm_dd *dd = diagrams->dd;
    bm_solver solver = {
        .dd = dd,
        .diagrams = diagrams,
        .proximity = dd->run->options->proximity,
        .reading = {.complement = diagrams->problem.sign < 0},
    };
    dd->run->total = side_size(&solver, bm_smaller_side(diagrams->problem.graph));
    if (!bm_ok(dd->run))
        return false;
    result->infeasible = !solve_all_scales(&solver, plain_phases);
    result->pairs = result->infeasible ? 0 : solver.pairs;
    if (dd->run->status == BIMATCH_TIME_LIMIT || dd->run->status == BIMATCH_MEMORY_LIMIT)
        bm_explain(dd->run,
                   ": the diagrams grew to %" PRIu32 " nodes, in %" PRId64 " phases and %" PRId64
                   " layers",
                   dd->peak_nodes, solver.counts.phases, solver.counts.layers);
    bm_free(dd->run, dd->pool, solver.search.layers);
    bm_result_count(result, "scales", solver.counts.scales);
    bm_result_count(result, "phases", solver.counts.phases);
    bm_result_count(result, "rounds", solver.counts.rounds);
    bm_result_count(result, "layers", solver.counts.layers);
    return bm_ok(dd->run);
}
