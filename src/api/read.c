/* Graphs read from files. */
#include "io/reader.h"

bimatch_status bimatch_graph_read(const char *path, const bimatch_options *options,
                                  bimatch_graph **graph, bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "reading");
    if (graph)
        *graph = bm_read_graph(&run, path);
    else
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "the place for the graph is NULL");
    return run.status;
}
