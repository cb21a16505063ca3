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

static void explain_pairs(bm_run *run, const char *lead, bm_int128 pairs) {
    char text[BIMATCH_TEXT_SIZE];
    bm_explain(run, "%s %s pair%s", lead, bm_number_text(bm_integer(pairs), text),
               pairs == 1 ? "" : "s");
}

static void explain_shortfall(bm_run *run, const bimatch_result *result, int64_t seekers,
                              int64_t partners) {
    bimatch_side side = bm_smaller_side(result->problem.graph);
    bm_shortfall found = bm_cover_shortfall(result);
    name_nodes(run, result, side, false, seekers);
    explain_pairs(run, seekers == 1 ? " needs" : " need", found.needed);
    explain_pairs(run, " but can have only", found.places + found.other_edges);
    if (partners == 0) {
        bm_explain(run, ", as no more are allowed");
        return;
    }
    explain_pairs(run, ": there is room for", found.places);
    bm_explain(run, " in ");
    name_nodes(run, result, bm_other_side(side), true, partners);
    if (found.other_edges > 0)
        explain_pairs(run, ", and elsewhere the input allows", found.other_edges);
}

static int64_t most_pairs(const bimatch_result *result, int64_t seekers, int64_t partners) {
    const bimatch_graph *graph = result->problem.graph;
    bm_shortfall found = bm_has_capacities(graph) ? bm_cover_shortfall(result)
                                                  : (bm_shortfall){seekers, partners, 0};
    bm_int128 most = bm_total_capacity(graph, bm_smaller_side(graph)) - found.needed +
                     found.places + found.other_edges;
    return (int64_t)BM_MIN(most, INT64_MAX);
}

void bm_report_shortage(bm_run *run, const bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    bimatch_side side = bm_smaller_side(problem->graph);
    int64_t partners = bm_cover_count(result, bm_other_side(side), true);
    int64_t seekers = bm_cover_count(result, side, false);
    if (problem->size != BM_SIZE_FULL) {
        bm_record_failure(run, BIMATCH_INFEASIBLE,
                          "no matching has %" PRId64 " pairs: there can be at most %" PRId64,
                          problem->pairs, most_pairs(result, seekers, partners));
        return;
    }
    bm_record_failure(run, BIMATCH_INFEASIBLE, "no full matching exists: ");
    if (bm_has_capacities(problem->graph)) {
        explain_shortfall(run, result, seekers, partners);
        return;
    }
    name_nodes(run, result, side, false, seekers);
    if (partners == 0) {
        bm_explain(run, " %s no edge", seekers == 1 ? "has" : "have");
        return;
    }
    bm_explain(run, " can be paired only with ");
    name_nodes(run, result, bm_other_side(side), true, partners);
}
