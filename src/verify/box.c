#include "verify/box.h"

#include "core/number.h"

#include <float.h>

enum {
    AXES = BM_MOST_BOX_DIMENSIONS
};

/* A weight and its tilted bound each take under 20 roundings in a row, of half an epsilon each. */
static const double MARGIN = 64 * DBL_EPSILON;
/* More than a distance loses when its squares underflow. */
static const double TINY = 1e-150;

static double middle_of(const bm_box_axis *axis) {
    return (axis->low + axis->high) / 2;
}

/* ---- Fitting ---- */

/* Each row holds its coefficients and then, in the last place, its right-hand side. The matrix is
 * positive definite, so no rows need swapping. */
static void solve_slopes(double equations[AXES][AXES + 1], int dimensions, bm_box *box) {
    for (int pivot = 0; pivot < dimensions; pivot++)
        for (int row = 0; row < dimensions; row++) {
            double factor = row == pivot ? 0 : equations[row][pivot] / equations[pivot][pivot];
            for (int at = 0; at <= AXES; at++)
                equations[row][at] -= factor * equations[pivot][at];
        }
    for (int axis = 0; axis < dimensions; axis++) {
        double slope = equations[axis][AXES] / equations[axis][axis];
        box->axes[axis].slope = isfinite(slope) ? slope : 0;
    }
}

/* By least squares. Any slopes give a true bound; good ones give a close one. */
static void fit_slopes(bm_box *box, const bm_points *points, const double *duals,
                       const int32_t *columns, int64_t count) {
    int dimensions = points->dimensions;
    double equations[AXES][AXES + 1] = {{0}};
    double sums[AXES + 1] = {0};
    for (int64_t at = 0; at < count; at++) {
        const double *point = bm_point(points, BIMATCH_COLUMNS, columns[at]);
        double terms[AXES + 1] = {[AXES] = duals[columns[at]] - box->least_dual};
        for (int axis = 0; axis < dimensions; axis++)
            terms[axis] = point[axis] - middle_of(&box->axes[axis]);
        for (int term = 0; term <= AXES; term++)
            sums[term] += terms[term];
        for (int axis = 0; axis < dimensions; axis++)
            for (int term = 0; term <= AXES; term++)
                equations[axis][term] += terms[axis] * terms[term];
    }
    double spread = 0;
    for (int axis = 0; axis < dimensions; axis++) {
        for (int term = 0; term <= AXES; term++)
            equations[axis][term] -= sums[axis] * sums[term] / (double)count;
        spread += equations[axis][axis];
    }
    /* Damping keeps the plane level in directions that the points hardly span, such as off the
     * sphere on which they lie under cosine. */
    for (int axis = 0; axis < dimensions; axis++)
        equations[axis][axis] += spread * (points->metric == BM_METRIC_COSINE ? 1e-2 : 1e-14);
    solve_slopes(equations, dimensions, box);
}

static void lower_plane(bm_box *box, int dimensions, const double *point, double dual) {
    double height = dual;
    double size = fabs(dual);
    for (int axis = 0; axis < dimensions; axis++) {
        double rise = box->axes[axis].slope * (point[axis] - middle_of(&box->axes[axis]));
        height -= rise;
        size += fabs(rise);
    }
    height -= MARGIN * size;
    box->middle_dual = isfinite(height) ? BM_MIN(box->middle_dual, height) : -INFINITY;
}

void bm_fit_box(bm_box *box, const bm_points *points, const double *duals, const int32_t *columns,
                int64_t count) {
    box->least_dual = box->middle_dual = INFINITY;
    for (int axis = 0; axis < points->dimensions; axis++)
        box->axes[axis] = (bm_box_axis){INFINITY, -INFINITY, 0};
    for (int64_t at = 0; at < count; at++) {
        const double *point = bm_point(points, BIMATCH_COLUMNS, columns[at]);
        box->least_dual = BM_MIN(box->least_dual, duals[columns[at]]);
        for (int axis = 0; axis < points->dimensions; axis++) {
            box->axes[axis].low = BM_MIN(box->axes[axis].low, point[axis]);
            box->axes[axis].high = BM_MAX(box->axes[axis].high, point[axis]);
        }
    }
    fit_slopes(box, points, duals, columns, count);
    for (int64_t at = 0; at < count; at++)
        lower_plane(box, points->dimensions, bm_point(points, BIMATCH_COLUMNS, columns[at]),
                    duals[columns[at]]);
}

/* ---- Bounds ---- */

