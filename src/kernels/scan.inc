/* Template: relax, least and collect (see kernels.h) for keys of type VALUE. */
#define VECTOR TYPED(vector)

static inline VECTOR TYPED(blend)(integer_vector mask, VECTOR chosen, VECTOR otherwise) {
    return (VECTOR)blend(mask, (integer_vector)chosen, (integer_vector)otherwise);
}

static inline VECTOR TYPED(lesser_open)(VECTOR least, VECTOR keys) {
    VECTOR open = TYPED(blend)(keys == LOWEST, (VECTOR){0} + HIGHEST, keys);
    return TYPED(blend)(open < least, open, least);
}

/* By halves, because a short line spends most of its time waiting for this. */
static inline VALUE TYPED(least_lane)(VECTOR lanes) {
    VALUE least[LANES];
    memcpy(least, &lanes, sizeof least);
#pragma GCC unroll 3
    for (int half = LANES / 2; half > 0; half /= 2)
        for (int lane = 0; lane < half; lane++)
            least[lane] = BM_MIN(least[lane], least[lane + half]);
    return least[0];
}

/* Returns the new keys. */
static inline VECTOR TYPED(relax_vector)(const SCAN *scan, const void *cells, bool half,
                                         int64_t at) {
    VECTOR loaded = half
                        ? __builtin_convertvector(
                              *(const TYPED(half_vector) *)((const HALF_VALUE *)cells + at), VECTOR)
                        : *(const VECTOR *)((const VALUE *)cells + at);
    VECTOR offers = TYPED(offers)(scan, loaded, *(const VECTOR *)(scan->duals + at));
    VECTOR *keys = (VECTOR *)(scan->keys + at);
    integer_vector *via = (integer_vector *)(scan->via + at);
    integer_vector better = offers < *keys;
    if (LANES == 2 && lane_bits(better) == 0) /* narrow vectors mostly gain nothing */
        return *keys;
    VECTOR lowered = TYPED(blend)(better, offers, *keys);
    *keys = lowered;
    *via = blend(better, (integer_vector){0} + scan->tag, *via);
    return lowered;
}

/* For a line shorter than a vector. */
static VALUE TYPED(relax_singly)(const SCAN *scan, const void *cells, bool half) {
    VALUE least = HIGHEST;
    for (int64_t at = 0; at < scan->count; at++) {
        VALUE cell = half ? ((const HALF_VALUE *)cells)[at] : ((const VALUE *)cells)[at];
        VALUE offer = TYPED(offers)(scan, (VECTOR){cell}, (VECTOR){scan->duals[at]})[0];
        if (offer < scan->keys[at]) {
            scan->keys[at] = offer;
            scan->via[at] = scan->tag;
        }
        if (scan->keys[at] != LOWEST)
            least = BM_MIN(least, scan->keys[at]);
    }
    return least;
}

__attribute__((always_inline)) static inline VALUE TYPED(relax_line)(SCAN scan, const void *cells,
                                                                     bool half) {
    /* Two minima halve the chain of dependent steps. */
    VECTOR even = (VECTOR){0} + HIGHEST;
    VECTOR odd = even;
    int64_t last = scan.count - LANES;
    int64_t at = 0;
    for (; at + LANES <= last; at += (int64_t)2 * LANES) {
        prefetch_ahead(cells, half, at, last);
        prefetch_ahead(cells, half, at + LANES, last);
        even = TYPED(lesser_open)(even, TYPED(relax_vector)(&scan, cells, half, at));
        odd = TYPED(lesser_open)(odd, TYPED(relax_vector)(&scan, cells, half, at + LANES));
    }
    /* Relaxing a cell twice changes nothing, so the last vector may overlap the one before. */
    for (; at < scan.count; at += LANES)
        even = TYPED(lesser_open)(even, TYPED(relax_vector)(&scan, cells, half, BM_MIN(at, last)));
    return TYPED(least_lane)(TYPED(lesser_open)(even, odd));
}

static VALUE TYPED(relax)(const SCAN *scan, const void *cells, bool half) {
    if (scan->count < LANES)
        return TYPED(relax_singly)(scan, cells, half);
    return half ? TYPED(relax_line)(*scan, cells, true) : TYPED(relax_line)(*scan, cells, false);
}

static VALUE TYPED(least)(const VALUE *keys, int64_t count) {
    VECTOR lanes = (VECTOR){0} + HIGHEST;
    int64_t at = 0;
    for (; at + LANES <= count; at += LANES)
        lanes = TYPED(lesser_open)(lanes, *(const VECTOR *)(keys + at));
    VALUE least = TYPED(least_lane)(lanes);
    for (; at < count; at++)
        if (keys[at] != LOWEST)
            least = BM_MIN(least, keys[at]);
    return least;
}

static int32_t TYPED(collect)(const VALUE *keys, int64_t count, VALUE key, int32_t *places) {
    enum {
        GROUP = 4 * LANES /* keys for each branch */
    };
    int32_t found = 0;
    int32_t at = 0;
    for (; at + GROUP <= count; at += GROUP) {
        unsigned bits = 0;
        for (int lane = 0; lane < GROUP; lane += LANES)
            bits |= lane_bits(*(const VECTOR *)(keys + at + lane) == key) << lane;
        for (; bits != 0; bits &= bits - 1)
            places[found++] = at + __builtin_ctz(bits);
    }
    for (; at + LANES <= count; at += LANES)
        for (unsigned bits = lane_bits(*(const VECTOR *)(keys + at) == key); bits; bits &= bits - 1)
            places[found++] = at + __builtin_ctz(bits);
    for (; at < count; at++) {
        places[found] = at;
        found += keys[at] == key;
    }
    return found;
}

#undef VECTOR
#undef TYPED
#undef VALUE
#undef HALF_VALUE
#undef SCAN
#undef HIGHEST
#undef LOWEST
