/* Template: distances (see distances.h). Lanes are points, so each sum keeps its order. */
enum {
    /* Vectors of sums in flight, which must fit the registers. */
    SUMS_ACROSS = 2,
    ORIGINS_AT_ONCE = 4
};

ALWAYS_INLINE real_vector metric_terms(bm_metric metric, real_vector a, real_vector b) {
    if (metric == BM_METRIC_DOT)
        return a * b;
    if (metric == BM_METRIC_MANHATTAN)
        return (real_vector)((integer_vector)(a - b) & INT64_MAX);
    return (a - b) * (a - b);
}

ALWAYS_INLINE void sum_block(const bm_distances *job, bm_metric metric, int first, int origins,
                             int32_t block) {
    const double *points = job->blocks + (int64_t)block * BM_BLOCK * job->dimensions;
    double *out = job->weights + (size_t)first * job->line_length + (size_t)block * BM_BLOCK;
    for (int lane = 0; lane < BM_BLOCK; lane += SUMS_ACROSS * LANES) {
        real_vector sums[ORIGINS_AT_ONCE][SUMS_ACROSS] = {{{0}}};
        for (int64_t at = 0; at < (int64_t)job->dimensions * BM_BLOCK; at += BM_BLOCK)
            for (int origin = 0; origin < origins; origin++)
                for (int part = 0; part < SUMS_ACROSS; part++)
                    sums[origin][part] +=
                        metric_terms(metric, all_lanes(job->origins[first + origin][at]),
                                     *(const real_vector *)(points + at + lane + part * LANES));
        for (int origin = 0; origin < origins; origin++)
            for (int part = 0; part < SUMS_ACROSS; part++) {
                real_vector sum = sums[origin][part];
                if (job->metric == BM_METRIC_COSINE)
                    sum = 1 - sum;
                else if (job->metric == BM_METRIC_EUCLIDEAN)
                    sum = roots_of(sum);
                *(real_vector *)(out + (size_t)origin * job->line_length + lane + part * LANES) =
                    sum;
            }
    }
}

ALWAYS_INLINE void sum_blocks(const bm_distances *job, bm_metric metric) {
    for (int32_t block = 0; block < job->block_count; block++) {
        int first = 0;
        for (; first + ORIGINS_AT_ONCE <= job->origin_count; first += ORIGINS_AT_ONCE)
            sum_block(job, metric, first, ORIGINS_AT_ONCE, block);
        for (; first < job->origin_count; first++)
            sum_block(job, metric, first, 1, block);
    }
}

static void distances(const bm_distances *job) {
    const bm_distances own = *job; /* which no store can alias */
    if (own.metric == BM_METRIC_COSINE || own.metric == BM_METRIC_DOT)
        sum_blocks(&own, BM_METRIC_DOT);
    else if (own.metric == BM_METRIC_MANHATTAN)
        sum_blocks(&own, BM_METRIC_MANHATTAN);
    else
        sum_blocks(&own, BM_METRIC_SQEUCLIDEAN);
}
