/* The pairs of a result in any of its three forms: listed, as a diagram, or by classes. Nothing
 * here changes the result, its store or the store's cache. */
#ifndef BM_QUERY_PAIRS_H
#define BM_QUERY_PAIRS_H

#include "query/index.h"

/* The pairs whose node on `side` is from `first` up to, but without, `end`. */
typedef struct bm_stretch {
    bimatch_side side;
    int64_t first;
    int64_t end;
} bm_stretch;

static inline bm_stretch bm_every_pair(void) {
    return (bm_stretch){BIMATCH_ROWS, 0, INT64_MAX};
}

/* Visits the pairs in the order of the stretch's side, until the callback returns false. */
bool bm_each_pair(bm_run *run, const bimatch_result *result, bm_stretch stretch,
                  bimatch_pair_callback callback, void *data);

/* -1 if there is none. The node exists. */
int64_t bm_partner(const bimatch_result *result, bimatch_side side, int64_t node);

/* ---- For the forms ---- */

typedef struct bm_visit {
    bm_run *run;
    bm_pool scratch;
    const bimatch_result *result;
    bm_stretch stretch; /* not empty, and within the graph */
    bimatch_pair_callback callback;
    void *data;
} bm_visit;

/* `own` is on the stretch's side. False means stop. */
static inline bool bm_visit_pair(const bm_visit *visit, int64_t own, int64_t other,
                                 bimatch_number weight) {
    bool by_rows = visit->stretch.side == BIMATCH_ROWS;
    return bm_poll(visit->run, 16) &&
           visit->callback(by_rows ? own : other, by_rows ? other : own, weight, visit->data);
}

void bm_visit_listed(bm_visit *visit);
void bm_visit_diagram(bm_visit *visit);
void bm_visit_classes(bm_visit *visit);

int64_t bm_partner_in_list(const bimatch_result *result, bimatch_side side, int64_t node);
int64_t bm_partner_in_classes(const bimatch_result *result, bimatch_side side, int64_t node);

/* A pair within a leaf. */
typedef struct bm_tile_pair {
    int ends[2];
    int64_t weight;
} bm_tile_pair;

/* Lists the edges of the leaf `weights` that are in the leaf `matching`, by row and then column,
 * and returns how many. `pairs` has room for a whole tile. */
int bm_tile_pairs(const bm_dd *dd, bm_node weights, bm_node matching, bm_tile_pair *pairs);

#endif
