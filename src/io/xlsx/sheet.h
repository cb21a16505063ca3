/* The cells of a worksheet, and their text as CSV, which the table readers then take like any
 * other. Text is quoted and numbers are bare, and record N is row N of the sheet. */
#ifndef BM_IO_XLSX_SHEET_H
#define BM_IO_XLSX_SHEET_H

#include "io/xlsx/string_list.h"

typedef struct bm_sheet_cell {
    int32_t row; /* both from 0 */
    int32_t column;
    bool is_number;
} bm_sheet_cell;

/* Only cells that hold something, in reading order. Zero it but for the owners of `texts`. */
typedef struct bm_sheet {
    bm_strings texts;
    bm_sheet_cell *cells;
    size_t capacity;
} bm_sheet;

bool bm_read_sheet(bm_sheet *sheet, const char *part, const bm_strings *shared);

/* Makes the smallest rectangle that holds the cells the text of the input. */
bool bm_sheet_to_text(const bm_sheet *sheet, bm_input *input);

#endif
