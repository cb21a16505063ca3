/* Template: the copy of a small matrix into padded lines of costs. */
#include "core/graph.h"
#include "kernels/small.h"

#include <math.h>

/* For functions that are compiled anew for each constant argument. */
#define SPECIALISED __attribute__((always_inline)) static inline

enum {
    ADJACENT_BAND = 4
};

static inline real_vector spread(double value) {
    return value - (real_vector){0};
}

/* Lanes past `last` repeat it. */
SPECIALISED real_vector gather(bimatch_type type, const char *line, ptrdiff_t stride, int32_t first,
                               int32_t last) {
    real_vector cells = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        cells[lane] = bm_load_real(type, line + BM_MIN(first + lane, last) * stride);
    return cells;
}

SPECIALISED real_vector read_adjacent(bimatch_type type, const char *line, int32_t first) {
    if (type == BIMATCH_FLOAT64)
        return *(const real_vector *)((const double *)line + first);
    if (type == BIMATCH_FLOAT32)
        return widen((const float *)line + first);
    if (type == BIMATCH_INT64)
        return __builtin_convertvector(*(const integer_vector *)((const int64_t *)line + first),
                                       real_vector);
    return __builtin_convertvector(*(const integer_half_vector *)((const int32_t *)line + first),
                                   real_vector);
}

/* Copies one vector of targets for the sources from `first` up to `end`. Lanes of the result are
 * zero where a cost is unsafe. */
SPECIALISED integer_vector load_strip(const bm_small *s, bimatch_type type, bool adjacent,
                                      int32_t first, int32_t end, int32_t target,
                                      integer_vector safe) {
    real_vector least = *(real_vector *)(s->duals + target);
    for (int32_t source = first; source < end; source++) {
        const char *line = s->cells + source * s->source_stride;
        real_vector costs =
            s->factor * (adjacent ? read_adjacent(type, line, target)
                                  : gather(type, line, s->target_stride, target, s->targets - 1));
        safe = where_less(spread(-s->bound), costs, safe, (integer_vector){0});
        costs = lesser(costs, spread(s->limit));
        least = lesser(costs, least);
        *(real_vector *)(s->costs + (ptrdiff_t)source * s->width + target) = costs;
    }
    *(real_vector *)(s->duals + target) = least;
    return safe;
}

/* Adjacent cells are read a few lines at a time, and the others across all lines, which is the
 * order of a transposed matrix in memory. */
SPECIALISED bool load_type(bm_small s, bimatch_type type) {
    bool adjacent = s.target_stride == (ptrdiff_t)bm_type_size(type);
    int32_t whole = adjacent ? s.targets - s.targets % LANES : 0;
    integer_vector safe = (integer_vector)spread(1);
    for (int32_t target = 0; target < s.width; target += LANES)
        *(real_vector *)(s.duals + target) = spread(INFINITY);
    for (int32_t first = 0; first < s.sources; first += ADJACENT_BAND) {
        int32_t end = BM_MIN(first + ADJACENT_BAND, s.sources);
        for (int32_t target = 0; target < whole; target += LANES)
            safe = load_strip(&s, type, true, first, end, target, safe);
    }
    for (int32_t target = whole; target < s.width; target += LANES)
        safe = load_strip(&s, type, false, 0, s.sources, target, safe);
    return equal_bits((real_vector)safe, spread(0)) == 0;
}

static bool load(bm_small *s) {
    if (s->type == BIMATCH_FLOAT64)
        return load_type(*s, BIMATCH_FLOAT64);
    if (s->type == BIMATCH_FLOAT32)
        return load_type(*s, BIMATCH_FLOAT32);
    return s->type == BIMATCH_INT64 ? load_type(*s, BIMATCH_INT64) : load_type(*s, BIMATCH_INT32);
}
