/* Finds the nodes of one side by the names that another file gives them. A name is first taken as
 * it is spelled, and then as a whole number, since programs rewrite 1 as 1.0 and 01 as 1. */
#ifndef BM_IO_READING_NODE_INDEX_H
#define BM_IO_READING_NODE_INDEX_H

#include "io/reading/labels.h"

enum {
    BM_UNKNOWN_NODE = -1,
    BM_SEVERAL_NODES = -2
};

typedef struct bm_node_keys {
    bm_labels keys;
    int64_t *nodes; /* by key */
} bm_node_keys;

typedef struct bm_node_index {
    bm_node_keys spellings;
    bm_node_keys numbers; /* a key is the bytes of an int64_t */
} bm_node_index;

/* The index lives in the reader's scratch pool. */
bool bm_node_index_build(bm_node_index *index, bm_reader *reader, const bimatch_graph *graph,
                         bimatch_side side);

/* The node that a cell names, or one of the two values above. */
int64_t bm_node_index_find(const bm_node_index *index, bm_text cell);

#endif
