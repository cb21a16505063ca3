/* Template: the table SMALL_KERNELS (see small.h). The including file defines, lane by lane,
 *
 *   lesser(a, b), greater(a, b)   a if a < b (a > b), and else b, so b if either is NaN
 *   where_less(a, b, x, y)        x if a < b, and else y
 *   equal_bits(a, b)              a bit for a == b
 *   swap_lanes(a, apart)          the lane whose number differs in the bit `apart`
 *   transpose(block)              exchanges lanes and vectors
 *   widen(floats)                 the same as doubles
 *
 * Sources first bid for targets, as in an auction with no increment, and shortest paths then match
 * those that are left. The key of a closed target is NaN, which no offer lowers and no minimum
 * sees. The padding has infinite duals. Short lines have their own copies of the code, in which
 * `width` is a constant and the keys stay in registers. */
#include "kernels/small_load.inc"

#include "kernels/small_gate.inc"

enum {
    NONE = -1,
    MOST_ROUNDS = 8
};

typedef struct nearest {
    int32_t target;
    bool is_free;
} nearest;

static inline real_vector least_everywhere(real_vector lanes) {
#pragma GCC unroll 3
    for (int apart = LANES / 2; apart > 0; apart /= 2)
        lanes = lesser(lanes, swap_lanes(lanes, apart));
    return lanes;
}

SPECIALISED uint64_t places_of(const real_vector *keys, int32_t count, real_vector key) {
    uint64_t bits = 0;
#pragma GCC unroll 16
    for (int32_t at = 0; at < count / LANES; at++)
        bits |= (uint64_t)equal_bits(keys[at], key) << (at * LANES);
    return bits;
}

/* The first free target that has this key, or else the first of all. There must be one. */
SPECIALISED nearest find_key(const bm_small *s, int32_t width, const real_vector *keys,
                             real_vector key) {
    int32_t first = INT32_MAX;
    for (int32_t base = 0; base < width; base += BM_SMALL_WORD) {
        const real_vector *word = keys + base / LANES;
        uint64_t bits = width - base >= BM_SMALL_WORD ? places_of(word, BM_SMALL_WORD, key)
                                                      : places_of(word, width - base, key);
        uint64_t free_bits = bits & s->free_targets[base / BM_SMALL_WORD];
        if (free_bits)
            return (nearest){base + __builtin_ctzll(free_bits), true};
        if (width <= BM_SMALL_WORD)
            return (nearest){__builtin_ctzll(bits), false};
        /* Without a branch, which would be a guess at where the key is. */
        int32_t place = (base + __builtin_ctzll(bits | 1ULL << 63)) | (INT32_MAX & -(bits == 0));
        first = BM_MIN(first, place);
    }
    return (nearest){first, false};
}

static inline void take_target(const bm_small *s, int32_t target) {
    s->free_targets[(uint32_t)target / BM_SMALL_WORD] &=
        ~(1ULL << (uint32_t)target % BM_SMALL_WORD);
}

static inline void pair_up(const bm_small *s, int32_t source, int32_t target, double level) {
    s->levels[source] = level;
    s->source_of[target] = source;
    s->target_of[source] = target;
    take_target(s, target);
}

SPECIALISED const real_vector *line_of(const bm_small *s, int32_t width, int32_t source) {
    if (width > SHORT_LINE && s->is_lazy && !s->has_line[source])
        load_line(*s, source);
    return (const real_vector *)(s->costs + (ptrdiff_t)source * width);
}

/* The two least keys in each lane. */
typedef struct two_least {
    real_vector first, second;
} two_least;

static inline two_least merge(two_least a, two_least b) {
    return (two_least){lesser(a.first, b.first),
                       lesser(greater(a.first, b.first), lesser(a.second, b.second))};
}

/* Sets the keys to a source's costs plus the duals, and returns the two least in every lane. */
SPECIALISED two_least price_line(const bm_small *s, int32_t width, real_vector *keys,
                                 int32_t source) {
    const real_vector *costs = line_of(s, width, source);
    const real_vector *duals = (const real_vector *)s->duals;
    keys[0] = costs[0] + duals[0];
    two_least best = {keys[0], spread(INFINITY)};
#pragma GCC unroll 8
    for (int32_t at = 1; at < width / LANES; at++) {
        real_vector key = keys[at] = costs[at] + duals[at];
        best = (two_least){lesser(key, best.first), lesser(greater(key, best.first), best.second)};
    }
#pragma GCC unroll 3
    for (int apart = LANES / 2; apart > 0; apart /= 2)
        best =
            merge(best, (two_least){swap_lanes(best.first, apart), swap_lanes(best.second, apart)});
    return best;
}

