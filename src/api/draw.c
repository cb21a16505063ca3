/* bimatch_draw: picks the picture. */
#include "io/draw/pictures.h"

#include <string.h>

static bool draw(bm_output *output, const bimatch_graph *graph, const bimatch_result *result,
                 const char *picture) {
    bm_run *run = output->run;
    bm_binary diagram;
    bool weighted = strcmp(picture, "weights") == 0;
    if (weighted || strcmp(picture, "edges") == 0)
        return bm_binary_of_graph(run, &output->pool, graph, weighted, &diagram) &&
               bm_draw_diagram(output, &diagram, weighted ? "W" : "E");
    if (strcmp(picture, "graph") == 0)
        return bm_draw_graph(output, graph, result);
    if (strcmp(picture, "matching") != 0)
        return bm_fail(run, BIMATCH_BAD_INPUT,
                       "the picture must be edges, weights, matching or graph, not '%s'", picture);
    if (!result)
        return bm_fail(run, BIMATCH_BAD_INPUT, "a picture of the matching needs a result");
    return bm_binary_of_matching(run, &output->pool, result, &diagram) &&
           bm_draw_diagram(output, &diagram, "M");
}

static bool draw_to_path(bm_run *run, const bimatch_graph *graph, const bimatch_result *result,
                         const char *picture, const char *path) {
    if (!graph || !picture || !path)
        return bm_fail(run, BIMATCH_BAD_INPUT, "the graph, picture or path is NULL");
    if (result && result->problem.graph != graph)
        return bm_fail(run, BIMATCH_BAD_INPUT, "the result belongs to another graph");
    if (result && result->infeasible)
        return bm_fail(run, BIMATCH_BAD_INPUT, "an infeasible result has no matching to draw");
    run->memory_used = graph->pool.bytes + (result ? result->pool.bytes : 0);
    bm_output output;
    if (bm_output_open(run, &output, path))
        draw(&output, graph, result, picture);
    return bm_output_close(&output);
}

bimatch_status bimatch_draw(const bimatch_graph *graph, const bimatch_result *result,
                            const char *picture, const char *path, const bimatch_options *options,
                            bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "drawing");
    draw_to_path(&run, graph, result, picture, path);
    return run.status;
}
