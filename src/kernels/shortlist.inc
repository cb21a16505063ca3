/* Template: shortlist and favourite (see shortlist.h).
 *
 * The pass over the line has no branch, so that it runs at the speed of memory. It keeps only the
 * minimum of each strand: the 8 cells of a group of 64 that are 8 apart. The strands' minima give a
 * threshold that a few more than BM_LISTED cells are below, and say which strands to look in. */

enum {
    STRANDS = 8, /* in a group */
    GROUP_CELLS = 64,
    BUNDLES = 2 * BM_LISTED, /* of strands, whose minima give the threshold */
    BUNDLES_BELOW = BM_LISTED - 1,
    MOST_FOUND = 64,
    BYTES_AHEAD = 4096,
    BYTES_PER_STRAND = 512
};

#define ALWAYS_INLINE __attribute__((always_inline)) static inline

static inline real_vector all_lanes(double value) {
    return value - (real_vector){0};
}

/* An integer below 2^51 becomes a double by an addition, which every instruction set has. `flaws`
 * collects the bits that say one is larger. */
ALWAYS_INLINE real_vector cells_at(const void *cells, bimatch_type type, int64_t at,
                                   integer_vector *flaws) {
    if (type == BIMATCH_FLOAT64)
        return *(const real_vector *)((const double *)cells + at);
    if (type == BIMATCH_FLOAT32)
        return __builtin_convertvector(*(const real_half_vector *)((const float *)cells + at),
                                       real_vector);
    if (type == BIMATCH_INT32)
        return __builtin_convertvector(*(const integer_half_vector *)((const int32_t *)cells + at),
                                       real_vector);
    integer_vector whole = *(const integer_vector *)((const int64_t *)cells + at);
    wrapping_vector biased = (wrapping_vector)whole + ((uint64_t)1 << 51);
    *flaws |= (integer_vector)(biased >> 52);
    return (real_vector)(biased | 0x4330000000000000U) - 0x1.8p52;
}

ALWAYS_INLINE double cost_at(const bm_line *line, bimatch_type type, int64_t at) {
    return line->factor *
           bm_load_real(type, (const char *)line->cells + (size_t)at * bm_type_size(type));
}

ALWAYS_INLINE bool find_last_minima(const bm_line *line, bimatch_type type, int64_t first,
                                    double *minima) {
    bool is_sound = true;
    for (int strand = 0; strand < STRANDS; strand++)
        minima[strand] = INFINITY;
    for (int64_t at = first; at < line->count; at++) {
        double cost = cost_at(line, type, at);
        is_sound &= bm_type_is_integer(type) ? fabs(cost) < 0x1p51 : cost > -INFINITY;
        minima[at % STRANDS] = BM_MIN(cost + line->prices[at], minima[at % STRANDS]);
    }
    return is_sound;
}

static inline void prefetch_bytes(const void *cells, size_t first, size_t count) {
    for (size_t byte = 0; byte < count; byte += 64)
        __builtin_prefetch((const char *)cells + first + byte, 0, 2); /* into the second cache */
}

ALWAYS_INLINE bool find_minima(const bm_line *line, bimatch_type type, bool negates,
                               double *restrict minima) {
    const char *cells = line->cells;
    const double *prices = line->prices;
    size_t size = bm_type_size(type);
    integer_vector flaws = {0};
    real_vector total = {0}; /* shows NaN and the infinity that attracts, or else overflow */
    int64_t whole = line->count - line->count % GROUP_CELLS;
    for (int64_t group = 0; group < whole; group += GROUP_CELLS, minima += STRANDS) {
        if ((size_t)(group + GROUP_CELLS) * size + BYTES_AHEAD <= line->readable_bytes)
            prefetch_bytes(cells, (size_t)group * size + BYTES_AHEAD, GROUP_CELLS * size);
        for (int strand = 0; strand < STRANDS; strand += LANES) {
            real_vector least[2] = {{0}, {0}};
            real_vector sums[2] = {{0}, {0}};
            for (int step = 0; step < STRANDS; step++) {
                int64_t at = group + strand + STRANDS * step;
                real_vector cell = cells_at(cells, type, at, &flaws);
                real_vector price = *(const real_vector *)(prices + at);
                real_vector value = negates ? price - cell : price + cell;
                if (step >= 2) {
                    cell += sums[step % 2];
                    value = lesser(value, least[step % 2]);
                }
                sums[step % 2] = cell;
                least[step % 2] = value;
            }
            if (!bm_type_is_integer(type))
                total += sums[0] + sums[1];
            *(real_vector *)(minima + strand) = lesser(least[0], least[1]);
        }
    }
    bool is_sound = lane_bits(flaws != 0) == 0 &&
                    bits_below(all_lanes(-INFINITY), negates ? -total : total) == (1U << LANES) - 1;
    return find_last_minima(line, type, whole, minima) && is_sound;
}

