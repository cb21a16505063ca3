#include "symbolic/phases.h"

#include "dd/labels.h"
#include "dd/set.h"
#include "symbolic/augment.h"

void bm_widen_view(bm_solver *solver) {
    solver->near = solver->diagrams->weights;
    solver->margin = BM_INT128_MAX;
}

void bm_narrow_view(bm_solver *solver, int margin) {
    if (solver->margin < margin)
        bm_widen_view(solver);
    solver->near = bm_near_edges(solver->dd, solver->reading, solver->near, solver->labels, margin);
    solver->margin = margin;
}

static void find_equality_graph(bm_solver *solver) {
    solver->equality = bm_tight_edges(solver->dd, solver->reading, solver->near, solver->labels);
    solver->counts.phases++;
}

void bm_build_equality_graph(bm_solver *solver) {
    bm_diagrams *diagrams = solver->diagrams;
    find_equality_graph(solver);
    diagrams->matching =
        bm_relation_apply(solver->dd, BM_AND, diagrams->matching, solver->equality);
    bm_build_residual_network(solver);
}

/* The least slack across the frontier, or `most` if that is less. */
static bm_int128 least_slack(bm_solver *solver, const bm_node frontier[2], bm_int128 most) {
    bm_int128 slack =
        bm_least_slack(solver->dd, solver->reading, solver->near, solver->labels, frontier);
    if (BM_MIN(slack, most) <= solver->margin)
        return BM_MIN(slack, most);
    bm_widen_view(solver);
    return least_slack(solver, frontier, most);
}

/* Eq. 16. Matched edges stay tight, as both their ends are reached or neither is. */
static void update_feasible_labels(bm_solver *solver, const bm_node frontier[2], bm_int128 step) {
    bm_dd *dd = solver->dd;
    bimatch_side side = solver->search.side;
    bimatch_side other = bm_other_side(side);
    bm_node reached = bm_set_minus(dd, solver->diagrams->nodes[other], frontier[other]);
    solver->labels[side] = bm_labels_update(dd, solver->labels[side], frontier[side], 1, -step);
    solver->labels[other] = bm_labels_update(dd, solver->labels[other], reached, 1, step);
    if (solver->margin != BM_INT128_MAX)
        solver->margin -= step;
    find_equality_graph(solver);
}

static bool match(bm_solver *solver, bimatch_side side, bm_node roots, bm_node targets,
                  int64_t most_paths) {
    solver->search.side = side;
    solver->search.roots = roots;
    solver->search.targets = targets;
    solver->search.unreached = solver->diagrams->nodes[bm_other_side(side)];
    return bm_augment(solver, most_paths);
}

/* König's cover: no edge joins the two sets of a frontier that has no slack to close. */
static void cover_all_but(bm_solver *solver, const bm_node frontier[2]) {
    bm_diagrams *diagrams = solver->diagrams;
    diagrams->has_cover = true;
    for (int side = 0; side < 2; side++)
        diagrams->cover[side] = bm_set_minus(solver->dd, diagrams->nodes[side], frontier[side]);
}

bool bm_descend(bm_solver *solver, bm_descent limits) {
    bm_int128 *price = &solver->floor[BIMATCH_ROWS];
    while (solver->pairs<limits.pairs && * price> limits.lowest_price) {
        if (solver->counts.phases > limits.last_phase ||
            !match(solver, BIMATCH_ROWS, solver->free[BIMATCH_ROWS], solver->free[BIMATCH_COLUMNS],
                   limits.pairs - solver->pairs))
            return false;
        if (solver->pairs == limits.pairs)
            break;
        if (solver->free[BIMATCH_ROWS] == BM_NONE) {
            *price = limits.lowest_price;
            break;
        }
        bm_node frontier[2];
        bm_search_frontier(solver, frontier);
        bm_int128 step = least_slack(solver, frontier, *price - limits.lowest_price);
        if (*price - step == limits.lowest_price && solver->diagrams->problem.size != BM_SIZE_ANY) {
            cover_all_but(solver, frontier);
            break;
        }
        update_feasible_labels(solver, frontier, step);
        *price -= step;
    }
    return bm_ok(solver->dd->run);
}

static bm_node above_floor(bm_solver *solver, bimatch_side side, bm_node nodes) {
    return bm_labels_above(solver->dd, solver->labels[side], nodes, solver->floor[side]);
}

/* The mates of the nodes in `reached` that have come down to the floor, and so may go free. */
static bm_node mates_to_take(bm_solver *solver, bimatch_side side, bm_node reached) {
    bm_node at_floor = bm_set_minus(solver->dd, reached, above_floor(solver, side, reached));
    return bm_relation_image(solver->dd, solver->diagrams->matching, side, at_floor, BM_ALL);
}

bool bm_repair(bm_solver *solver, bimatch_side side, bool must_match) {
    bm_dd *dd = solver->dd;
    const bm_search *search = &solver->search;
    while (bm_ok(dd->run)) {
        bm_node roots =
            must_match ? solver->free[side] : above_floor(solver, side, solver->free[side]);
        if (roots == BM_NONE ||
            !match(solver, side, roots, solver->free[bm_other_side(side)], INT64_MAX) ||
            search->roots == BM_NONE)
            break;
        bm_node frontier[2];
        bm_search_frontier(solver, frontier);
        bm_int128 room = BM_INT128_MAX;
        if (!must_match)
            room = bm_labels_least(dd, solver->labels[side], frontier[side]) - solver->floor[side];
        if (room == 0) {
            match(solver, side, search->roots, mates_to_take(solver, side, frontier[side]),
                  INT64_MAX);
            continue;
        }
        bm_int128 step = least_slack(solver, frontier, room);
        if (bm_ok(dd->run))
            update_feasible_labels(solver, frontier, step);
    }
    if (must_match)
        solver->floor[side] =
            bm_labels_least(dd, solver->labels[side], solver->diagrams->nodes[side]);
    return bm_ok(dd->run);
}

void bm_cover_from(bm_solver *solver, bimatch_side side) {
    solver->equality = bm_weights_support(solver->dd, solver->diagrams->weights);
    match(solver, side, solver->free[side], BM_NONE, INT64_MAX);
    bm_node frontier[2];
    bm_search_frontier(solver, frontier);
    cover_all_but(solver, frontier);
}
