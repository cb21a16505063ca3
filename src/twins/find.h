/* Finds the columns of a matrix that are copies of each other, bit for bit. */
#ifndef BM_TWINS_FIND_H
#define BM_TWINS_FIND_H

#include "core/graph.h"

/* Groups are numbered in the order of their first columns. */
typedef struct bm_twins {
    int32_t groups;
    int32_t *group_of; /* by column */
    int32_t *first_of; /* by group */
} bm_twins;

/* False, after reading only a few lines in most cases, unless a column has several copies on
 * average. */
bool bm_find_twins(bm_run *run, bm_pool *pool, int sign, const bimatch_graph *matrix,
                   bm_twins *twins);

#endif
