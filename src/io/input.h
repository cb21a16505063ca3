/* A file or standard input, gunzipped and whole in memory, and failures that name a place in it.
 *
 *     bm_input input;
 *     if (bm_input_open(&input, run, path) && bm_input_decode(&input))
 *         for (bm_text rest = input.text, line; bm_next_line(&rest, &line);) ...
 *     bm_input_close(&input);
 *
 * A place is a pointer into the text. Lines are counted only when a message needs one. */
#ifndef BM_IO_INPUT_H
#define BM_IO_INPUT_H

#include "core/memory.h"
#include "io/text.h"

/* This many zero bytes follow the text, so that a scan may look ahead without a bounds check. */
#define BM_INPUT_PADDING 16

typedef struct bm_input {
    bm_run *run;
    const char *name; /* for messages */
    bm_text text;
    bool gzipped;
    const char *encoding; /* what bm_input_decode converted from; NULL for UTF-8 */
    bool is_sheet;        /* the text was made from a worksheet, whose rows count as its lines */
    int64_t first_column; /* of that sheet, where the text begins */
    bm_pool pool;         /* owns the text unless it is mapped */
    void *mapping;
    size_t mapping_size;
} bm_input;

/* "-" is standard input. Close the input even if this fails. */
bool bm_input_open(bm_input *input, bm_run *run, const char *path);
void bm_input_close(bm_input *input);

/* Turns the bytes into UTF-8 with no byte-order mark and no zero byte; refuses a binary file. */
bool bm_input_decode(bm_input *input);

/* Makes `bytes`, the only block of `pool`, the text, and lets the old text go. The block has room
 * for the padding. */
void bm_input_replace(bm_input *input, bm_pool pool, char *bytes, size_t size);

/* The line of a place, from 1. O(bytes before it). */
int64_t bm_input_line(const bm_input *input, const char *place);

void bm_input_record_failure(const bm_input *input, bimatch_status status, const char *place,
                             const char *format, ...) __attribute__((format(printf, 4, 5)));

/* bm_input_fail(input, place, format, ...) fails with "file:line: cause", or with "file: cause"
 * if the place is NULL, and is false. */
#define bm_input_fail(input, ...)                                                                  \
    (bm_input_record_failure(input, BIMATCH_BAD_INPUT, __VA_ARGS__), bm_false())

#endif
