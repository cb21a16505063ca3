/* The columns' points and duals in blocks, laid out so that loops across a block vectorise. */
#ifndef BM_VERIFY_POINT_BLOCKS_H
#define BM_VERIFY_POINT_BLOCKS_H

#include "core/problem.h"
#include "verify/excess.h"

enum {
    BM_BLOCK_COLUMNS = 16
};

typedef struct bm_point_blocks bm_point_blocks;

/* Adds the edges between a row's point and one block to the row's excess. */
typedef void bm_block_scan(const bm_point_blocks *blocks, int64_t block, const double *point,
                           bm_excess *row);

/* The last block is filled up with copies of the last column. */
struct bm_point_blocks {
    bm_metric metric;
    int32_t dimensions;
    double sign;
    int64_t count;
    const double *coordinates; /* by block, then axis, then column */
    const double *duals;
    const int32_t *columns;
    bm_block_scan *scan;
};

/* `order` lists every column, of which there is at least one. */
bool bm_make_point_blocks(bm_run *run, bm_pool *pool, const bm_problem *problem,
                          const double *duals, const int32_t *order, bm_point_blocks *blocks);

#endif
