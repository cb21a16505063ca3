/* Vector loops over one line of a matrix, in a table for each instruction set.
 *
 * Every table is compiled from the same templates and does the same operations on each cell, so
 * all give the same results bit for bit. */
#ifndef BM_KERNELS_KERNELS_H
#define BM_KERNELS_KERNELS_H

#include "core/run.h"
#include "kernels/arcs.h"
#include "kernels/shortlist.h"
#include "kernels/small.h"
#include "kernels/tree.h"

/* One step of Dijkstra's search. A cell's cost is factor * cell, and its offer is
 * ((cost - level) + duals[j]) + distance. An offer below keys[j] replaces it and puts `tag` in
 * via[j]. The highest value (infinity, INT64_MAX) is a missing cell or an unreached key; the
 * lowest (minus infinity, INT64_MIN) is a closed key. */
typedef struct bm_real_scan {
    int64_t count;
    const double *duals;
    double *keys;
    int64_t *via;
    int64_t tag;
    double factor, level, distance;
} bm_real_scan;

typedef struct bm_integer_scan {
    int64_t count;
    const int64_t *duals;
    int64_t *keys;
    int64_t *via;
    int64_t tag;
    int64_t factor, level, distance; /* the factor is 1 or -1 */
} bm_integer_scan;

/* relax and least return the least key that is not closed. collect lists the places of `key` in
 * ascending order and returns their count. */
typedef struct bm_real_kernels {
    double (*relax)(const bm_real_scan *scan, const void *cells, bool cells_are_32_bit);
    double (*least)(const double *keys, int64_t count);
    int32_t (*collect)(const double *keys, int64_t count, double key, int32_t *places);
} bm_real_kernels;

typedef struct bm_integer_kernels {
    int64_t (*relax)(const bm_integer_scan *scan, const void *cells, bool cells_are_32_bit);
    int64_t (*least)(const int64_t *keys, int64_t count);
    int32_t (*collect)(const int64_t *keys, int64_t count, int64_t key, int32_t *places);
} bm_integer_kernels;

typedef struct bm_kernels {
    const bm_small_kernels *small;
    bm_real_kernels real;
    bm_integer_kernels integer;
    /* A bound on the absolute value of adjacent cells, leaving out those where sign * cell is
     * minus infinity. It is not finite if another cell is not. */
    double (*magnitude)(bimatch_type type, const void *cells, int64_t count, int sign);
    /* False if a cell is NaN, attracts infinitely, or is an integer of 2^51 or more. */
    bool (*shortlist)(const bm_line *line, void *scratch, bm_shortlist *list);
    bm_favourite (*favourite)(const bm_shortlist *list, const double *prices);
    void (*distances)(const bm_distances *job);
    void (*tree_shortlist)(const bm_tree *tree, const bm_tree_query *query, bm_shortlist *list);
    /* Lists in order, and counts, the entries up to a value that BM_CHEAP_ARCS or more meet. */
    int64_t (*cheap_arcs)(const bm_arc_scan *scan, int32_t *entries);
} bm_kernels;

extern const bm_kernels bm_portable_kernels;
extern const bm_kernels bm_avx2_kernels;
extern const bm_kernels bm_avx512_kernels;

/* The table that the options force, or else the widest that this processor runs. NULL, with a
 * failure, if it cannot run the forced one. */
const bm_kernels *bm_choose_kernels(bm_run *run);

#endif
