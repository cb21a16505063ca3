#include "core/points.h"

#include <inttypes.h>
#include <string.h>

static const char *const METRICS[] = {"euclidean", "sqeuclidean", "manhattan", "cosine", "dot"};

const char *bm_metric_name(bm_metric metric) {
    return METRICS[metric];
}

/* Returns what is wrong with the point, or NULL. */
static const char *copy_point(const bm_points *points, const double *from, double *to) {
    double largest = 0;
    for (int32_t axis = 0; axis < points->dimensions; axis++) {
        if (!(fabs(from[axis]) <= BM_LARGEST_COORDINATE))
            return "a coordinate is NaN, infinite or beyond 1e130";
        largest = fmax(largest, fabs(to[axis] = from[axis]));
    }
    if (points->metric != BM_METRIC_COSINE)
        return NULL;
    if (largest == 0)
        return "a point at the origin has no cosine distance";
    double squares = 0;
    for (int32_t axis = 0; axis < points->dimensions; axis++) {
        to[axis] /= largest; /* so that no square underflows */
        squares += to[axis] * to[axis];
    }
    double length = sqrt(squares);
    for (int32_t axis = 0; axis < points->dimensions; axis++)
        to[axis] /= length;
    return NULL;
}

static bool copy_side(bm_run *run, bimatch_graph *graph, bimatch_side side, const double *from) {
    bm_points *points = &graph->points;
    double *to = BM_NEW(run, &graph->pool, double, graph->nodes[side] * points->dimensions);
    points->coordinates[side] = to;
    for (int64_t node = 0; node < graph->nodes[side] && bm_poll(run, points->dimensions); node++) {
        int64_t at = node * points->dimensions;
        const char *fault = copy_point(points, from + at, to + at);
        char text[BIMATCH_TEXT_SIZE];
        if (fault)
            return bm_fail(run, BIMATCH_BAD_INPUT, "%s %s: %s",
                           side == BIMATCH_ROWS ? "row" : "column",
                           bm_graph_label(graph, side, node, text), fault);
    }
    return bm_ok(run);
}

bool bm_graph_set_points(bm_run *run, bimatch_graph *graph, const char *metric, int64_t dimensions,
                         const double *const coordinates[2]) {
    size_t which = 0;
    while (which < BM_LENGTH(METRICS) && strcmp(metric, METRICS[which]) != 0)
        which++;
    if (which == BM_LENGTH(METRICS))
        return bm_fail(run, BIMATCH_BAD_INPUT,
                       "metric must be euclidean, sqeuclidean, manhattan, cosine or dot, not '%s'",
                       metric);
    if (dimensions < 1 || dimensions > BM_MAX_DIMENSIONS)
        return bm_fail(run, BIMATCH_BAD_INPUT, "points have 1 to %d coordinates, not %" PRId64,
                       BM_MAX_DIMENSIONS, dimensions);
    graph->points = (bm_points){.metric = (bm_metric)which, .dimensions = (int32_t)dimensions};
    return copy_side(run, graph, BIMATCH_ROWS, coordinates[BIMATCH_ROWS]) &&
           copy_side(run, graph, BIMATCH_COLUMNS, coordinates[BIMATCH_COLUMNS]);
}
