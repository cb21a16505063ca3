/* A matrix as the costs of a market. */
#ifndef BM_DENSE_MATRIX_COSTS_H
#define BM_DENSE_MATRIX_COSTS_H

#include "core/problem.h"
#include "kernels/kernels.h"
#include "market/costs.h"

typedef struct bm_matrix_costs {
    bm_costs costs; /* first, so that its functions can find the rest */
    const bm_kernels *kernels;
    bimatch_graph lines; /* its rows are the sources */
    double factor;
} bm_matrix_costs;

bm_matrix_costs bm_costs_of_matrix(const bm_problem *problem, const bm_kernels *kernels,
                                   bimatch_side sources);

#endif
