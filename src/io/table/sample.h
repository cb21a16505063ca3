/* The first records of a table, below its title, and the questions its shape is judged by. */
#ifndef BM_IO_TABLE_SAMPLE_H
#define BM_IO_TABLE_SAMPLE_H

#include "io/table/table.h"

#define BM_SAMPLE_RECORDS 64

typedef struct bm_sample {
    bm_record records[BM_SAMPLE_RECORDS]; /* none is wholly empty */
    const char *starts[BM_SAMPLE_RECORDS];
    int64_t count;
    int64_t margin; /* empty columns on the left */
    int64_t width;  /* without the margin and the empty columns on the right */
    bool has_title;
    bool title_fills_row; /* it has as many cells as the records */
} bm_sample;

/* Cells of a sample in one row or one column. */
typedef struct bm_strip {
    const bm_sample *sample;
    int64_t row;
    int64_t column;
    bool across;
    int64_t length;
} bm_strip;

typedef struct bm_strip_facts {
    int64_t texts;
    int64_t numbers;
    bool all_whole; /* every cell is a whole number, 0 or more */
    bool ascends;
    bool counts; /* by steps of one */
    bool repeats;
} bm_strip_facts;

/* Leaves the table where it was. */
bool bm_sample_take(bm_sample *sample, bm_table table, bool skip_title);

/* An empty cell where the record has none. Columns count from the margin. */
const bm_table_cell *bm_sample_cell(const bm_sample *sample, int64_t row, int64_t column);

/* The first record from `column` on, and a column from `row` down. */
bm_strip bm_top_strip(const bm_sample *sample, int64_t column);
bm_strip bm_column_strip(const bm_sample *sample, int64_t column, int64_t row);

bm_strip_facts bm_strip_facts_of(bm_strip strip);

/* Whether a number of the strip lies within the range of those outside the first row and column. */
bool bm_strip_blends_in(bm_strip strip);

/* Whether the first record's cell comes again in its column. */
bool bm_sample_top_recurs(const bm_sample *sample, int64_t column);

/* NaN for a cell that holds none. */
double bm_cell_number(const bm_table_cell *cell);

/* Whether a cell is one of the words, given in lower case with a space after each. */
bool bm_cell_is_among(const bm_table_cell *cell, const char *words);

/* Text that is not a damaged or decorated number, as "1O", "5%" and "$3" are. */
bool bm_cell_is_name(const bm_table_cell *cell);

/* How many cells each record needs. A field that is read may stand beyond the last heading. */
static inline int64_t bm_sample_end(const bm_sample *sample, int64_t last_field) {
    return BM_MAX(sample->records[0].filled, sample->margin + last_field + 1);
}

#endif
