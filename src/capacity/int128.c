/* The whole range of 64-bit weights. No processor has lanes of 128 bits. */
#include "paths/int128.h"
#include "kernels/shortlist.h"

#include <float.h>
#include <math.h>

typedef struct shortlist {
    value costs[BM_LISTED];
    int32_t places[BM_LISTED];
    value bound;
} shortlist;

#include "capacity/sizes.inc"

static bool select_by_kernel(const solver *s, const bm_row *line, int32_t tie, const value *prices,
                             shortlist *list) {
    (void)s, (void)line, (void)tie, (void)prices, (void)list;
    return false;
}

bool bm_capacity_solve_int128(bm_run *run, const bm_plan *plan, const bimatch_graph *lines,
                              bimatch_result *result) {
    return solve_with_capacities(run, plan, lines, result);
}
