/* Template: lower bounds for a vector of boxes (see tree.h). `first` is their offset. */

/* Of the sizes of a plane's terms: far more than rounding can add to their sum. */
static const double PLANE_MARGIN = 0x1p-46;

/* Gives `b` if `a` is NaN. */
static inline real_vector greater(real_vector a, real_vector b) {
    return real_blend(b < a, a, b);
}

static inline real_vector size_of(real_vector values) {
    return (real_vector)((integer_vector)values & INT64_MAX);
}

static inline real_vector vector_at(const double *values) {
    return *(const real_vector *)values;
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
static inline real_vector least_costs(const bm_tree *tree, const double *origin,
                                      const bm_tree_level *level, int64_t first) {
    bm_metric terms = kind_of_terms(tree->metric);
    bool wants_small_sum = (tree->factor > 0) != (tree->metric == BM_METRIC_COSINE);
    real_vector sums = {0};
    for (int64_t at = 0; at < (int64_t)tree->dimensions * BM_BLOCK; at += BM_BLOCK) {
        real_vector own = all_lanes(origin[at]);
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

typedef struct extent {
    real_vector centre;
    real_vector reach;
} extent;

static inline extent extent_at(const bm_tree_level *level, int64_t offset) {
    real_vector low = vector_at(level->corners[0] + offset);
    real_vector high = vector_at(level->corners[1] + offset);
    real_vector centre = (low + high) / 2;
    return (extent){centre, greater(high - centre, centre - low)};
}

/* Only a convex cost lies above its tangents. */
static inline bool has_tangents(const bm_tree *tree) {
    return tree->factor > 0 || kind_of_terms(tree->metric) == BM_METRIC_DOT;
}

/* Cost plus price, from the planes. NaN where they say nothing. */
static inline real_vector least_values(const bm_tree *tree, const double *origin,
                                       const bm_tree_level *level, int64_t first,
                                       real_vector heights) {
    bm_metric terms = kind_of_terms(tree->metric);
    int64_t end = (int64_t)tree->dimensions * BM_BLOCK;
    real_vector sums = {0};
    real_vector sizes = size_of(heights);
    for (int64_t at = 0; at < end; at += BM_BLOCK) {
        real_vector term =
            metric_terms(terms, all_lanes(origin[at]), extent_at(level, first + at).centre);
        sums += term;
        if (terms == BM_METRIC_DOT)
            sizes += size_of(term);
    }
    real_vector costs = costs_of_sums(tree, sums);
    real_vector scale = all_lanes(tree->metric == BM_METRIC_COSINE ? -tree->factor : tree->factor);
    if (tree->metric == BM_METRIC_EUCLIDEAN)
        scale /= real_blend(sums > 0x1p-900, costs, all_lanes(NAN));
    real_vector fall = {0};
    for (int64_t at = 0; at < end; at += BM_BLOCK) {
        extent box = extent_at(level, first + at);
        real_vector away = box.centre - origin[at];
        real_vector tangent = away * (tree->metric == BM_METRIC_EUCLIDEAN ? 1.0 : 2.0);
        if (terms == BM_METRIC_DOT)
            tangent = all_lanes(origin[at]);
        else if (terms == BM_METRIC_MANHATTAN)
            tangent = real_blend(away < 0, all_lanes(-1), all_lanes(1));
        tangent *= scale;
        real_vector slope = vector_at(level->slopes + first + at);
        fall += size_of(tangent + slope) * box.reach;
        sizes += (size_of(tangent) + size_of(slope)) * box.reach;
    }
    return (costs + heights) - (fall + PLANE_MARGIN * (sizes + size_of(costs)));
}

/* How high the plane of a box may be, given these heights at `inner` places within it. With no
 * level `below`, those are points. */
static inline real_vector heights_allowed(const bm_tree *tree, const bm_tree_level *level,
                                          int64_t box, const bm_tree_level *below, int64_t inner,
                                          real_vector heights) {
    int64_t outer = bm_box_offset(tree->dimensions, box);
    for (int64_t at = 0; at < (int64_t)tree->dimensions * BM_BLOCK; at += BM_BLOCK) {
        double slope = level->slopes[outer + at];
        extent part = below ? extent_at(below, inner + at)
                            : (extent){vector_at(tree->points + inner + at), {0}};
        heights -= slope * (part.centre - bm_box_centre(level, outer + at));
        if (below)
            heights -= size_of(vector_at(below->slopes + inner + at) - slope) * part.reach;
    }
    return heights;
}
