#include "symbolic/phases.h"

#include "dd/labels.h"
#include "dd/set.h"
#include "symbolic/augment.h"
#include "symbolic/relabel.h"

/* König's cover, from a search that no edge leaves. */
static void cover_from_search(bm_solver *solver) {
    bm_diagrams *diagrams = solver->diagrams;
    bimatch_side side = solver->search.side;
    diagrams->has_cover = true;
    diagrams->cover[side] = bm_set_minus(solver->dd, diagrams->nodes[side], solver->search.reached);
    diagrams->cover[bm_other_side(side)] = bm_reached_partners(solver);
}

bool bm_descend(bm_solver *solver, int64_t pairs, const bm_int128 *lowest_price) {
    bm_int128 *price = &solver->floor[BIMATCH_ROWS];
    while (solver->pairs < pairs && (!lowest_price || *price > *lowest_price)) {
        if (solver->counts.phases > solver->last_phase ||
            !bm_augment(solver, BIMATCH_ROWS, solver->free[BIMATCH_ROWS],
                        solver->free[BIMATCH_COLUMNS], pairs - solver->pairs))
            return false;
        if (solver->pairs == pairs)
            break;
        bm_int128 most = lowest_price ? *price - *lowest_price : BM_INT128_MAX;
        *price -= bm_update_feasible_labels(solver, most, false);
        if (solver->search.is_closed) {
            cover_from_search(solver);
            break;
        }
    }
    return bm_ok(solver->dd->run);
}

static bm_node above_floor(bm_solver *solver, bimatch_side side, bm_node nodes) {
    return bm_labels_above(solver->dd, solver->labels[side], nodes, solver->floor[side]);
}

bool bm_repair(bm_solver *solver, bimatch_side side, bool must_match) {
    bm_dd *dd = solver->dd;
    const bm_search *search = &solver->search;
    while (bm_ok(dd->run)) {
        bm_node roots =
            must_match ? solver->free[side] : above_floor(solver, side, solver->free[side]);
        if (roots == BM_NONE ||
            !bm_augment(solver, side, roots, solver->free[bm_other_side(side)], INT64_MAX) ||
            search->roots == BM_NONE)
            break;
        /* A node at its floor may go free, and so gives up its mate. */
        bm_node at_floor = must_match ? BM_NONE
                                      : bm_set_minus(dd, search->reached,
                                                     above_floor(solver, side, search->reached));
        if (at_floor != BM_NONE)
            bm_augment(solver, side, search->roots, bm_mates(solver, side, at_floor), INT64_MAX);
        else
            bm_update_feasible_labels(solver, BM_INT128_MAX, !must_match);
    }
    if (must_match)
        solver->floor[side] =
            bm_labels_least(dd, solver->labels[side], solver->diagrams->nodes[side]);
    return bm_ok(dd->run);
}

void bm_cover_from(bm_solver *solver, bimatch_side side) {
    solver->equality = bm_weights_support(solver->dd, solver->diagrams->weights);
    bm_augment(solver, side, solver->free[side], BM_NONE, INT64_MAX);
    cover_from_search(solver);
}
