/* Template: the table KERNELS, for vectors of LANES lanes. The including file defines lane_bits,
 * which turns a comparison into one bit a lane. */
#include "core/graph.h"
#include "kernels/kernels.h"

#include <math.h>
#include <string.h>

static inline integer_vector blend(integer_vector mask, integer_vector chosen,
                                   integer_vector otherwise) {
    return (mask & chosen) | (~mask & otherwise);
}

/* The processor's own prefetching starts afresh on every page, and a line has only a few. */
static inline void prefetch_ahead(const void *cells, bool half, int64_t at, int64_t last) {
    enum {
        CELLS_AHEAD = 256
    };
    __builtin_prefetch((const char *)cells + BM_MIN(at + CELLS_AHEAD, last) * (half ? 4 : 8));
}

static inline real_vector real_offers(const bm_real_scan *scan, real_vector cells,
                                      real_vector duals) {
    return ((cells * scan->factor - scan->level) + duals) + scan->distance;
}

static inline integer_vector integer_offers(const bm_integer_scan *scan, integer_vector cells,
                                            integer_vector duals) {
    /* Missing cells wrap around before they are replaced. */
    uint64_t flip = scan->factor < 0 ? UINT64_MAX : 0;
    wrapping_vector offers = ((wrapping_vector)cells ^ flip) + (wrapping_vector)duals +
                             ((uint64_t)(scan->distance - scan->level) - flip);
    return blend(cells == INT64_MAX, cells, (integer_vector)offers);
}

#define TYPED(name) real_##name
#define VALUE double
#define HALF_VALUE float
#define SCAN bm_real_scan
#define HIGHEST ((double)INFINITY)
#define LOWEST (-(double)INFINITY)
#include "kernels/scan.inc"

#define TYPED(name) integer_##name
#define VALUE int64_t
#define HALF_VALUE int32_t
#define SCAN bm_integer_scan
#define HIGHEST INT64_MAX
#define LOWEST INT64_MIN
#include "kernels/scan.inc"

#define MAGNITUDE float64_magnitude
#define REAL double
#define BITS int64_t
#define ALL_BUT_SIGN INT64_MAX
#include "kernels/magnitude.inc"

#define MAGNITUDE float32_magnitude
#define REAL float
#define BITS int32_t
#define ALL_BUT_SIGN INT32_MAX
#include "kernels/magnitude.inc"

static double int64_magnitude(const int64_t *cells, int64_t count) {
    int64_t bits = 0;
    for (int64_t at = 0; at < count; at++)
        bits |= cells[at] < 0 ? ~cells[at] : cells[at];
    return (double)bits + 1;
}

static double magnitude(bimatch_type type, const void *cells, int64_t count, int sign) {
    if (type == BIMATCH_FLOAT64)
        return float64_magnitude(cells, count, sign);
    if (type == BIMATCH_FLOAT32)
        return float32_magnitude(cells, count, sign);
    return type == BIMATCH_INT64 ? int64_magnitude(cells, count) : 0x1p31;
}

#include "kernels/shortlist.inc"

#include "kernels/distances.inc"

#include "kernels/boxes.inc"

#include "kernels/arcs.inc"
#include "kernels/tree.inc"

const bm_kernels KERNELS = {
    .small = &SMALL_KERNELS,
    .real = {real_relax, real_least, real_collect},
    .integer = {integer_relax, integer_least, integer_collect},
    .magnitude = magnitude,
    .shortlist = shortlist,
    .favourite = favourite,
    .distances = distances,
    .tree_shortlist = tree_shortlist,
    .cheap_arcs = cheap_arcs,
};