/* One bit for each of `count` values, a multiple of LANES up to 64. */
static inline uint64_t values_below(const double *values, int count, double limit) {
    uint64_t bits = 0;
    for (int at = 0; at < count; at += LANES)
        bits |= (uint64_t)bits_below(*(const real_vector *)(values + at), all_lanes(limit)) << at;
    return bits;
}

static inline uint64_t values_above(const double *values, int count, double limit) {
    uint64_t bits = 0;
    for (int at = 0; at < count; at += LANES)
        bits |= (uint64_t)bits_below(all_lanes(limit), *(const real_vector *)(values + at)) << at;
    return bits;
}

/* `count` is a multiple of BUNDLES. */
static double find_threshold(const double *minima, int count) {
    double bundles[BUNDLES];
    for (int lane = 0; lane < BUNDLES; lane += LANES) {
        real_vector least = *(const real_vector *)(minima + lane);
        for (int at = BUNDLES + lane; at < count; at += BUNDLES)
            least = lesser(*(const real_vector *)(minima + at), least);
        *(real_vector *)(bundles + lane) = least;
    }
    /* The greatest bundle that fewer than BUNDLES_BELOW others are below. */
    real_vector negated = all_lanes(INFINITY);
    for (int lane = 0; lane < BUNDLES; lane += LANES) {
        real_vector own = *(const real_vector *)(bundles + lane);
        integer_vector below = {0};
        for (int other = 0; other < BUNDLES; other++)
            below -= all_lanes(bundles[other]) < own;
        negated = lesser(real_blend(below < BUNDLES_BELOW, -own, negated), negated);
    }
    return -least_of(negated);
}

typedef struct found_cells {
    double threshold;
    int count;
    double values[MOST_FOUND + 2 * LANES];
    int32_t places[MOST_FOUND];
} found_cells;

/* Sorts them, and lowers the threshold so that at most BM_LISTED remain. The first of equal values
 * has their common rank, and the others follow it. */
static void keep_best(found_cells *found) {
    int count = found->count;
    int64_t ranks[MOST_FOUND + 2 * LANES];
    for (int at = count; at < count + 2 * LANES; at += LANES)
        *(real_vector *)(found->values + at) = all_lanes(INFINITY);
    for (int at = 0; at < count; at += 2 * LANES) {
        const real_vector *own = (const real_vector *)(found->values + at);
        integer_vector below[2] = {{0}, {0}};
        for (int other = 0; other < count; other++)
            for (int half = 0; half < 2; half++)
                below[half] -= all_lanes(found->values[other]) < own[half];
        memcpy(ranks + at, below, sizeof below);
    }
    double values[MOST_FOUND];
    int32_t places[MOST_FOUND];
    uint64_t taken = 0;
    for (int at = 0; at < count; at++) {
        int rank = (int)ranks[at] + __builtin_ctzll(~(taken >> ranks[at]));
        taken |= (uint64_t)1 << rank;
        values[rank] = found->values[at];
        places[rank] = found->places[at];
    }
    found->threshold = count > BM_LISTED ? values[BM_LISTED] : found->threshold;
    found->count = BM_MIN(count, BM_LISTED);
    memcpy(found->values, values, BM_LISTED * sizeof *values);
    memcpy(found->places, places, BM_LISTED * sizeof *places);
}

static inline int32_t strand_start(int strand) {
    return strand / STRANDS * GROUP_CELLS + strand % STRANDS;
}

ALWAYS_INLINE void search_strand(const bm_line *line, bimatch_type type, int strand,
                                 found_cells *found) {
    int count = found->count;
    double threshold = found->threshold;
    int32_t start = strand_start(strand);
    int32_t end = BM_MIN(start + GROUP_CELLS, line->count);
    for (int32_t at = start; at < end; at += STRANDS) {
        double value = cost_at(line, type, at) + line->prices[at];
        found->values[count] = value;
        found->places[count] = at;
        count += value < threshold;
    }
    found->count = count;
    if (count >= MOST_FOUND - STRANDS)
        keep_best(found);
}

ALWAYS_INLINE double value_at(const bm_line *line, bimatch_type type, int32_t place) {
    return cost_at(line, type, place) + line->prices[place];
}

/* Fills the list with cells at the threshold, one from a strand. Where they are many, each line
 * takes different ones, or the lists would all crowd on the same few. */
ALWAYS_INLINE void add_ties(const bm_line *line, bimatch_type type, const double *minima, int words,
                            found_cells *found) {
    uint32_t salt = (uint32_t)line->first_tie * 0x9E3779B1U;
    int turn = (int)(salt >> 8 & 63);
    int word = (int)((uint64_t)salt * (uint64_t)words >> 32);
    for (int visited = 0; visited < words && found->count < BM_LISTED; visited++) {
        const double *strands = minima + (int64_t)64 * word;
        uint64_t tied = ~(values_below(strands, 64, found->threshold) |
                          values_above(strands, 64, found->threshold));
        tied = tied >> turn | tied << (-turn & 63);
        for (; tied != 0 && found->count < BM_LISTED; tied &= tied - 1) {
            int32_t start = strand_start(64 * word + ((__builtin_ctzll(tied) + turn) & 63));
            unsigned matches = 0;
            for (int step = 0; step < STRANDS; step++) {
                int32_t at = start + STRANDS * step;
                matches |=
                    (unsigned)(at < line->count && value_at(line, type, at) == found->threshold)
                    << step;
            }
            salt = salt * 1664525U + 1013904223U;
            int skip = (int)(salt >> 29);
            int step = (__builtin_ctz((matches | matches << STRANDS) >> skip) + skip) % STRANDS;
            found->values[found->count] = found->threshold;
            found->places[found->count++] = start + STRANDS * step;
        }
        word = word + 1 < words ? word + 1 : 0;
    }
}

