#include "computed/callback_costs.h"

#include "market/sample.h"

enum {
    WORK_OF_A_CALL = 1 << 16 /* unknown, so the limits are checked after every one */
};

typedef struct callback_costs {
    bm_costs costs; /* first, so that its functions can find the rest */
    bm_run *run;
    const bm_problem *problem;
    const bm_kernels *kernels;
    bimatch_side side; /* of the sources */
} callback_costs;

typedef struct workspace {
    double *block;
    double *line; /* for sources that are columns */
    double *prices;
    int64_t *targets;
    int32_t *starts;
    void *kernel;
} workspace;

static workspace divide(const bm_costs *costs, void *scratch) {
    size_t length = (size_t)costs->targets;
    double *block = scratch;
    double *rest = block + BM_PANEL * length;
    return (workspace){block,
                       rest,
                       rest + length,
                       (void *)(rest + 2 * length),
                       (void *)(rest + 3 * length),
                       rest + 4 * length};
}

/* A panel shares one sample, so that it is one block. */
static int32_t choose_targets(const bm_costs *costs, const bm_request *request, int32_t source,
                              const workspace *space) {
    int32_t count = costs->targets;
    if (request->sparsity > 1) {
        int32_t runs = bm_choose_runs(request, source, costs->targets, space->starts);
        bm_gather_run_prices(request, space->starts, runs, space->prices);
        count = BM_RUN * runs;
    }
    for (int32_t at = 0; at < count; at++)
        space->targets[at] = request->sparsity > 1 ? space->starts[at / BM_RUN] + at % BM_RUN : at;
    return count;
}

/* The kernel also refuses a line whose sum overflows. */
static bool refuse_line(const callback_costs *own, const bm_line *line, int64_t source,
                        const int64_t *targets) {
    for (int32_t at = 0; at < line->count; at++) {
        double cost = line->factor * ((const double *)line->cells)[at];
        if (!(cost > -INFINITY))
            return bm_refuse_weight(own->run, own->problem,
                                    own->side == BIMATCH_ROWS ? source : targets[at],
                                    own->side == BIMATCH_ROWS ? targets[at] : source, isnan(cost));
    }
    return false;
}

static bool list_by_callback(bm_costs *costs, const bm_request *request, const int32_t *sources,
                             int count, bm_shortlist *const *lists, void *scratch) {
    const callback_costs *own = (const callback_costs *)costs;
    workspace space = divide(costs, scratch);
    int64_t wanted[BM_PANEL];
    for (int at = 0; at < count; at++)
        wanted[at] = sources[at];
    int32_t length = choose_targets(costs, request, sources[0], &space);
    bool by_rows = own->side == BIMATCH_ROWS;
    if (!bm_graph_compute(own->run, own->problem->graph, by_rows ? wanted : space.targets,
                          by_rows ? count : length, by_rows ? space.targets : wanted,
                          by_rows ? length : count, space.block) ||
        !bm_poll(own->run, WORK_OF_A_CALL))
        return false;
    for (int at = 0; at < count; at++) {
        for (int64_t target = 0; !by_rows && target < length; target++)
            space.line[target] = space.block[target * count + at];
        bm_line line = {by_rows ? space.block + (int64_t)at * length : space.line,
                        BIMATCH_FLOAT64,
                        length,
                        -own->problem->sign,
                        request->sparsity > 1 ? space.prices : request->prices,
                        sources[at] % length,
                        0};
        if (!own->kernels->shortlist(&line, space.kernel, lists[at]))
            return refuse_line(own, &line, wanted[at], space.targets);
        if (request->sparsity > 1)
            bm_place_in_runs(lists[at], space.starts);
    }
    return true;
}

bm_costs *bm_costs_of_callback(bm_run *run, bm_pool *pool, const bm_problem *problem,
                               const bm_kernels *kernels, bimatch_side sources) {
    callback_costs *own = BM_NEW(run, pool, callback_costs, 1);
    int32_t targets = (int32_t)problem->graph->nodes[bm_other_side(sources)];
    if (!own)
        return NULL;
    bm_costs costs = {
        .sources = (int32_t)problem->graph->nodes[sources],
        .targets = targets,
        .stand_in = INFINITY,
        .scratch_bytes =
            (BM_PANEL + 4) * (size_t)targets * sizeof(double) + bm_shortlist_scratch(targets),
        .work = targets,
        .is_serial = true,
        .likes_panels = true,
        .list = list_by_callback,
    };
    *own = (callback_costs){costs, run, problem, kernels, sources};
    return &own->costs;
}
