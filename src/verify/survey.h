/* What the checker needs to know of a computed graph's weights, which it cannot look up. */
#ifndef BM_VERIFY_SURVEY_H
#define BM_VERIFY_SURVEY_H

#include "verify/check.h"
#include "verify/excess.h"

typedef struct bm_survey {
    double *pair_weights; /* up to the first pair that is out of order or not in the graph */
    bm_cell missed;       /* the first edge with neither end in the cover, if there is a cover */
    bm_cell bad;          /* the first weight that is NaN or attracts */
    bool bad_is_nan;
    bm_excess *rows;  /* for points, bm_find_point_excesses fills these in */
    double best_gain; /* for a callback only */
} bm_survey;

/* Sets check->survey. It takes any result that has its duals, however wrong, and asks a callback
 * for each weight once. */
bool bm_survey_graph(bm_check *check);

#endif
