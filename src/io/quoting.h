/* Users' text, written so that it stays text. */
#ifndef BM_IO_QUOTING_H
#define BM_IO_QUOTING_H

#include "io/output.h"

/* One CSV field that no spreadsheet takes for a formula, and no terminal for a command. */
void bm_put_csv_text(bm_output *output, const char *text);

/* A JSON string. Bytes that are not UTF-8 become U+FFFD. */
void bm_put_json_text(bm_output *output, const char *text);

/* The inside of a DOT label, cut short after `most` characters. What cannot be printed becomes
 * U+FFFD. Returns about how many Latin letters wide it is. */
int bm_put_dot_text(bm_output *output, const char *text, int most);

/* Text in an HTML element or a quoted attribute, cut short after `most` characters. */
void bm_put_html_text(bm_output *output, const char *text, int most);

#endif