/* So that a constant matrix gives the identity. */
ALWAYS_INLINE void favour_first_tie(const bm_line *line, bimatch_type type, found_cells *found) {
    if (found->count < 2 || found->values[1] != found->values[0] ||
        value_at(line, type, line->first_tie) != found->values[0])
        return;
    for (int slot = 1; slot < found->count; slot++)
        if (found->places[slot] == line->first_tie)
            found->places[slot] = found->places[0];
    found->places[0] = line->first_tie;
}

/* A few good cells may be followed by stand-ins for missing edges, which are not to count. */
static inline double spread_of(const found_cells *found) {
    double whole = found->count > 0 ? found->values[found->count - 1] - found->values[0] : 0;
    double head = found->count > 2 ? found->values[2] - found->values[0] : 0;
    return head > 0 && whole > 0x1p12 * head ? BM_LISTED * head : whole;
}

ALWAYS_INLINE bool shortlist_of_type(const bm_line *line, bimatch_type type, double *minima,
                                     bm_shortlist *list) {
    if (!(line->factor < 0 ? find_minima(line, type, true, minima)
                           : find_minima(line, type, false, minima)))
        return false;
    int strands = (line->count / GROUP_CELLS + 1) * STRANDS;
    int words = (strands + 63) / 64;
    for (int at = strands; at < 64 * words; at++)
        minima[at] = INFINITY;
    found_cells found;
    found.count = 0;
    found.threshold = find_threshold(minima, (strands + BUNDLES - 1) / BUNDLES * BUNDLES);
    size_t ahead = (size_t)line->count * bm_type_size(type) + BYTES_AHEAD;
    for (int word = 0; word < words; word++)
        for (uint64_t bits = values_below(minima + (int64_t)64 * word, 64, found.threshold);
             bits != 0; bits &= bits - 1, ahead += BYTES_PER_STRAND) {
            if (ahead + BYTES_PER_STRAND <= line->readable_bytes) /* memory would idle otherwise */
                prefetch_bytes(line->cells, ahead, BYTES_PER_STRAND);
            search_strand(line, type, 64 * word + __builtin_ctzll(bits), &found);
        }
    keep_best(&found);
    if (found.count < BM_LISTED && found.threshold < INFINITY)
        add_ties(line, type, minima, words, &found);
    favour_first_tie(line, type, &found);
    for (int slot = 0; slot < BM_LISTED; slot++) {
        list->places[slot] = slot < found.count ? found.places[slot] : 0;
        list->costs[slot] = slot < found.count ? cost_at(line, type, found.places[slot]) : INFINITY;
    }
    list->bound = found.threshold;
    list->spread = spread_of(&found);
    return true;
}

static bool shortlist(const bm_line *line, void *scratch, bm_shortlist *list) {
    const bm_line own = *line; /* which no store can alias */
    switch (own.type) {
    case BIMATCH_FLOAT64:
        return shortlist_of_type(&own, BIMATCH_FLOAT64, scratch, list);
    case BIMATCH_FLOAT32:
        return shortlist_of_type(&own, BIMATCH_FLOAT32, scratch, list);
    case BIMATCH_INT64:
        return shortlist_of_type(&own, BIMATCH_INT64, scratch, list);
    default:
        return shortlist_of_type(&own, BIMATCH_INT32, scratch, list);
    }
}

static bm_favourite favourite(const bm_shortlist *list, const double *prices) {
    real_vector values[BM_LISTED / LANES];
    real_vector least = all_lanes(INFINITY);
    for (int at = 0; at < BM_LISTED; at += LANES) {
        values[at / LANES] =
            *(const real_vector *)(list->costs + at) + gather(prices, list->places + at);
        least = lesser(values[at / LANES], least);
    }
    double best = least_of(least);
    uint64_t worse = 0;
    real_vector others = all_lanes(INFINITY);
    for (int at = 0; at < BM_LISTED; at += LANES) {
        real_vector own = values[at / LANES];
        worse |= (uint64_t)bits_below(all_lanes(best), own) << at;
        others = lesser(real_blend(all_lanes(best) < own, own, others), others);
    }
    bool is_tied = __builtin_popcountll(worse) < BM_LISTED - 1;
    return (bm_favourite){best, is_tied ? best : least_of(others), __builtin_ctzll(~worse)};
}
