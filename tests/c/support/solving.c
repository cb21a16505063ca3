#include "support/solving.h"

#include "support/testing.h"

#include <string.h>

const engine_entry ENGINE_TABLE[] = {
    {.name = "dense", .has_kernels = true, .walks_lines = true, .chain_rows = 200},
    {.name = "dense",
     .method = "kuhn-munkres",
     .has_kernels = true,
     .walks_lines = true,
     .chain_rows = 200},
    {.name = "dense",
     .method = "cost-scaling",
     .has_kernels = true,
     .walks_lines = true,
     .chain_rows = 200},
    {.name = "sparse", .chain_rows = 500000},
    {.name = "sparse", .method = "kuhn-munkres", .chain_rows = 4000},
    {.name = "sparse", .method = "cost-scaling", .chain_rows = 1000},
    {.name = "symbolic", .chain_rows = 4000},
    {.name = NULL},
};

static void set_if_given(bimatch_options *options, const char *name, const char *text) {
    if (text)
        assert_int_equal(bimatch_options_set(options, name, text, NULL), BIMATCH_OK);
}

bimatch_options *options_for(const solve_request *request) {
    bimatch_options *options = bimatch_options_new();
    assert_non_null(options);
    set_if_given(options, "size", request->size);
    set_if_given(options, "threshold", request->threshold);
    set_if_given(options, "engine", request->engine);
    set_if_given(options, "method", request->method);
    set_if_given(options, "kernels", request->kernels);
    return options;
}

bimatch_result *solve_and_verify(const bimatch_graph *graph, const solve_request *request,
                                 bimatch_status expected, bimatch_error *error) {
    bimatch_options *options = options_for(request);
    bimatch_result *result = NULL;
    bimatch_error complaint;
    bimatch_status status = bimatch_solve(graph, request->sense, options, &result, &complaint);
    if (error)
        *error = complaint;
    if (status != expected || bimatch_verify(result, options, &complaint) != BIMATCH_OK)
        fail_msg("engine %s, size %s: status %d, expected %d: %s",
                 request->engine ? request->engine : "auto", request->size ? request->size : "max",
                 status, expected, complaint.message);
    if (request->engine)
        assert_string_equal(bimatch_result_engine(result), request->engine);
    bimatch_options_free(options);
    return result;
}

bool processor_runs(const char *kernels) {
    bimatch_options *options = options_for(&(solve_request){.engine = "dense", .kernels = kernels});
    bimatch_graph *graph = NULL;
    bimatch_result *result = NULL;
    bimatch_graph_from_matrix(0, 0, BIMATCH_INT32, NULL, 0, 0, &graph, NULL);
    bimatch_status status = bimatch_solve(graph, BIMATCH_MAXIMIZE, options, &result, NULL);
    assert_true(status == BIMATCH_OK || status == BIMATCH_UNSUPPORTED);
    bimatch_result_free(result);
    bimatch_graph_free(graph);
    bimatch_options_free(options);
    return status == BIMATCH_OK;
}

int64_t counter_of(const bimatch_result *result, const char *name) {
    int64_t count = 0;
    const char *found = NULL;
    for (size_t index = 0; (found = bimatch_result_stat(result, index, &count)); index++)
        if (strcmp(found, name) == 0)
            return count;
    return -1;
}

void assert_same_pairs(const bimatch_result *first, const bimatch_result *second) {
    int64_t pairs = bimatch_result_pairs(first);
    assert_int_equal(pairs, bimatch_result_pairs(second));
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS && pairs > 0; side++)
        assert_memory_equal(bimatch_result_nodes(first, side), bimatch_result_nodes(second, side),
                            (size_t)pairs * sizeof(int64_t));
}
