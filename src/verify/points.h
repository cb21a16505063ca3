/* The passes over all edges between two sets of points. */
#ifndef BM_VERIFY_POINTS_H
#define BM_VERIFY_POINTS_H

#include "verify/survey.h"

/* Sets the survey's excess of each row, for finite duals and price. An amount of up to
 * `negligible` may be a mere bound, which spares visiting edges that tie but for rounding. */
bool bm_find_point_excesses(bm_check *check, double negligible);

/* Minus infinity if there is no edge. */
bool bm_find_best_point_gain(bm_check *check, double *best_gain);

#endif