/* A source takes its best target, and raises that dual until its second best is as good. Returns
 * the source that this leaves free: the former partner, NONE, or itself if it can raise nothing. */
SPECIALISED int32_t bid(const bm_small *s, int32_t width, real_vector *keys, int32_t source) {
    two_least best = price_line(s, width, keys, source);
    double least = best.first[0];
    double level = best.second[0] < s->bound ? best.second[0] : least;
    if (!(least < s->bound))
        return source;
    nearest found = find_key(s, width, keys, best.first);
    if (!found.is_free && level == least)
        return source;
    int32_t outbid = s->source_of[found.target];
    s->duals[found.target] += level - least;
    pair_up(s, source, found.target, level);
    return outbid;
}

/* Gives each source the target that the survey found, if it is free. Returns how many are left. */
SPECIALISED int32_t take_cheapest(bm_small *s) {
    int32_t waiting = 0;
    for (int32_t source = 0; source < s->sources; source++) {
        int32_t target = (int32_t)s->via[source];
        double cost = s->costs[(ptrdiff_t)source * s->width + target] = s->levels[source];
        if (s->source_of[target] == NONE && cost < s->bound)
            pair_up(s, source, target, cost);
        else
            s->waiting[waiting++] = source;
    }
    s->scans += s->sources;
    return waiting;
}

/* Rounds of bids, whose number is bounded because a bid may gain next to nothing. Returns how
 * many sources still wait. */
SPECIALISED int32_t hold_auction(bm_small *s, int32_t width, real_vector *keys) {
    int32_t waiting = width > SHORT_LINE && s->is_lazy ? take_cheapest(s) : s->sources;
    int32_t rounds = BM_MIN(2 + width / 32, MOST_ROUNDS);
    for (int32_t round = 0; round < rounds; round++) {
        int32_t bidders = waiting;
        s->scans += bidders;
        waiting = 0;
        for (int32_t at = 0; at < bidders; at++) {
            int32_t left = bid(s, width, keys, s->waiting[at]);
            s->waiting[waiting] = left;
            waiting += left != NONE;
        }
    }
    return waiting;
}

/* Offers each target its cost plus its dual plus `offset`. Returns the least key in every lane. */
SPECIALISED real_vector relax(const bm_small *s, int32_t width, real_vector *keys, int32_t source,
                              real_vector offset) {
    const real_vector *costs = line_of(s, width, source);
    const real_vector *duals = (const real_vector *)s->duals;
    integer_vector *via = (integer_vector *)s->via;
    /* Two minima halve the chain of dependent steps. */
    real_vector least = spread(INFINITY);
    real_vector other = least;
#pragma GCC unroll 8
    for (int32_t at = 0; at < width / LANES; at++) {
        real_vector offers = (costs[at] + duals[at]) + offset;
        real_vector old = keys[at];
        via[at] = where_less(offers, old, (integer_vector){0} + source, via[at]);
        real_vector key = keys[at] = lesser(offers, old);
        real_vector lowered = lesser(key, other);
        other = least;
        least = lowered;
    }
    return least_everywhere(width == LANES ? least : lesser(least, other));
}

/* A load of a whole vector would stall behind the store of one lane. */
SPECIALISED void close_key(int32_t width, real_vector *keys, int32_t target) {
    static const int64_t ONE_NAN[2 * SHORT_LINE] = {[SHORT_LINE] = -1};
    int32_t first = width <= SHORT_LINE ? 0 : target / LANES;
    int32_t count = width <= SHORT_LINE ? width / LANES : 1;
    const integer_vector *nan =
        (const integer_vector *)(ONE_NAN + SHORT_LINE - (target - first * LANES));
#pragma GCC unroll 16
    for (int32_t at = 0; at < count; at++)
        keys[first + at] = (real_vector)((integer_vector)keys[first + at] | nan[at]);
}

static inline void raise_tree(const bm_small *s, int32_t closed, double distance) {
    for (int32_t at = 0; at < closed; at++) {
        double rise = distance - s->distances[at];
        s->duals[s->closed[at]] += rise;
        s->levels[s->source_of[s->closed[at]]] += rise;
    }
}

