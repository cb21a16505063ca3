/* Template: tree_shortlist (see tree.h). */
typedef struct tree_walk {
    const bm_tree *tree;
    bm_tree_query query;
    found_cells found;
} tree_walk;

static inline real_vector greater(real_vector a, real_vector b) {
    return -lesser(-a, -b);
}

ALWAYS_INLINE real_vector costs_of_sums(const bm_tree *tree, real_vector sums) {
    if (tree->metric == BM_METRIC_COSINE)
        sums = 1 - sums;
    else if (tree->metric == BM_METRIC_EUCLIDEAN)
        sums = roots_of(sums);
    return sums * tree->factor;
}

static inline bm_metric kind_of_terms(bm_metric metric) {
    return metric == BM_METRIC_COSINE ? BM_METRIC_DOT : metric;
}

/* It takes the steps of a weight, each of which keeps order, so rounding cannot make it too high.
 */
static inline real_vector least_costs(const tree_walk *walk, const bm_tree_level *level,
                                      int64_t first) {
    const bm_tree *tree = walk->tree;
    bm_metric terms = kind_of_terms(tree->metric);
    bool wants_small_sum = (tree->factor > 0) != (tree->metric == BM_METRIC_COSINE);
    real_vector sums = {0};
    for (int64_t at = 0; at < (int64_t)tree->dimensions * BM_BLOCK; at += BM_BLOCK) {
        real_vector own = all_lanes(walk->query.origin[at]);
        real_vector low = *(const real_vector *)(level->corners[0] + first + at);
        real_vector high = *(const real_vector *)(level->corners[1] + first + at);
        if (!wants_small_sum)
            sums += greater(metric_terms(terms, own, low), metric_terms(terms, own, high));
        else if (terms == BM_METRIC_DOT)
            sums += lesser(own * low, own * high);
        else
            sums += metric_terms(terms, own, lesser(greater(own, low), high));
    }
    return costs_of_sums(tree, sums);
}

static inline double least_in_block(const double *values) {
    real_vector least = *(const real_vector *)values;
    for (int lane = LANES; lane < BM_BLOCK; lane += LANES)
        least = lesser(*(const real_vector *)(values + lane), least);
    return least_of(least);
}

/* These two return the block's least price. */
static double visit_points(tree_walk *walk, int32_t block) {
    const bm_tree *tree = walk->tree;
    found_cells *found = &walk->found;
    int32_t first = block * BM_BLOCK;
    const double *points = tree->points + (int64_t)first * tree->dimensions;
    const double *prices = walk->query.prices + first;
    double last_prices[BM_BLOCK];
    if (tree->count - first < BM_BLOCK) {
        for (int at = 0; at < BM_BLOCK; at++)
            last_prices[at] = at < tree->count - first ? prices[at] : INFINITY;
        prices = last_prices;
    }
    double values[BM_BLOCK];
    for (int lane = 0; lane < BM_BLOCK; lane += LANES) {
        real_vector sums = {0};
        for (int64_t at = 0; at < (int64_t)tree->dimensions * BM_BLOCK; at += BM_BLOCK)
            sums += metric_terms(kind_of_terms(tree->metric), all_lanes(walk->query.origin[at]),
                                 *(const real_vector *)(points + at + lane));
        *(real_vector *)(values + lane) =
            costs_of_sums(tree, sums) + *(const real_vector *)(prices + lane);
    }
    for (uint64_t bits = values_below(values, BM_BLOCK, found->threshold); bits != 0;
         bits &= bits - 1) {
        found->values[found->count] = values[__builtin_ctzll(bits)];
        found->places[found->count++] = first + __builtin_ctzll(bits);
    }
    if (found->count > BM_LISTED + BM_LISTED / 2)
        keep_best(found);
    return least_in_block(prices);
}

static double visit_boxes(tree_walk *walk, int height, int32_t block) {
    const bm_tree_level *level = &walk->tree->levels[height];
    int64_t first = (int64_t)block * BM_BLOCK;
    double *least_prices = level->least_prices + first;
    double bounds[BM_BLOCK];
    for (int lane = 0; lane < BM_BLOCK; lane += LANES)
        *(real_vector *)(bounds + lane) =
            least_costs(walk, level, first * walk->tree->dimensions + lane) +
            *(const real_vector *)(least_prices + lane);
    uint64_t left = values_below(bounds, BM_BLOCK, walk->found.threshold);
    /* The most promising box goes first, to bring the threshold down. */
    uint64_t next = left & ~values_above(bounds, BM_BLOCK, least_in_block(bounds));
    for (; next != 0; next = left &= values_below(bounds, BM_BLOCK, walk->found.threshold)) {
        int box = __builtin_ctzll(next);
        left ^= (uint64_t)1 << box;
        double least = height == 1 ? visit_points(walk, (int32_t)first + box)
                                   : visit_boxes(walk, height - 1, (int32_t)first + box);
        if (walk->query.notes_prices)
            least_prices[box] = least;
    }
    return least_in_block(least_prices);
}

static void tree_shortlist(const bm_tree *tree, const bm_tree_query *query, bm_shortlist *list) {
    tree_walk walk;
    found_cells *found = &walk.found;
    walk.tree = tree;
    walk.query = *query;
    found->count = 0;
    found->threshold = INFINITY;
    visit_boxes(&walk, tree->height, 0);
    keep_best(found);
    for (int slot = 0; slot < BM_LISTED; slot++) {
        int32_t place = list->places[slot] = slot < found->count ? found->places[slot] : 0;
        const double *point = tree->points +
                              (int64_t)(place - place % BM_BLOCK) * tree->dimensions +
                              place % BM_BLOCK;
        double sum = 0;
        for (int64_t at = 0; at < (int64_t)tree->dimensions * BM_BLOCK; at += BM_BLOCK)
            sum += bm_metric_term(tree->metric, query->origin[at], point[at]);
        list->costs[slot] =
            slot < found->count ? tree->factor * bm_metric_finish(tree->metric, sum) : INFINITY;
    }
    list->bound = found->threshold;
    list->spread = spread_of(found);
}
