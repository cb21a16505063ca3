#include "query/pairs.h"

#include "dd/relation.h"

bool bm_each_pair(bm_run *run, const bimatch_result *result, bm_stretch stretch,
                  bimatch_pair_callback callback, void *data) {
    stretch.first = BM_MAX(stretch.first, 0);
    stretch.end = BM_MIN(stretch.end, result->problem.graph->nodes[stretch.side]);
    if (result->infeasible || result->pairs == 0 || stretch.first >= stretch.end)
        return bm_ok(run);
    bm_visit visit = {run, {0}, result, stretch, callback, data};
    if (bm_is_listed(result))
        bm_visit_listed(&visit);
    else if (result->diagrams->classes)
        bm_visit_classes(&visit);
    else
        bm_visit_diagram(&visit);
    bm_pool_release(run, &visit.scratch);
    return bm_ok(run);
}

int64_t bm_partner(const bimatch_result *result, bimatch_side side, int64_t node) {
    if (result->infeasible)
        return -1;
    if (bm_is_listed(result))
        return bm_partner_in_list(result, side, node);
    const bm_diagrams *diagrams = result->diagrams;
    return diagrams->classes ? bm_partner_in_classes(result, side, node)
                             : bm_relation_partner(diagrams->dd, diagrams->matching, side, node);
}
