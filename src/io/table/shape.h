/* What a table is: a matrix or an edge list, and where its labels stand. The shape is judged from
 * the first records. Where two readings are likely, the failure names the formats that settle it.
 */
#ifndef BM_IO_TABLE_SHAPE_H
#define BM_IO_TABLE_SHAPE_H

#include "io/table/sample.h"

#define BM_NO_COLUMN (-1)

typedef struct bm_shape {
    bool is_edge_list;
    bool names_fields; /* its header says that it is an edge list */
    bool has_header;
    bool has_row_labels; /* of a matrix */
    bool lacks_corner;   /* the header of a matrix has no cell above the row labels */
    int64_t fields[3];   /* of an edge list: where row, column and weight stand, from the margin */
} bm_shape;

/* Sets is_edge_list, and for an edge list the rest. */
bool bm_judge_edge_list(bm_reader *reader, const bm_sample *sample, bm_variant variant,
                        bm_shape *shape);

bool bm_judge_matrix(bm_reader *reader, const bm_sample *sample, bm_variant variant,
                     bm_shape *shape);

/* The place of the sample's first record. */
static inline const char *bm_sample_place(const bm_sample *sample) {
    return sample->records[0].cells[0].text.start;
}

#endif