static inline void augment(const bm_small *s, int32_t root, int32_t target) {
    take_target(s, target);
    for (int32_t source = NONE; source != root;) {
        source = (int32_t)s->via[target];
        int32_t previous = s->target_of[source];
        s->target_of[source] = target;
        s->source_of[target] = source;
        target = previous;
    }
}

/* Dijkstra's search from a free source. */
SPECIALISED bool match_source(bm_small *s, int32_t width, real_vector *keys, int32_t root) {
#pragma GCC unroll 16
    for (int32_t at = 0; at < width / LANES; at++)
        keys[at] = spread(INFINITY);
    real_vector offset = {0};
    for (int32_t source = root, closed = 0;; closed++) {
        real_vector distance = relax(s, width, keys, source, offset);
        if (!(distance[0] < s->bound))
            return false;
        nearest found = find_key(s, width, keys, distance);
        if (found.is_free) {
            raise_tree(s, closed, distance[0]);
            s->levels[root] = distance[0];
            augment(s, root, found.target);
            s->scans += closed + 1;
            return true;
        }
        close_key(width, keys, found.target);
        s->closed[closed] = found.target;
        s->distances[closed] = distance[0];
        source = s->source_of[found.target];
        offset = distance - s->levels[source];
    }
}

/* Whether the duals may start from minus each target's least cost. That needs every target to get
 * a partner, and it lengthens the searches if many get theirs at the limit. */
static inline bool reduction_pays(const bm_small *s) {
    if (s->sources != s->targets)
        return false;
    real_vector lowest = spread(INFINITY);
    real_vector highest = -lowest;
    for (int32_t target = 0; target < s->width; target += LANES) {
        lowest = lesser(lowest, *(const real_vector *)(s->duals + target));
        highest = greater(highest, *(const real_vector *)(s->duals + target));
    }
    double low = least_everywhere(lowest)[0];
    double high = -least_everywhere(-highest)[0];
    return high < s->bound && s->limit - low > 3 * (high - low);
}

SPECIALISED void start(const bm_small *s, int32_t width, bool reduces) {
    for (int32_t target = 0; target < width; target += LANES) {
        real_vector *duals = (real_vector *)(s->duals + target);
        *duals = reduces ? -*duals : spread(0);
    }
    /* The padding is at the end of the last vectors. */
    static const double PADDING[2 * BM_SMALL_PADDING] = {
        [BM_SMALL_PADDING] = INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};
    for (int32_t at = 0; at < BM_SMALL_PADDING; at += LANES)
        *(real_vector *)(s->duals + width - BM_SMALL_PADDING + at) +=
            *(const real_vector *)(PADDING + (width - s->targets + at));
    for (int32_t target = 0; target < width; target++)
        s->source_of[target] = NONE;
    for (int32_t source = 0; source < width; source++)
        s->waiting[source] = source;
    for (int32_t base = 0; base < width; base += BM_SMALL_WORD)
        s->free_targets[base / BM_SMALL_WORD] = UINT64_MAX;
}

SPECIALISED bool match_width(bm_small *small, int32_t width, real_vector *keys, bool eagerly) {
    bm_small s = *small; /* a copy, which no store through a vector can change */
    start(&s, width, eagerly && reduction_pays(&s));
    int32_t waiting = eagerly ? hold_auction(&s, width, keys) : s.sources;
    bool matched = true;
    for (int32_t at = 0; matched && at < waiting; at++)
        matched = match_source(&s, width, keys, s.waiting[at]);
    small->scans = s.scans;
    return matched;
}

SPECIALISED bool match_short(bm_small *s, int32_t width, bool eagerly) {
    real_vector keys[SHORT_LINE / LANES];
    return match_width(s, width, keys, eagerly);
}

static bool match(bm_small *s, bool eagerly) {
    if (s->width > SHORT_LINE)
        return match_width(s, s->width, (real_vector *)s->keys, eagerly);
    if (s->width <= 16)
        return s->width == 8 ? match_short(s, 8, eagerly) : match_short(s, 16, eagerly);
    return s->width == 24 ? match_short(s, 24, eagerly) : match_short(s, 32, eagerly);
}

const bm_small_kernels SMALL_KERNELS = {load, match, list_passing};
