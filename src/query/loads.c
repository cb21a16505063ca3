#include "query/loads.h"

typedef struct walk {
    bm_run *run;
    bimatch_side side;
    int64_t node;
    int64_t load; /* of `node`, so far */
    bool stopped;
    bm_load_callback callback;
    void *data;
} walk;

static bool advance_to(walk *state, int64_t node) {
    for (; !state->stopped && state->node < node; state->node++, state->load = 0)
        state->stopped =
            !bm_poll(state->run, 4) || !state->callback(state->node, state->load, state->data);
    return !state->stopped;
}

static bool add_pair(int64_t row, int64_t column, bimatch_number weight, void *data) {
    (void)weight;
    walk *state = data;
    bool goes_on = advance_to(state, state->side == BIMATCH_ROWS ? row : column);
    state->load++;
    return goes_on;
}

bool bm_each_load(bm_run *run, const bimatch_result *result, bimatch_side side, int64_t end,
                  bm_load_callback callback, void *data) {
    walk state = {.run = run, .side = side, .callback = callback, .data = data};
    end = BM_MIN(end, result->problem.graph->nodes[side]);
    if (bm_each_pair(run, result, (bm_stretch){side, 0, end}, add_pair, &state))
        advance_to(&state, end);
    return bm_ok(run);
}

static bool count_if_unmatched(int64_t node, int64_t load, void *count) {
    (void)node;
    *(int64_t *)count += load == 0;
    return true;
}

int64_t bm_count_unmatched(bm_run *run, const bimatch_result *result, bimatch_side side) {
    const bimatch_graph *graph = result->problem.graph;
    if (!bm_has_capacities(graph))
        return graph->nodes[side] - result->pairs;
    int64_t count = 0;
    bm_each_load(run, result, side, INT64_MAX, count_if_unmatched, &count);
    return count;
}
