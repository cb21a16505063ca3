/* No processor has lanes of 128 bits, so here the passes of vector_passes.inc are plain loops. */
#include "paths/int128.h"
#include "dense/dense.h"
#include "paths/search.h"

static bool reads_in_place(bimatch_type type) {
    return type == BIMATCH_INT64;
}

static value least_key(const search *s) {
    value least = UNREACHED;
    for (int32_t target = 0; target < s->targets; target++)
        if (s->keys[target] < least && s->keys[target] != CLOSED)
            least = s->keys[target];
    return least;
}

static value relax_line(search *s, const void *cells, bool in_place, int64_t tag, value level,
                        value distance) {
    for (int32_t target = 0; target < s->targets; target++) {
        value cost = in_place ? ((const int64_t *)cells)[target] * s->factor
                              : ((const value *)cells)[target];
        value offer = cost == UNREACHED ? cost : offer_of(cost, level, s->duals[target], distance);
        if (offer < s->keys[target]) {
            s->keys[target] = offer;
            s->via[target] = tag;
        }
    }
    return least_key(s);
}

static int32_t collect_key(const search *s, value key, int32_t *targets) {
    int32_t found = 0;
    for (int32_t target = 0; target < s->targets; target++)
        if (s->keys[target] == key)
            targets[found++] = target;
    return found;
}

#include "dense/frontier.inc"
#include "paths/sizes.inc"

bool bm_dense_solve_int128(bm_run *run, const bm_plan *plan, bimatch_result *result) {
    return solve_by_paths(run, plan, result);
}
