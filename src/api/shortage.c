#include "api/shortage.h"

#include "query/cover.h"

#include <inttypes.h>

enum {
    MOST_NAMED = 5
};

/* Writes "row 1", "rows 0 and 1" or "rows 0, 1, 2, 3, 4 and 7 more". */
static void name_nodes(bm_run *run, const bimatch_result *result, bimatch_side side, bool covered,
                       int64_t count) {
    bm_explain(run, "%s%s", side == BIMATCH_ROWS ? "row" : "column", count == 1 ? "" : "s");
    int64_t named = 0;
    for (int64_t node = -1; named < BM_MIN(count, MOST_NAMED); named++) {
        node = bm_cover_next(result, side, covered, node);
        char text[BIMATCH_TEXT_SIZE];
        const char *joint = named + 1 == count ? " and " : ", ";
        bm_explain(run, "%s%s", named == 0 ? " " : joint,
                   bm_graph_label(result->problem.graph, side, node, text));
    }
    if (named < count)
        bm_explain(run, " and %" PRId64 " more", count - named);
}

void bm_report_shortage(bm_run *run, const bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    bimatch_side side = bm_smaller_side(problem->graph);
    int64_t partners = bm_cover_count(result, bm_other_side(side), true);
    int64_t seekers = bm_cover_count(result, side, false);
    if (problem->size != BM_SIZE_FULL) {
        bm_record_failure(run, BIMATCH_INFEASIBLE,
                          "no matching has %" PRId64 " pairs: there can be at most %" PRId64,
                          problem->pairs, problem->graph->nodes[side] - seekers + partners);
        return;
    }
    bm_record_failure(run, BIMATCH_INFEASIBLE, "no full matching exists: ");
    name_nodes(run, result, side, false, seekers);
    if (partners == 0) {
        bm_explain(run, " %s no edge", seekers == 1 ? "has" : "have");
        return;
    }
    bm_explain(run, " can be paired only with ");
    name_nodes(run, result, bm_other_side(side), true, partners);
}
