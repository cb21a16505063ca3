/* Users often write one large cost where they mean no edge. */
#ifndef BM_DENSE_STAND_IN_H
#define BM_DENSE_STAND_IN_H

#include "core/problem.h"

/* The cost that most cells of a matrix seem to share and none to exceed, judged from a few of them;
 * infinite if there is none. */
double bm_likely_stand_in(const bm_problem *problem);

#endif
