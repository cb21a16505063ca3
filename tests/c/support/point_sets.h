/* Two sets of points, with the matrix that they stand for. */
#ifndef TESTS_SUPPORT_POINT_SETS_H
#define TESTS_SUPPORT_POINT_SETS_H

#include "bimatch.h"

enum {
    METRIC_COUNT = 5
};

extern const char *const METRIC_NAMES[METRIC_COUNT];

typedef enum graph_form {
    AS_MATRIX,
    AS_POINTS,
    AS_CALLBACK,
    GRAPH_FORMS
} graph_form;

typedef struct point_sets {
    int64_t nodes[2];
    int64_t dimensions;
    int metric;
    double *points[2];
    double *weights;
    int64_t weights_asked; /* of the callback */
    bool callback_fails;
} point_sets;

/* Makes the points and weights for the sizes and metric in `sets`. Coordinates are `scale` times a
 * point of a grid with `steps` steps, so few steps make many points repeat. */
void point_sets_fill(point_sets *sets, double steps, double scale, uint64_t *seed);
void point_sets_free(point_sets *sets);

/* The graph borrows `sets`. */
bimatch_graph *point_sets_graph(point_sets *sets, graph_form form);

#endif
