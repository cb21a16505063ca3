/* Two files of points, each a table or a .npy array, as one graph. */
#ifndef BM_IO_POINTS_POINT_FILE_H
#define BM_IO_POINTS_POINT_FILE_H

#include "io/formats/formats.h"

/* One side as it was read. The reader's scratch pool owns the arrays. */
typedef struct bm_point_file {
    bm_reader reader;
    bimatch_side side;
    bool refuses_origin;
    int64_t count;
    int64_t dimensions;
    double *coordinates;
    bm_text *headings; /* of the coordinates; NULL without a header */
} bm_point_file;

/* `paths` is indexed by bimatch_side. The options name the metric. */
bimatch_graph *bm_read_points(bm_run *run, const char *const paths[2]);

bool bm_read_point_table(bm_point_file *file, bm_variant variant);
bool bm_read_point_array(bm_point_file *file);

/* Why a number cannot be a coordinate, such as "is not finite", or NULL. */
const char *bm_coordinate_fault(double coordinate);

/* The same for a whole point. */
const char *bm_point_fault(const bm_point_file *file, const double *point);

#endif
