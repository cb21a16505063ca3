#include "dd/diagrams.h"

#include "dd/collect.h"
#include "dd/set.h"

bm_diagrams *bm_diagrams_new(bm_run *run, bm_pool *pool, const bm_problem *problem) {
    const int64_t *nodes = problem->graph->nodes;
    bm_dd *dd = bm_dd_new(run, pool, BM_MAX(nodes[BIMATCH_ROWS], nodes[BIMATCH_COLUMNS]));
    bm_diagrams *diagrams = BM_NEW(run, pool, bm_diagrams, 1);
    if (!dd || !diagrams)
        return NULL;
    *diagrams = (bm_diagrams){.dd = dd, .problem = *problem};
    for (int side = 0; side < 2; side++)
        diagrams->nodes[side] = bm_set_below(dd, nodes[side]);
    return bm_ok(run) ? diagrams : NULL;
}

void bm_diagrams_keep(const bm_diagrams *diagrams) {
    bm_dd *dd = diagrams->dd;
    bm_dd_keep(dd, diagrams->weights);
    bm_dd_keep(dd, diagrams->matching);
    for (int side = 0; side < 2; side++) {
        bm_dd_keep(dd, diagrams->nodes[side]);
        bm_dd_keep(dd, diagrams->duals[side]);
        bm_dd_keep(dd, diagrams->cover[side]);
        for (int32_t at = 0; diagrams->classes && at < diagrams->classes->count[side]; at++)
            bm_dd_keep(dd, diagrams->classes->members[side][at]);
    }
}
