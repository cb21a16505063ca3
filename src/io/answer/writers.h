/* A result as text for people and other programs. Failures are left in the output's run. */
#ifndef BM_IO_ANSWER_WRITERS_H
#define BM_IO_ANSWER_WRITERS_H

#include "io/output.h"
#include "query/pairs.h"

/* What an answer lists. */
typedef struct bm_listing {
    enum {
        BM_LIST_NOTHING,
        BM_LIST_PAIRS,
        BM_LIST_WEIGHTS,
        BM_LIST_UNMATCHED
    } kind;
    bm_stretch stretch; /* of the pairs */
} bm_listing;

void bm_write_csv(bm_output *output, const bimatch_result *result, const bm_listing *listing);

/* `shortage` says why an infeasible result has no matching. */
void bm_write_json(bm_output *output, const bimatch_result *result, const bm_listing *listing,
                   const char *shortage);

#endif
