/* Kuhn-Munkres by shortest augmenting paths: what the dense and sparse engines share.
 *
 * This folder holds templates, which an engine compiles once for each arithmetic:
 *
 *   real.h, int64.h, int128.h   the type `value`
 *   search.h                    the state, and the frontier that the engine must supply
 *   one_tree.inc, forest.inc    the two searches
 *   sizes.inc, certificate.inc  size modes and orientation; the result
 *
 * The plan is what one pass over the weights settles before any of them runs. */
#ifndef BM_PATHS_PLAN_H
#define BM_PATHS_PLAN_H

#include "core/result.h"
#include "kernels/kernels.h"

typedef enum bm_arithmetic {
    BM_ARITHMETIC_REAL,
    BM_ARITHMETIC_INT64,
    BM_ARITHMETIC_INT128
} bm_arithmetic;

typedef struct bm_plan {
    const bm_kernels *kernels;
    bm_arithmetic arithmetic;
    double scale;           /* a power of two that keeps sums of reals finite; nearly always 1 */
    bimatch_side side;      /* where searches start: the smaller side, or either under size any */
    double largest;         /* no weight is larger in absolute value */
    bool tries_larger_side; /* for sizes max and full, before `side` */
} bm_plan;

/* Fails on a weight that is NaN or the infinity that attracts. */
bool bm_plan_make(bm_run *run, const bm_problem *problem, bm_plan *plan);

#endif
