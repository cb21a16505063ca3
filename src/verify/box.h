/* A box around some columns' points, which bounds gain - dual on all their edges to a given point.
 *
 * The level bound sets the best gain in the box against the least dual. It takes the steps of
 * core/computed.h, and rounding keeps order, so it needs no margin and is exact on repeated points.
 * But where gain and dual rise together, as in a tight certificate, it errs by the box's width.
 *
 * The tilted bound sets a plane above the gains against a plane below the duals, and errs by the
 * square of the width. It carries a margin for rounding. */
#ifndef BM_VERIFY_BOX_H
#define BM_VERIFY_BOX_H

#include "core/computed.h"

enum {
    BM_MOST_BOX_DIMENSIONS = 6
};

typedef struct bm_box_axis {
    double low;
    double high;
    double slope; /* of the plane below the duals */
} bm_box_axis;

typedef struct bm_box {
    double least_dual;
    double middle_dual; /* that plane's height in the middle of the box, or minus infinity */
    bm_box_axis axes[];
} bm_box;

/* No edge into the box has a larger gain - dual, in exact arithmetic. Both are finite. */
typedef struct bm_reach {
    double gain;
    double dual;
} bm_reach;

/* There is at least one column, and the duals are finite. */
void bm_fit_box(bm_box *box, const bm_points *points, const double *duals, const int32_t *columns,
                int64_t count);

bm_reach bm_box_reach(const bm_box *box, const bm_points *points, double sign, const double *point);

#endif
