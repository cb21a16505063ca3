/* A transportation problem as a network in which one method serves every size.
 *
 * Its nodes are the rows, the columns, a drain and a source. A row sends what it does not ship to
 * the drain, and a column takes what it lacks from the source, both for no gain. The pairs that
 * are wanted and not made go from the drain to the source, along the shortfall arc. That arc gains
 * the threshold under size any, and otherwise loses more than any path can gain. So the tree of
 * these arcs alone is a feasible start, and a tree stays feasible when arcs are added. */
#ifndef BM_FLOW_NETWORK_H
#define BM_FLOW_NETWORK_H

#include "flow/transport.h"
#include "flow/tree.h"

typedef struct bm_network {
    bm_run *run;
    bm_pool scratch;
    const bm_transport *problem;
    int32_t first_column;
    int32_t drain;
    int32_t source; /* the root, and the last node */
    bm_int128 shortfall_gain;
    bm_tree tree;
    bm_int128 *potentials; /* tail less head is the gain, on every arc of the tree */
    int64_t pivots;
} bm_network;

/* These pivot until no arc gains more than its potentials allow. The first is for potentials that
 * stay below 2^61 in magnitude. */
bool bm_simplex_int64(bm_network *network);
bool bm_simplex_int128(bm_network *network);

#endif
