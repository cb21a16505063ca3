/* The formats of graph files. Each has a test of the content, which never fails the run, and a
 * reader, to which `variant` passes what the name of the format has settled. */
#ifndef BM_IO_FORMATS_FORMATS_H
#define BM_IO_FORMATS_FORMATS_H

#include "io/reading/reader.h"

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

/* Reads a graph in the format that the options name, or else the one its content shows. Text of no
 * other format is a table. */
bimatch_graph *bm_read_graph(bm_run *run, const char *path);

#endif
