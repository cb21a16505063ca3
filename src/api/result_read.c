/* Loading a saved certificate. */
#include "api/shortage.h"
#include "io/certificate/certificate.h"
#include "rule/rule.h"

#include <float.h>
#include <math.h>

/* The weights come from the rule alone, never from the file. */
static bool add_weights(bm_run *run, bimatch_result *result) {
    return bm_rule_compile(result->problem.graph->rule, result->diagrams) &&
           bm_index_matching(run, result);
}

static void read_proof(bm_run *run, bm_certificate *certificate, const bimatch_graph *graph,
                       bimatch_result **result) {
    run->memory_used += graph->pool.bytes;
    *result = bm_certificate_read(certificate, graph);
    if (*result && !bm_is_listed(*result) && !add_weights(run, *result)) {
        bimatch_result_free(*result);
        *result = NULL;
    }
    if (*result && (*result)->infeasible)
        bm_report_shortage(run, *result);
}

static bool start(bm_run *run, const bimatch_options *options, bimatch_error *error,
                  const void *graph, bimatch_result **result) {
    bm_run_start(run, options, error, "reading the certificate");
    if (result)
        *result = NULL;
    return (graph && result) ||
           bm_fail(run, BIMATCH_BAD_INPUT, "the graph or the place for the result is NULL");
}

bimatch_status bimatch_result_read(const bimatch_graph *graph, const char *path,
                                   const bimatch_options *options, bimatch_result **result,
                                   bimatch_error *error) {
    bm_run run;
    if (!start(&run, options, error, graph, result))
        return run.status;
    bm_certificate certificate;
    if (bm_certificate_open(&certificate, &run, path, &(bimatch_options){0}))
        read_proof(&run, &certificate, graph, result);
    bm_input_close(&certificate.input);
    return run.status;
}

/* The one file of a graph, or the two of points. */
typedef struct graph_files {
    bool are_points;
    const char *paths[2];
} graph_files;

static bool read_graph(bm_run *run, graph_files files, bimatch_options *options,
                       bimatch_graph **graph) {
    if (options->time_limit > 0)
        options->time_limit = fmax(options->time_limit - (bm_clock() - run->started), DBL_MIN);
    run->status = files.are_points ? bimatch_graph_read_points(files.paths[0], files.paths[1],
                                                               options, graph, run->error)
                                   : bimatch_graph_read(files.paths[0], options, graph, run->error);
    if (run->status == BIMATCH_BAD_INPUT && options->format[0] != run->options->format[0])
        bm_explain(run, " (the certificate asks for format %s)", options->format);
    return bm_ok(run);
}

static bimatch_status read_with_files(graph_files files, const char *path,
                                      const bimatch_options *options, bimatch_graph **graph,
                                      bimatch_result **result, bimatch_error *error) {
    bm_run run;
    if (graph)
        *graph = NULL;
    if (!start(&run, options, error, graph, result))
        return run.status;
    bimatch_options shaping = *run.options;
    bm_certificate certificate;
    if (bm_certificate_open(&certificate, &run, path, &shaping) &&
        read_graph(&run, files, &shaping, graph))
        read_proof(&run, &certificate, *graph, result);
    bm_input_close(&certificate.input);
    if (!*result) {
        bimatch_graph_free(*graph);
        *graph = NULL;
    }
    return run.status;
}

bimatch_status bimatch_result_read_with_graph(const char *graph_path, const char *path,
                                              const bimatch_options *options, bimatch_graph **graph,
                                              bimatch_result **result, bimatch_error *error) {
    return read_with_files((graph_files){false, {graph_path}}, path, options, graph, result, error);
}

bimatch_status bimatch_result_read_with_points(const char *row_path, const char *column_path,
                                               const char *path, const bimatch_options *options,
                                               bimatch_graph **graph, bimatch_result **result,
                                               bimatch_error *error) {
    return read_with_files((graph_files){true, {row_path, column_path}}, path, options, graph,
                           result, error);
}
