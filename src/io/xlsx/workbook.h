/* .xlsx workbooks: a zip archive of XML parts. One sheet is turned into the text of a table. */
#ifndef BM_IO_XLSX_WORKBOOK_H
#define BM_IO_XLSX_WORKBOOK_H

#include "io/reading/reader.h"

/* Makes the input text: the sheet that `option` names if it is a workbook, or else its decoded
 * bytes. */
bool bm_open_text(bm_reader *reader, bm_reading_option option);

/* Such as B7, for a row and a column from 0. */
bm_excerpt bm_cell_reference(int64_t row, int64_t column);

#endif
