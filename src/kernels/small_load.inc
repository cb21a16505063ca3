/* Template: the copy of a small matrix into padded lines of costs. */
#include "core/graph.h"
#include "kernels/small.h"

#include <math.h>
#include <string.h>

/* For functions that are compiled anew for each constant argument. */
#define SPECIALISED __attribute__((always_inline)) static inline

enum {
    SHORT_LINE = 32,
    ADJACENT_BAND = 4,
    SURVEY_BAND = 32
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

/* Lanes of `safe` become zero where a cost is unsafe. */
SPECIALISED void store_costs(const bm_small *s, real_vector cells, int32_t source, int32_t target,
                             real_vector *least, integer_vector *safe) {
    real_vector costs = s->factor * cells;
    *safe = where_less(spread(-s->bound), costs, *safe, (integer_vector){0});
    costs = lesser(costs, spread(s->limit));
    *least = lesser(costs, *least);
    *(real_vector *)(s->costs + (ptrdiff_t)source * s->width + target) = costs;
}

/* Copies one vector of targets for the sources from `first` up to `end`. */
SPECIALISED void load_strip(const bm_small *s, bimatch_type type, bool adjacent, int32_t first,
                            int32_t end, int32_t target, integer_vector *safe) {
    real_vector least = *(real_vector *)(s->duals + target);
    for (int32_t source = first; source < end; source++) {
        const char *line = s->cells + source * s->source_stride;
        real_vector cells = adjacent ? read_adjacent(type, line, target)
                                     : gather(type, line, s->target_stride, target, s->targets - 1);
        store_costs(s, cells, source, target, &least, safe);
    }
    *(real_vector *)(s->duals + target) = least;
}

/* The same for all sources, where theirs are the adjacent cells. The last block may overlap. */
SPECIALISED void load_transposed(const bm_small *s, bimatch_type type, int32_t target,
                                 integer_vector *safe) {
    real_vector least = spread(INFINITY);
    for (int32_t next = 0; next < s->sources; next += LANES) {
        int32_t first = BM_MIN(next, s->sources - LANES);
        real_vector block[LANES];
#pragma GCC unroll 8
        for (int lane = 0; lane < LANES; lane++)
            block[lane] = read_adjacent(
                type, s->cells + BM_MIN(target + lane, s->targets - 1) * s->target_stride, first);
        transpose(block);
#pragma GCC unroll 8
        for (int lane = 0; lane < LANES; lane++)
            store_costs(s, block[lane], first + lane, target, &least, safe);
    }
    *(real_vector *)(s->duals + target) = least;
}

/* Finds the best target of each source without a copy, where the sources' cells are adjacent. The
 * last vector may overlap. A NaN shows in the sum of all costs. */
SPECIALISED bool survey(const bm_small *s, bimatch_type type) {
    real_vector sum = {0};
    integer_vector safe = (integer_vector)spread(1);
    for (int32_t band = 0; band < s->targets; band += SURVEY_BAND)
        for (int32_t next = 0; next < s->sources; next += LANES) {
            int32_t first = BM_MIN(next, s->sources - LANES);
            /* Overlapping vectors are kept apart, so that no load straddles two stores. */
            real_vector *kept_least = (real_vector *)(s->keys + next);
            integer_vector *kept_best = (integer_vector *)(s->distances + next);
            real_vector least = band ? *kept_least : spread(INFINITY);
            integer_vector best = band ? *kept_best : (integer_vector){0};
            integer_vector number = (integer_vector){0} + band;
            real_vector part = {0};
            int32_t end = BM_MIN(band + SURVEY_BAND, s->targets);
#pragma GCC unroll 4
            for (int32_t target = band; target < end; target++, number += 1) {
                real_vector costs =
                    s->factor * read_adjacent(type, s->cells + target * s->target_stride, first);
                best = where_less(costs, least, number, best);
                least = lesser(costs, least);
                part += costs;
            }
            sum += part;
            safe = where_less(spread(-s->bound), least, safe, (integer_vector){0});
            *kept_least = least;
            *kept_best = *(integer_vector *)(s->via + first) = best;
            *(real_vector *)(s->levels + first) = lesser(least, spread(s->limit));
        }
    memset(s->has_line, false, (size_t)s->sources);
    return equal_bits(sum, sum) == (1U << LANES) - 1 &&
           equal_bits((real_vector)safe, spread(0)) == 0;
}

SPECIALISED void gather_line(const bm_small *s, bimatch_type type, int32_t source) {
    const char *line = s->cells + source * s->source_stride;
    ptrdiff_t stride = s->target_stride;
    for (int32_t target = 0; target < s->width; target += LANES) {
        real_vector cells = target + LANES <= s->targets
                                ? gather(type, line + target * stride, stride, 0, LANES - 1)
                                : gather(type, line, stride, target, s->targets - 1);
        *(real_vector *)(s->costs + (ptrdiff_t)source * s->width + target) =
            lesser(s->factor * cells, spread(s->limit));
    }
}

/* For a source whose line a survey left out. */
__attribute__((noinline)) static void load_line(bm_small s, int32_t source) {
    if (s.type == BIMATCH_FLOAT64)
        gather_line(&s, BIMATCH_FLOAT64, source);
    else if (s.type == BIMATCH_FLOAT32)
        gather_line(&s, BIMATCH_FLOAT32, source);
    else
        gather_line(&s, s.type, source);
    s.has_line[source] = true;
}

SPECIALISED bool load_type(bm_small s, bimatch_type type) {
    if (s.is_lazy)
        return survey(&s, type);
    ptrdiff_t size = (ptrdiff_t)bm_type_size(type);
    int32_t whole = s.target_stride == size ? s.targets - s.targets % LANES : 0;
    integer_vector safe = (integer_vector)spread(1);
    for (int32_t target = 0; target < s.width; target += LANES)
        *(real_vector *)(s.duals + target) = spread(INFINITY);
    for (int32_t first = 0; first < s.sources; first += ADJACENT_BAND) {
        int32_t end = BM_MIN(first + ADJACENT_BAND, s.sources);
        for (int32_t target = 0; target < whole; target += LANES)
            load_strip(&s, type, true, first, end, target, &safe);
    }
    for (int32_t target = whole; target < s.width; target += LANES)
        if (s.source_stride == size && s.sources >= LANES)
            load_transposed(&s, type, target, &safe);
        else
            load_strip(&s, type, false, 0, s.sources, target, &safe);
    return equal_bits((real_vector)safe, spread(0)) == 0;
}

static bool load(bm_small *s) {
    /* Where most targets stay free, few sources have a rival for their best one. */
    s->is_lazy = s->source_stride == (ptrdiff_t)bm_type_size(s->type) &&
                 s->sources >= BM_SMALL_PADDING && s->targets > SHORT_LINE &&
                 s->targets >= 3 * s->sources;
    if (s->type == BIMATCH_FLOAT64)
        return load_type(*s, BIMATCH_FLOAT64);
    if (s->type == BIMATCH_FLOAT32)
        return load_type(*s, BIMATCH_FLOAT32);
    return s->type == BIMATCH_INT64 ? load_type(*s, BIMATCH_INT64) : load_type(*s, BIMATCH_INT32);
}
