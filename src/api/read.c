/* Graphs read from files. */
#include "io/formats/capacity_file.h"
#include "io/points/point_file.h"

bimatch_status bimatch_graph_read(const char *path, const bimatch_options *options,
                                  bimatch_graph **graph, bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "reading");
    if (run.options->reading[BM_READ_METRIC] || run.options->reading[BM_READ_COLUMN_SHEET])
        bm_record_failure(&run, BIMATCH_BAD_INPUT,
                          "--metric and --column-sheet are for two files of --points");
    if (graph)
        *graph = bm_ok(&run) ? bm_read_graph(&run, path) : NULL;
    else
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "the place for the graph is NULL");
    return run.status;
}

bimatch_status bimatch_graph_read_points(const char *row_path, const char *column_path,
                                         const bimatch_options *options, bimatch_graph **graph,
                                         bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "reading");
    if (graph)
        *graph = bm_read_points(&run, (const char *const[]){row_path, column_path});
    else
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "the place for the graph is NULL");
    return run.status;
}

bimatch_status bimatch_graph_read_capacities(bimatch_graph *graph, bimatch_side side,
                                             const char *path, const bimatch_options *options,
                                             bimatch_error *error) {
    /* For these, setting capacities has the right refusal. */
    if (!graph || (unsigned)side > BIMATCH_COLUMNS || graph->kind == BM_GRAPH_RULE)
        return bimatch_graph_set_capacities(graph, side, &(int64_t){1}, 1, error);
    bm_run run;
    bm_run_start(&run, options, error, "reading the capacities");
    run.memory_used += graph->pool.bytes;
    bm_read_capacities(&run, graph, side, path);
    return run.status;
}