static double best_gain(const bm_box *box, const bm_points *points, double sign,
                        const double *point) {
    bm_metric metric = points->metric;
    bool is_product = metric == BM_METRIC_COSINE || metric == BM_METRIC_DOT;
    bool wants_large = (sign > 0) != (metric == BM_METRIC_COSINE);
    double sum = 0;
    for (int axis = 0; axis < points->dimensions; axis++) {
        const bm_box_axis *span = &box->axes[axis];
        double low = bm_metric_term(metric, point[axis], span->low);
        double high = bm_metric_term(metric, point[axis], span->high);
        if (wants_large)
            sum += BM_MAX(low, high);
        else if (is_product || point[axis] < span->low || point[axis] > span->high)
            sum += BM_MIN(low, high);
    }
    return sign * bm_metric_finish(metric, sum);
}

/* Along one axis, a line above that axis's share of the gain. */
typedef struct line {
    double height; /* in the middle of the box */
    double slope;
    double size; /* of the numbers whose rounding matters */
} line;

/* Above `factor` times the square of a distance that is `offset` in the middle: its chord or its
 * tangent. */
static line above_square(double factor, double offset, double radius) {
    double chord = offset * offset + radius * radius;
    return (line){factor * (factor > 0 ? chord : offset * offset), 2 * factor * offset,
                  2 * fabs(factor) * chord};
}

/* Where the box holds the kink, every slope from -1 to 1 has a tangent; the duals' is the best. */
static line above_absolute(double sign, double offset, double radius, double dual_slope) {
    double size = fabs(offset) + radius;
    if (fabs(offset) >= radius)
        return (line){sign * fabs(offset), offset > 0 ? sign : -sign, size};
    if (sign > 0)
        return (line){radius, offset / radius, size};
    double slope = BM_MAX(-1, BM_MIN(dual_slope, 1));
    return (line){slope * offset, slope, size};
}

/* `length` is the Euclidean distance to the middle. The root of s lies below length / 2 +
 * s / (2 length), and the distance lies above its tangent plane. */
static line above_gain(bm_metric metric, double sign, double coordinate, const bm_box_axis *span,
                       double radius, double length) {
    double middle = middle_of(span);
    double offset = middle - coordinate;
    if (metric == BM_METRIC_SQEUCLIDEAN)
        return above_square(sign, offset, radius);
    if (metric == BM_METRIC_MANHATTAN)
        return above_absolute(sign, offset, radius, span->slope);
    if (metric == BM_METRIC_DOT)
        return (line){sign * coordinate * middle, sign * coordinate,
                      fabs(coordinate) * (fabs(middle) + radius)};
    if (metric == BM_METRIC_EUCLIDEAN)
        return above_square(sign / (2 * length), offset, radius);
    /* On the unit sphere, 1 - a.b is |b - a|^2 / 2, and also 2 - |b + a|^2 / 2. */
    return above_square(-0.5, middle + sign * coordinate, radius);
}

static double distance_to_middle(const bm_box *box, int dimensions, const double *point) {
    double sum = 0;
    for (int axis = 0; axis < dimensions; axis++)
        sum += bm_metric_term(BM_METRIC_EUCLIDEAN, point[axis], middle_of(&box->axes[axis]));
    return sqrt(sum);
}

/* The most of gain - (the duals' plane - its height in the middle). It may be infinite or NaN. */
static double tilted_gain(const bm_box *box, const bm_points *points, double sign,
                          const double *point) {
    double length = 0;
    double gain = 0;
    double size = 0;
    if (points->metric == BM_METRIC_EUCLIDEAN) {
        size = length = distance_to_middle(box, points->dimensions, point);
        gain = sign * length / 2;
        if (length < TINY)
            return INFINITY;
    } else if (points->metric == BM_METRIC_COSINE) {
        gain = 1 + sign;
        size = 2;
    }
    for (int axis = 0; axis < points->dimensions; axis++) {
        const bm_box_axis *span = &box->axes[axis];
        double radius = BM_MAX(span->high - middle_of(span), middle_of(span) - span->low);
        line above = above_gain(points->metric, sign, point[axis], span, radius, length);
        gain += above.height + fabs(above.slope - span->slope) * radius;
        size += above.size + fabs(span->slope) * radius;
    }
    return gain + (MARGIN * size + TINY);
}

bm_reach bm_box_reach(const bm_box *box, const bm_points *points, double sign,
                      const double *point) {
    bm_reach level = {best_gain(box, points, sign, point), box->least_dual};
    bm_reach tilted = {tilted_gain(box, points, sign, point), box->middle_dual};
    double lead = tilted.gain - tilted.dual;
    return isfinite(lead) && lead < level.gain - level.dual ? tilted : level;
}
