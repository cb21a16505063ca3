/* A whole solver for small matrices, compiled for each instruction set.
 *
 * On a short line a step is bound by latency, not by arithmetic. So the costs are copied at most
 * once into padded lines of doubles, and no step has a call, a remainder or a branch on a cell. The
 * potentials are those of paths/search.h, except that on a square the duals may all be shifted. */
#ifndef BM_KERNELS_SMALL_H
#define BM_KERNELS_SMALL_H

#include "bimatch.h"

enum {
    BM_SMALL_PADDING = 8, /* cells in the widest vector */
    BM_SMALL_WORD = 64    /* targets in a word of bits */
};

typedef struct bm_small {
    /* A cost is the lesser of factor * cell and `limit`. */
    const char *cells;
    ptrdiff_t source_stride, target_stride;
    bimatch_type type;
    double factor, limit;
    double bound; /* sums of a few numbers within it are safe */
    int32_t sources, targets;
    int32_t width; /* the targets, padded */

    /* The caller provides every array, of `width` items unless it says otherwise. */
    double *costs; /* a line for each source */
    double *levels, *duals;
    int32_t *target_of, *source_of;
    double *keys, *distances;
    int64_t *via;
    int32_t *closed, *waiting;
    uint64_t *free_targets; /* a bit each */
    uint8_t *has_line;      /* by source, if `is_lazy` */

    bool is_lazy; /* lines are copied only when a bid or a search needs them */
    int64_t scans;
} bm_small;

typedef struct bm_gate_word {
    uint64_t bits;
    int32_t source, first_target;
} bm_gate_word;

/* A matrix whose targets are adjacent, and the cells for which factor * cell is below `limit`. */
typedef struct bm_gate {
    const char *cells;
    ptrdiff_t source_stride;
    bimatch_type type;
    double factor, limit;
    int32_t sources, targets;
    int32_t most_edges;
    bm_gate_word *words; /* room for one more than `most_edges` */
    int32_t edges;
    bool has_tie; /* some cost equals the limit */
} bm_gate;

typedef struct bm_small_kernels {
    /* Fills `costs`, and `duals` with each target's least cost; or, if it sets `is_lazy`, `levels`
     * and `via` with each source's least cost and its target. False if a cost is NaN or not above
     * minus the bound. */
    bool (*load)(bm_small *small);
    /* Matches every source, and leaves the cost of each pair in `costs`.
     * False if that takes a path as long as the bound, or is impossible.
     * `eagerly` is faster, but may raise potentials further than the optimum needs, and must
     * come straight after `load`. */
    bool (*match)(bm_small *small, bool eagerly);
    /* Lists the words that mark such a cell or a NaN, and then an empty one, and sets `edges` and
     * `has_tie`. False once the marks are, or promise to be, too many. */
    bool (*list_passing)(bm_gate *gate);
} bm_small_kernels;

extern const bm_small_kernels bm_portable_small_kernels;
extern const bm_small_kernels bm_avx2_small_kernels;
extern const bm_small_kernels bm_avx512_small_kernels;

#endif
