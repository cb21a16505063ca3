/* Questions about the pairs of a result. */
#include "api/query.h"

#include "query/weight_counts.h"

#include <string.h>

bool bm_start_query(bm_run *run, const bimatch_result *result, bimatch_side side) {
    if (!result)
        return bm_fail(run, BIMATCH_BAD_INPUT, "the result is NULL");
    run->memory_used = result->problem.graph->pool.bytes + result->pool.bytes;
    return (unsigned)side <= BIMATCH_COLUMNS ||
           bm_fail(run, BIMATCH_BAD_INPUT, "the side must be BIMATCH_ROWS or BIMATCH_COLUMNS");
}

static bool refuse_callback(bm_run *run) {
    return bm_fail(run, BIMATCH_BAD_INPUT, "the callback is NULL");
}

bimatch_status bimatch_result_each_pair(const bimatch_result *result, bimatch_side side,
                                        int64_t first, int64_t end, bimatch_pair_callback callback,
                                        void *data, const bimatch_options *options,
                                        bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "listing pairs");
    if (bm_start_query(&run, result, side) && (callback || refuse_callback(&run)))
        bm_each_pair(&run, result, (bm_stretch){side, first, end}, callback, data);
    return run.status;
}

bimatch_status bimatch_result_each_weight(const bimatch_result *result,
                                          bimatch_weight_callback callback, void *data,
                                          const bimatch_options *options, bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "counting weights");
    if (bm_start_query(&run, result, BIMATCH_ROWS) && (callback || refuse_callback(&run)))
        bm_each_weight(&run, result, callback, data);
    return run.status;
}

static int64_t find_number(const bm_names *names, int64_t nodes, const char *name) {
    bimatch_number parsed;
    if (!bm_number_parse(name, &parsed) || !parsed.is_integer)
        return -1;
    bm_int128 number = bm_integer_of(parsed);
    if (!names->numbers)
        return number >= names->first_number && number - names->first_number < nodes
                   ? (int64_t)(number - names->first_number)
                   : -1;
    for (int64_t node = 0; node < nodes; node++)
        if (names->numbers[node] == number)
            return node;
    return -1;
}

int64_t bimatch_graph_find_node(const bimatch_graph *graph, bimatch_side side, const char *name) {
    if (!name || (unsigned)side > BIMATCH_COLUMNS)
        return -1;
    const bm_names *names = &graph->names[side];
    if (!names->labels)
        return find_number(names, graph->nodes[side], name);
    for (int64_t node = 0; node < graph->nodes[side]; node++)
        if (strcmp(names->labels[node], name) == 0)
            return node;
    return -1;
}

int64_t bimatch_graph_capacity(const bimatch_graph *graph, bimatch_side side, int64_t node) {
    return node >= 0 && node < bimatch_graph_nodes(graph, side) ? bm_capacity(graph, side, node)
                                                                : -1;
}
