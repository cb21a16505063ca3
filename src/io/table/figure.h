/* Numbers as people and spreadsheets format them: -1.234,50 €, ($1,200), 12.5%. The decoration is
 * checked and taken off, and the plain number that remains is scanned like any other. */
#ifndef BM_IO_TABLE_FIGURE_H
#define BM_IO_TABLE_FIGURE_H

#include "io/scan.h"

/* Reads a whole cell whose decimal mark is `mark`; the other mark may group thousands. The value's
 * mark is set if either occurs. */
bool bm_scan_figure(const bm_scanner *scanner, bm_text text, char mark, bm_value *value);

/* Whether the text is only a typographic dash. */
bool bm_is_dash(bm_text text);

#endif
