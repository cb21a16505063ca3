/* Template: tree_shortlist (see tree.h). */
typedef struct tree_walk {
    const bm_tree *tree;
    bm_tree_query query;
    found_cells found;
} tree_walk;

static inline double least_in_block(const double *values) {
    real_vector least = *(const real_vector *)values;
    for (int lane = LANES; lane < BM_BLOCK; lane += LANES)
        least = lesser(*(const real_vector *)(values + lane), least);
    return least_of(least);
}

/* Raises the bounds of a box to what the prices and planes of its block allow. */
static void note_block(const bm_tree *tree, int height, int32_t box, const double *least_prices,
                       const double *heights) {
    const bm_tree_level *level = &tree->levels[height];
    level->least_prices[box] = least_in_block(least_prices);
    real_vector least = all_lanes(INFINITY);
    for (int lane = 0; lane < BM_BLOCK; lane += LANES)
        least = lesser(heights_allowed(tree, level, box, height > 1 ? level - 1 : NULL,
                                       (int64_t)box * BM_BLOCK * tree->dimensions + lane,
                                       vector_at(heights + lane)),
                       least);
    level->heights[box] = BM_MAX(least_of(least), level->heights[box]);
}

static void visit_points(tree_walk *walk, int32_t block) {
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
    if (walk->query.notes_prices)
        note_block(tree, 1, block, prices, prices);
}

static void visit_boxes(tree_walk *walk, int height, int32_t block) {
    const bm_tree *tree = walk->tree;
    const bm_tree_level *level = &tree->levels[height];
    const double *origin = walk->query.origin;
    int64_t first = (int64_t)block * BM_BLOCK;
    double bounds[BM_BLOCK];
    for (int lane = 0; lane < BM_BLOCK; lane += LANES) {
        int64_t offset = first * tree->dimensions + lane;
        real_vector bound = least_costs(tree, origin, level, offset) +
                            vector_at(level->least_prices + first + lane);
        if (has_tangents(tree) && bits_below(bound, all_lanes(walk->found.threshold)) != 0)
            bound = greater(
                least_values(tree, origin, level, offset, vector_at(level->heights + first + lane)),
                bound);
        *(real_vector *)(bounds + lane) = bound;
    }
    uint64_t left = values_below(bounds, BM_BLOCK, walk->found.threshold);
    /* The most promising box goes first, to bring the threshold down. */
    uint64_t next = left & ~values_above(bounds, BM_BLOCK, least_in_block(bounds));
    for (; next != 0; next = left &= values_below(bounds, BM_BLOCK, walk->found.threshold)) {
        int box = __builtin_ctzll(next);
        left ^= (uint64_t)1 << box;
        if (height == 1)
            visit_points(walk, (int32_t)first + box);
        else
            visit_boxes(walk, height - 1, (int32_t)first + box);
    }
    if (walk->query.notes_prices && height < tree->height)
        note_block(tree, height + 1, block, level->least_prices + first, level->heights + first);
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
