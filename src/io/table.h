/* Delimited text as records of cells. This layer knows separators, quotes and decimal marks, and
 * nothing of what the cells stand for. */
#ifndef BM_IO_TABLE_H
#define BM_IO_TABLE_H

#include "io/reader.h"

typedef struct bm_table_cell {
    bm_text text; /* trimmed, and without its outer quotes */
    bm_value value;
} bm_table_cell;

/* Zeroed, it is ready for use; its cells are reused by the next record read into it. */
typedef struct bm_record {
    bm_table_cell *cells;
    int64_t count;
    int64_t filled; /* the count without the empty cells at the end */
    size_t capacity;
} bm_record;

/* The first number seen with a decimal mark, and whether any rules out a thousands separator. */
typedef struct bm_mark_use {
    bm_text first;
    bool is_decimal;
} bm_mark_use;

typedef struct bm_table {
    bm_reader *reader;
    const char *next; /* set it to an earlier value to read from there again */
    char separator;   /* a space stands for any run of blanks */
    bool tolerant;    /* while trying a separator: bad quotes do not fail the run */
    bm_mark_use points;
    bm_mark_use commas;
} bm_table;

/* Skips the comments at the top and finds the separator. */
bool bm_table_open(bm_table *table, bm_reader *reader);

/* Reads the next record, skipping blank lines. False at the end and on failure. */
bool bm_table_next(bm_table *table, bm_record *record);

/* The same, but also skips records of empty cells. */
bool bm_table_next_filled(bm_table *table, bm_record *record);

/* Records may differ only by empty cells outside the columns `first` up to `end`. */
bool bm_table_check_width(const bm_table *table, const bm_record *record, int64_t first,
                          int64_t end);

const char *bm_table_separator_name(const bm_table *table);

/* Note the mark of each cell that is used as a number, and check at the end that the marks have
 * only one reading: 1,234 may be a thousand or about one. */
void bm_table_note_mark(bm_table *table, const bm_table_cell *cell);
bool bm_table_check_marks(bm_table *table);

static inline bool bm_cell_is_empty(const bm_table_cell *cell) {
    return cell->text.start == cell->text.end;
}

static inline bool bm_cell_is_text(const bm_table_cell *cell) {
    return cell->value.kind == BM_VALUE_TEXT;
}

static inline bool bm_cell_is_number(const bm_table_cell *cell) {
    return cell->value.kind < BM_VALUE_MISSING;
}

#endif
