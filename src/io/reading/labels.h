/* The labels of one side, numbered in the order of their first use. */
#ifndef BM_IO_READING_LABELS_H
#define BM_IO_READING_LABELS_H

#include "io/reading/reader.h"

/* Zero it but for `reader` and `side`. */
typedef struct bm_labels {
    bm_reader *reader;
    bimatch_side side;
    int64_t count;
    bm_text *texts;
    uint32_t *slots; /* open addressing: a node plus 1, or 0 */
    size_t slot_count;
} bm_labels;

/* The node with this label, which is added if it is new. Negative on failure. */
int64_t bm_label_node(bm_labels *labels, bm_text text);

/* The node with this label, or -1. */
int64_t bm_label_find(const bm_labels *labels, bm_text text);

/* Copies a cell as a string, with one quote for each doubled one. Returns the byte after it. */
char *bm_copy_label(char *to, bm_text text);

/* Adds a label that must be new. */
bool bm_label_add(bm_labels *labels, bm_text text);

/* Copies the labels into the graph as the names of their side. */
bool bm_labels_keep(const bm_labels *labels);

#endif
