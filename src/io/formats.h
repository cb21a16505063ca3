/* The formats of graph files. Each has a test of the content, which never fails the run, and a
 * reader, to which `variant` passes what the name of the format has settled. */
#ifndef BM_IO_FORMATS_H
#define BM_IO_FORMATS_H

#include "io/reader.h"

/* Variant 0 leaves everything to the content. */
typedef enum bm_variant {
    BM_VARIANT_AUTO,
    BM_ORLIB_DENSE,
    BM_ORLIB_SPARSE,
    BM_TABLE_EDGES,
    BM_TABLE_MATRIX,
    BM_TABLE_PLAIN,
    BM_TABLE_LABELLED,
    BM_TABLE_ROW_LABELS,
    BM_TABLE_COLUMN_LABELS
} bm_variant;

bool bm_is_npy(bm_reader *reader);
bool bm_read_npy(bm_reader *reader, bm_variant variant);

bool bm_is_matrix_market(bm_reader *reader);
bool bm_read_matrix_market(bm_reader *reader, bm_variant variant);

bool bm_is_rule(bm_reader *reader);
bool bm_read_rule(bm_reader *reader, bm_variant variant);

bool bm_is_dimacs(bm_reader *reader);
bool bm_read_dimacs(bm_reader *reader, bm_variant variant);

bool bm_is_orlib(bm_reader *reader);
bool bm_read_orlib(bm_reader *reader, bm_variant variant);

/* Any other text is a table. */
bool bm_read_table(bm_reader *reader, bm_variant variant);

#endif
