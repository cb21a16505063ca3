/* Solving a rule. Whichever engine runs, the answer ends up in the rule's diagrams.
 *
 * Auto tries the classes engine, which gives up at once where classes are many, and then the
 * symbolic one. If the edges are few enough to list, that gets only as much work as listing them
 * would cost. */
#include "api/engines.h"
#include "classes/classes.h"
#include "dd/arrays.h"
#include "dd/collect.h"
#include "dd/weights.h"
#include "query/index.h"
#include "rule/rule.h"
#include "symbolic/hungarian.h"

#include <inttypes.h>

enum {
    MOST_CLASSES_WHEN_FORCED = 1 << 14,
    MOST_CLASSES = 1 << 11,
    FEW_CLASSES = 64,
    MEMBERS_WORTH_A_CLASS = 8,
    MOST_LISTED_BY_AUTO = 1 << 26, /* edges and nodes */
    SYMBOLIC_WORK_ALWAYS_ALLOWED = 1 << 20,
    /* Divided by the bytes of W, which a plain phase reads, this is how many are worth trying. */
    BYTES_FOR_PLAIN_PHASES = 1 << 28
};

static void collect(const bm_diagrams *diagrams) {
    bm_diagrams_keep(diagrams);
    bm_dd_sweep(diagrams->dd);
}

static bool solve_symbolically(bimatch_result *result) {
    bm_diagrams *diagrams = result->diagrams;
    collect(diagrams);
    result->engine = "symbolic";
    if (!bm_symbolic_hungarian(
            diagrams, (int64_t)(BYTES_FOR_PLAIN_PHASES / bm_dd_bytes(diagrams->dd)), result))
        return false;
    result->weight =
        bm_integer(bm_weights_total(diagrams->dd, diagrams->weights, diagrams->matching));
    return bm_ok(diagrams->dd->run);
}

static void adopt(bimatch_result *result, const bimatch_result *listed) {
    bm_diagrams *diagrams = result->diagrams;
    bm_dd *dd = diagrams->dd;
    result->engine = listed->engine;
    result->infeasible = listed->infeasible;
    result->pairs = listed->pairs;
    result->weight = listed->weight;
    for (size_t at = 0; at < listed->stat_count; at++)
        bm_result_count(result, listed->stats[at].name, listed->stats[at].value);
    diagrams->matching = bm_relation_from_pairs(dd, listed->nodes, listed->pairs);
    diagrams->price = bm_integer_of(listed->price);
    diagrams->has_cover = listed->cover[BIMATCH_ROWS] != NULL;
    for (int side = 0; side < 2; side++) {
        int64_t nodes = result->problem.graph->nodes[side];
        const bm_int128 *duals = listed->exact_duals[side];
        diagrams->duals[side] = bm_labels_from_values(dd, duals, duals ? nodes : 0);
        diagrams->cover[side] =
            bm_set_from_flags(dd, listed->cover[side], diagrams->has_cover ? nodes : 0);
    }
}

static bool solve_by_listing(bm_run *run, bimatch_result *result, int64_t edges) {
    collect(result->diagrams);
    run->stage = "listing the edges";
    bimatch_graph *graph = bm_list_weights(result->diagrams, edges);
    bm_problem problem = result->problem;
    problem.graph = graph;
    bimatch_result *listed = graph ? bm_result_new(run, &problem) : NULL;
    run->stage = "solving";
    if (listed && bm_solve_listed(run, listed))
        adopt(result, listed);
    if (listed)
        bm_pool_release(run, &listed->pool);
    bm_graph_free(run, graph);
    return bm_ok(run);
}

static bm_int128 count_edges(const bm_diagrams *diagrams) {
    return bm_relation_count(diagrams->dd, bm_weights_support(diagrams->dd, diagrams->weights));
}

static bool solve_automatically(bm_run *run, bimatch_result *result) {
    bm_diagrams *diagrams = result->diagrams;
    const int64_t *nodes = result->problem.graph->nodes;
    int64_t worth_it = BM_MAX(nodes[BIMATCH_ROWS], nodes[BIMATCH_COLUMNS]) / MEMBERS_WORTH_A_CLASS;
    bool too_many = false;
    bm_classes_solve(diagrams, (int32_t)BM_MIN(BM_MAX(worth_it, FEW_CLASSES), MOST_CLASSES), result,
                     &too_many);
    if (!too_many)
        return bm_ok(run);
    bm_int128 edges = count_edges(diagrams);
    if (edges + nodes[BIMATCH_ROWS] + nodes[BIMATCH_COLUMNS] > MOST_LISTED_BY_AUTO)
        return solve_symbolically(result);
    bm_begin_attempt(run, SYMBOLIC_WORK_ALWAYS_ALLOWED + 2 * (int64_t)edges);
    solve_symbolically(result);
    if (!bm_attempt_ran_out(run))
        return bm_ok(run);
    bm_dd_resume(diagrams->dd, run);
    diagrams->matching = BM_NONE;
    result->stat_count = 0;
    return solve_by_listing(run, result, (int64_t)edges);
}

static bool solve_forced(bm_run *run, bimatch_result *result) {
    bm_engine engine = run->options->engine;
    if (engine == BM_ENGINE_SYMBOLIC)
        return solve_symbolically(result);
    if (engine == BM_ENGINE_CLASSES) {
        bool too_many = false;
        bm_classes_solve(result->diagrams, MOST_CLASSES_WHEN_FORCED, result, &too_many);
        return too_many ? bm_fail(run, BIMATCH_UNSUPPORTED,
                                  "the classes engine takes at most %d kinds of row and of column",
                                  MOST_CLASSES_WHEN_FORCED)
                        : bm_ok(run);
    }
    const int64_t *nodes = result->problem.graph->nodes;
    bm_int128 edges = count_edges(result->diagrams);
    char text[BIMATCH_TEXT_SIZE];
    if (BM_MAX(nodes[BIMATCH_ROWS], nodes[BIMATCH_COLUMNS]) > BM_MAX_LISTED_NODES ||
        edges > INT64_MAX)
        return bm_fail(run, BIMATCH_UNSUPPORTED,
                       "this engine must list the graph, and %" PRId64 " x %" PRId64
                       " nodes with %s edges are too many",
                       nodes[BIMATCH_ROWS], nodes[BIMATCH_COLUMNS],
                       bm_number_text(bm_integer(edges), text));
    return solve_by_listing(run, result, (int64_t)edges);
}

bool bm_solve_rule(bm_run *run, bimatch_result *result) {
    if (!result->problem.exact)
        return bm_fail(run, BIMATCH_BAD_INPUT,
                       "a rule's weights are 64-bit integers, and its threshold must be one too");
    bm_diagrams *diagrams = result->diagrams =
        bm_diagrams_new(run, &result->pool, &result->problem);
    if (!diagrams || !bm_rule_compile(result->problem.graph->rule, diagrams))
        return false;
    bool forced = run->options->engine != BM_ENGINE_AUTO || run->options->method != BM_METHOD_AUTO;
    if (!(forced ? solve_forced(run, result) : solve_automatically(run, result)))
        return false;
    bm_result_count(result, "peak_nodes", diagrams->dd->peak_nodes);
    return bm_index_matching(run, result);
}
