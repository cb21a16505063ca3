#include "symbolic/solver.h"

#include "dd/collect.h"
#include "dd/set.h"

static void keep_search(bm_dd *dd, const bm_search *search) {
    bm_dd_keep(dd, search->roots);
    bm_dd_keep(dd, search->targets);
    bm_dd_keep(dd, search->reached);
    bm_dd_keep(dd, search->unreached);
    bm_dd_keep(dd, search->latest);
    bm_dd_keep(dd, search->paths);
    for (size_t depth = 0; depth < search->layer_count; depth++) {
        bm_dd_keep(dd, search->layers[depth].seekers);
        bm_dd_keep(dd, search->layers[depth].partners);
        bm_dd_keep(dd, search->layers[depth].chosen);
    }
}

bool bm_safe_point(bm_solver *solver) {
    bm_dd *dd = solver->dd;
    if (bm_dd_wants_collection(dd)) {
        bm_diagrams_keep(solver->diagrams);
        bm_dd_keep(dd, solver->near);
        bm_dd_keep(dd, solver->equality);
        for (int side = 0; side < 2; side++) {
            bm_dd_keep(dd, solver->labels[side]);
            bm_dd_keep(dd, solver->free[side]);
        }
        keep_search(dd, &solver->search);
        bm_dd_sweep(dd);
    }
    return bm_poll(dd->run, 16);
}

bm_node bm_mates(bm_solver *solver, bimatch_side side, bm_node nodes) {
    return bm_relation_image(solver->dd, solver->diagrams->matching, side, nodes, BM_ALL);
}

bm_node bm_reached_partners(bm_solver *solver) {
    const bm_search *search = &solver->search;
    return bm_set_minus(solver->dd, solver->diagrams->nodes[bm_other_side(search->side)],
                        search->unreached);
}

void bm_build_residual_network(bm_solver *solver) {
    bm_dd *dd = solver->dd;
    const bm_diagrams *diagrams = solver->diagrams;
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
        solver->free[side] =
            bm_set_minus(dd, diagrams->nodes[side], bm_relation_ends(dd, diagrams->matching, side));
    solver->pairs =
        diagrams->problem.graph->nodes[BIMATCH_ROWS] - bm_set_count(dd, solver->free[BIMATCH_ROWS]);
    dd->run->done = solver->pairs;
}
