/* Weights gathered one by one into a matrix or a list of edges, in arrays that grow with what the
 * file really holds. They stay exact integers until the first real comes. */
#ifndef BM_IO_READING_COLLECT_H
#define BM_IO_READING_COLLECT_H

#include "io/reading/reader.h"

/* Zero it but for `reader`, and then add cells or edges, not both. */
typedef struct bm_collector {
    bm_reader *reader;
    bool has_reals; /* set it at the start for a file that declares reals */
    bool as_reals;  /* how `weights` is held now */
    bm_text long_integer;
    size_t count;
    size_t capacity;
    bm_weight *weights;
    uint8_t *missing; /* NULL until one is */
    int32_t *ends[2];
    const char **places;
} bm_collector;

/* Adds the next cell of a matrix. `source` is the value's text, for messages. */
bool bm_collect_cell(bm_collector *into, int64_t row, int64_t column, bm_value value,
                     bm_text source);

bool bm_collect_edge(bm_collector *into, int64_t row, int64_t column, bm_value value,
                     bm_text source);

/* What a word of a format other than a table means: there no word stands for "no edge". */
bm_value bm_word_value(const bm_reader *reader, bm_text word);

/* These complete the graph, whose sides and names are set. */
bool bm_finish_matrix(bm_collector *from, bool by_columns);
bool bm_finish_edges(bm_collector *from);

/* The strides, in bytes, of packed cells of `size` bytes. */
void bm_packed_strides(const bimatch_graph *graph, bool by_columns, size_t size,
                       ptrdiff_t stride[2]);

#endif
