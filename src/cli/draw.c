#include "draw.h"

#include "report.h"

#include <string.h>

static bimatch_status parse_sense(bm_request *request, bimatch_error *error) {
    bool maximizes = strcmp(request->sense_name, "maximize") == 0;
    if (!maximizes && strcmp(request->sense_name, "minimize") != 0)
        return bm_misuse(error, "--sense must be maximize or minimize, not '%s'",
                         request->sense_name);
    request->sense = maximizes ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE;
    return BIMATCH_OK;
}

bimatch_status bm_parse_picture(bm_request *request, const char *picture, const char *solving_flag,
                                bimatch_error *error) {
    bool needs_sense = strcmp(picture, "matching") == 0;
    bool takes_sense = needs_sense || strcmp(picture, "graph") == 0;
    request->picture = picture;
    if (!takes_sense && strcmp(picture, "edges") != 0 && strcmp(picture, "weights") != 0)
        return bm_misuse(error, "the picture must be edges, weights, matching or graph, not '%s'",
                         picture);
    if (request->json || request->certificate)
        return bm_misuse(error, "draw does not take --%s", request->json ? "json" : "certificate");
    if (request->report)
        return bm_misuse(error, "draw does not take --report");
    if (!solving_flag &&
        (request->capacities[BIMATCH_ROWS] || request->capacities[BIMATCH_COLUMNS]))
        solving_flag = request->capacities[BIMATCH_ROWS] ? "row-capacity" : "column-capacity";
    if (!takes_sense && (request->sense_name || solving_flag))
        return bm_misuse(error, "draw %s shows no matching, and does not take --%s", picture,
                         request->sense_name ? "sense" : solving_flag);
    if (request->sense_name)
        return parse_sense(request, error);
    if (needs_sense || solving_flag)
        return bm_misuse(error, "to draw a matching, add --sense maximize or --sense minimize");
    return BIMATCH_OK;
}

static bimatch_status solve(const bm_request *request, bm_watch *watch, const bimatch_graph *graph,
                            bimatch_result **result, bimatch_error *error) {
    bimatch_status status = bm_watch_next(watch, "solving", error);
    if (status == BIMATCH_OK)
        status = bimatch_solve(graph, request->sense, request->options, result, error);
    if (!*result)
        return status;
    bimatch_error found = *error;
    bimatch_status verdict = bm_watch_next(watch, "checking", error);
    if (verdict == BIMATCH_OK)
        verdict = bimatch_verify(*result, request->options, error);
    if (verdict != BIMATCH_OK)
        return verdict;
    *error = found;
    return status;
}

static bimatch_status solve_and_draw(const bm_request *request, bm_watch *watch,
                                     const bimatch_graph *graph, bimatch_result **result,
                                     bimatch_error *error) {
    bimatch_status status =
        request->sense_name ? solve(request, watch, graph, result, error) : BIMATCH_OK;
    if (status == BIMATCH_OK)
        status = bm_watch_next(watch, "drawing", error);
    bm_watch_hide(watch);
    if (status != BIMATCH_OK)
        return status;
    return bimatch_draw(graph, *result, request->picture, request->output, request->options, error);
}

bimatch_status bm_draw(const bm_request *request, bm_watch *watch, const bimatch_graph *graph,
                       bimatch_result **result, bimatch_error *error) {
    bimatch_status status = solve_and_draw(request, watch, graph, result, error);
    if (status != BIMATCH_UNSUPPORTED || !*result || request->forces_engine)
        return status;
    /* The engine that auto chose gave a matching with no diagram to draw. */
    bimatch_result_free(*result);
    *result = NULL;
    status = bimatch_options_set(request->options, "engine", "symbolic", error);
    return status == BIMATCH_OK ? solve_and_draw(request, watch, graph, result, error) : status;
}
