/* Delimited text as records of cells. This layer knows separators, quotes and decimal marks, and
 * nothing of what the cells stand for. */
#ifndef BM_IO_TABLE_TABLE_H
#define BM_IO_TABLE_TABLE_H

#include "io/reading/reader.h"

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

/* The first numbers with one mark: one that rules out a thousands separator, and one that does not.
 */
typedef struct bm_mark_use {
    bm_text certain;
    bm_text doubtful;
} bm_mark_use;

/* What the cells that were used as numbers have shown. */
typedef struct bm_number_use {
    bm_mark_use points;
    bm_mark_use commas;
    unsigned styles;
    uint8_t currency;
    bm_text amounts[2]; /* the first in that currency, and the first in another */
} bm_number_use;

typedef struct bm_table {
    bm_reader *reader;
    const char *next; /* set it to an earlier value to read from there again */
    char separator;   /* a space stands for any run of blanks */
    char decimal;     /* 0 while either mark may be the decimal one */
    bool tolerant;    /* while trying a separator: bad quotes do not fail the run */
    bm_number_use numbers;
} bm_table;

/* Skips the comments at the top and finds the separator. The one that the options name binds a
 * graph, but a file beside it only if it splits that file too. */
bool bm_table_open(bm_table *table, bm_reader *reader, bool is_graph);

/* Runs a pass over an open table and settles the decimal mark. If that changes a number, the pass
 * runs again from the same place. */
typedef bool (*bm_table_pass)(void *data);
bool bm_table_read(bm_table *table, bm_table_pass pass, void *data);

/* What a trimmed cell means. */
bm_value bm_table_value(const bm_table *table, bm_text text);

/* Reads the next record, skipping blank lines. False at the end and on failure. */
bool bm_table_next(bm_table *table, bm_record *record);

/* The same, but also skips records of empty cells. */
bool bm_table_next_filled(bm_table *table, bm_record *record);

/* Records may differ only by empty cells outside the columns `first` up to `end`. */
bool bm_table_check_width(const bm_table *table, const bm_record *record, int64_t first,
                          int64_t end);

/* Adds to a failure which cell of its record it is about. */
void bm_table_explain_cell(const bm_table *table, const bm_table_cell *cell, int64_t column);

const char *bm_table_separator_name(const bm_table *table);

/* Adds the title and the separator to the account of the file. */
void bm_table_describe(const bm_table *table, bool has_title);

void bm_table_note_spelling(bm_table *table, const bm_table_cell *cell);

/* A pass calls this for each cell that it uses as a number. Most have nothing new to show. */
static inline void bm_table_note_number(bm_table *table, const bm_table_cell *cell) {
    char mark = cell->value.mark;
    if (cell->value.style || (mark && !(mark == '.' && table->numbers.points.certain.start)))
        bm_table_note_spelling(table, cell);
}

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
