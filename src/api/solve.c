/* bimatch_solve: states the problem and picks the engine. */
#include "api/engines.h"
#include "api/shortage.h"
#include "api/solve_classes.h"
#include "capacity/capacity.h"
#include "computed/computed.h"
#include "dense/dense.h"
#include "sparse/sparse.h"
#include "symbolic/listed.h"
#include "twins/twins.h"

static bm_engine choose_engine(const bm_run *run, const bimatch_graph *graph) {
    if (run->options->engine != BM_ENGINE_AUTO)
        return run->options->engine;
    return graph->kind == BM_GRAPH_MATRIX ? BM_ENGINE_DENSE : BM_ENGINE_SPARSE;
}

static bool solve_computed(bm_run *run, bimatch_result *result) {
    const bimatch_options *options = run->options;
    if ((options->engine != BM_ENGINE_AUTO && options->engine != BM_ENGINE_DENSE) ||
        options->method == BM_METHOD_KUHN_MUNKRES)
        return bm_fail(run, BIMATCH_UNSUPPORTED,
                       "only the dense engine, by cost scaling, takes points and computed weights");
    return bm_computed_solve(run, result);
}

bool bm_solve_listed(bm_run *run, bimatch_result *result) {
    if (bm_graph_is_computed(result->problem.graph))
        return solve_computed(run, result);
    bm_engine engine = choose_engine(run, result->problem.graph);
    if (bm_has_capacities(result->problem.graph)) {
        result->engine = engine == BM_ENGINE_DENSE ? "dense" : "sparse";
        return bm_capacity_solve(run, result);
    }
    if (engine == BM_ENGINE_DENSE)
        return bm_solve_as_twins(run, result) || (bm_ok(run) && bm_dense_solve(run, result));
    if (engine == BM_ENGINE_SPARSE)
        return bm_sparse_solve(run, result);
    if (engine == BM_ENGINE_CLASSES)
        return bm_classes_solve_listed(run, result);
    return bm_symbolic_solve_listed(run, result);
}

static bool state_problem(bm_run *run, bm_problem *problem, const bimatch_graph *graph,
                          bimatch_sense sense) {
    const bimatch_options *options = run->options;
    if (sense != BIMATCH_MAXIMIZE && sense != BIMATCH_MINIMIZE)
        return bm_fail(run, BIMATCH_BAD_INPUT,
                       "the sense must be BIMATCH_MAXIMIZE or BIMATCH_MINIMIZE");
    if (options->has_threshold && options->size != BM_SIZE_ANY)
        return bm_fail(run, BIMATCH_BAD_INPUT, "a threshold needs size any");
    if (options->method != BM_METHOD_AUTO &&
        (options->engine == BM_ENGINE_SYMBOLIC || options->engine == BM_ENGINE_CLASSES))
        return bm_fail(run, BIMATCH_UNSUPPORTED, "only the dense and sparse engines take a method");
    if (bm_has_capacities(graph) &&
        (options->engine == BM_ENGINE_SYMBOLIC || options->engine == BM_ENGINE_CLASSES))
        return bm_fail(run, BIMATCH_UNSUPPORTED,
                       "only the dense and sparse engines take capacities");
    if (bm_has_capacities(graph) && options->method == BM_METHOD_COST_SCALING)
        return bm_fail(run, BIMATCH_UNSUPPORTED, "the method cost-scaling takes no capacities");
    return bm_problem_init(run, problem, graph, sense == BIMATCH_MAXIMIZE ? 1 : -1, options->size,
                           options->pairs,
                           options->has_threshold ? options->threshold : bm_integer(0));
}

bimatch_status bimatch_solve(const bimatch_graph *graph, bimatch_sense sense,
                             const bimatch_options *options, bimatch_result **result,
                             bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "solving");
    if (result)
        *result = NULL;
    if (!graph || !result) {
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "the graph or the place for the result is NULL");
        return run.status;
    }
    run.memory_used = graph->pool.bytes;
    bm_problem problem;
    bimatch_result *found =
        state_problem(&run, &problem, graph, sense) ? bm_result_new(&run, &problem) : NULL;
    if (!found || !(graph->kind == BM_GRAPH_RULE ? bm_solve_rule : bm_solve_listed)(&run, found)) {
        bimatch_result_free(found);
        return run.status;
    }
    found->seconds = bm_clock() - run.started;
    if (found->infeasible)
        bm_report_shortage(&run, found);
    *result = found;
    return run.status;
}
