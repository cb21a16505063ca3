/* Template: cheap_arcs (see arcs.h). It follows shortlist.inc.
 *
 * One pass deals the values into hands and keeps the least of each. Those give a threshold that a
 * few more arcs than are wanted meet, and a second pass picks them out. */

enum {
    HANDS = BM_ARC_PADDING,
    HAND_VECTORS = HANDS / LANES,
    ARCS_IN_A_WORD = 64
};

ALWAYS_INLINE real_vector arc_values(const bm_arc_scan *scan, bool are_integers, int64_t at) {
    const void *cells = (const int64_t *)scan->weights + at;
    real_vector weights = are_integers
                              ? __builtin_convertvector(*(const integer_vector *)cells, real_vector)
                              : *(const real_vector *)cells;
    return weights * scan->factor + gather(scan->prices, scan->columns + at);
}

/* The last vector overlaps the one before it, so it is read before any value is written. */
ALWAYS_INLINE void deal_arcs(const bm_arc_scan *shared, bool are_integers, real_vector *minima) {
    const bm_arc_scan scan = *shared;
    const real_vector last = arc_values(&scan, are_integers, scan.count - LANES);
    for (int64_t at = 0; at + LANES < scan.count; at += LANES)
        *(real_vector *)(scan.values + at) = arc_values(&scan, are_integers, at);
    *(real_vector *)(scan.values + scan.count - LANES) = last;
    for (int64_t part = 0; part < HAND_VECTORS; part++) {
        minima[part] = all_lanes(INFINITY);
        *(real_vector *)(scan.values + scan.count + part * LANES) = minima[part];
    }
    for (int64_t at = 0; at < scan.count; at += HANDS)
        for (int64_t part = 0; part < HAND_VECTORS; part++)
            minima[part] =
                lesser(minima[part], *(const real_vector *)(scan.values + at + part * LANES));
}

/* The least of the minima that BM_CHEAP_ARCS of them do not exceed. */
static inline double arc_threshold(const real_vector *minima) {
    integer_vector ranks[HAND_VECTORS] = {{0}};
    for (int hand = 0; hand < HANDS; hand++)
        for (int part = 0; part < HAND_VECTORS; part++)
            ranks[part] -= all_lanes(minima[hand / LANES][hand % LANES]) <= minima[part];
    real_vector least = all_lanes(INFINITY);
    for (int part = 0; part < HAND_VECTORS; part++)
        least =
            lesser(least, (real_vector)blend(ranks[part] >= BM_CHEAP_ARCS,
                                             (integer_vector)minima[part], (integer_vector)least));
    return least_of(least);
}

static int64_t cheap_arcs(const bm_arc_scan *scan, int32_t *entries) {
    real_vector minima[HAND_VECTORS];
    if (scan->are_integers)
        deal_arcs(scan, true, minima);
    else
        deal_arcs(scan, false, minima);
    const real_vector threshold = all_lanes(arc_threshold(minima));
    int64_t found = 0;
    for (int64_t first = 0; first < scan->count; first += ARCS_IN_A_WORD) {
        const int64_t count = BM_MIN(scan->count - first, ARCS_IN_A_WORD);
        uint64_t dear = 0;
        for (int64_t at = 0; at < count; at += LANES)
            dear |= (uint64_t)bits_below(threshold, *(real_vector *)(scan->values + first + at))
                    << at;
        for (uint64_t cheap = ~dear & UINT64_MAX >> (ARCS_IN_A_WORD - count); cheap;
             cheap &= cheap - 1)
            entries[found++] = (int32_t)(first + __builtin_ctzll(cheap));
    }
    return found;
}
