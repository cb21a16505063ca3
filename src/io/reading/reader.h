/* What the readers of graph files share: the input, the graph being filled, and the checks on
 * counts and node numbers. A reader returns false once the run has failed. */
#ifndef BM_IO_READING_READER_H
#define BM_IO_READING_READER_H

#include "core/graph.h"
#include "io/input.h"
#include "io/scan.h"

/* What the name of a format has settled. Variant 0 leaves everything to the content. */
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

typedef struct bm_reader {
    bm_run *run;
    bm_input input;
    bimatch_graph *graph; /* begins with no nodes */
    bm_pool scratch;      /* released when the reading ends */
    bm_scanner scanner;
    const char *sheet_flag; /* set if the sheet was one of several and nobody chose it */
    char description[384];
} bm_reader;

/* Releases all but the graph, and adds to a failure that another sheet may have been meant. */
void bm_reader_close(bm_reader *reader);

/* Adds to the account of how the file was understood. */
void bm_describe(bm_reader *reader, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Ends that account with the encoding, and adds it to the graph's. */
bool bm_keep_description(bm_reader *reader);

/* Takes the next line that is not blank off `rest`, trimmed. False at the end and on failure. */
bool bm_next_filled_line(bm_reader *reader, bm_text *rest, bm_text *line);

/* Takes a whole number from `least` to `most` off a line. `what` names it in a message. */
bool bm_take_integer(bm_reader *reader, bm_text *line, const char *what, int64_t least,
                     int64_t most, int64_t *integer);

/* Fails unless the line has been used up. */
bool bm_expect_line_end(bm_reader *reader, bm_text line);

/* Refuses a claimed number of nodes that is out of all proportion to the file. */
bool bm_check_node_count(bm_reader *reader, const char *place, int64_t nodes);

/* Gives the graph its sides, numbered from `first_number`. */
bool bm_set_sides(bm_reader *reader, const char *place, int64_t rows, int64_t columns,
                  int64_t first_number);

static inline const char *bm_side_name(bimatch_side side) {
    return side == BIMATCH_ROWS ? "row" : "column";
}

#endif
