/* A growing list of strings in one block: a workbook's shared strings, or a sheet's cells. */
#ifndef BM_IO_XLSX_STRING_LIST_H
#define BM_IO_XLSX_STRING_LIST_H

#include "io/input.h"

/* Zero it but for `input` and `pool`. */
typedef struct bm_strings {
    const bm_input *input;
    bm_pool *pool;
    char *bytes;
    size_t size;
    size_t capacity;
    size_t *ends;
    size_t count;
    size_t ends_capacity;
    bool in_text;
    bool in_reading_aid; /* the phonetic guide above Japanese text is no part of it */
} bm_strings;

/* Adds to the string being made, which is number `count`. */
void bm_strings_append(bm_strings *strings, bm_text text);
void bm_strings_finish(bm_strings *strings);

/* Valid until the next change. */
bm_text bm_strings_at(const bm_strings *strings, size_t index);

/* Follows the elements of rich text, and gathers what lies in its runs. */
void bm_strings_follow(bm_strings *strings, const char *element, bool opens);
void bm_strings_gather(bm_strings *strings, bm_text text);

bool bm_read_shared_strings(bm_strings *strings, const char *part);

#endif
