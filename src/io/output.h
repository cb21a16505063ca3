/* A buffered destination for text.
 *
 * A file is written under a temporary name beside its target and renamed when it is whole. Pipes,
 * devices and open descriptors are written in place, and waiting for one can be interrupted.
 * Failures stick in the run, so a writer need only poll in its loops and close at the end. */
#ifndef BM_IO_OUTPUT_H
#define BM_IO_OUTPUT_H

#include "core/memory.h"
#include "core/number.h"

typedef struct bm_output {
    bm_run *run;
    bm_pool pool;
    const char *name; /* for messages */
    const char *target;
    const char *temporary; /* NULL when writing in place */
    int descriptor;
    bool owns_descriptor;
    bool may_block;
    bool is_terminal;
    char *buffer;
    size_t used;
} bm_output;

/* "-" is standard output. Call bm_output_close even if this fails. */
bool bm_output_open(bm_run *run, bm_output *output, const char *path);

/* Publishes the file if the run is ok, and else removes what was written. */
bool bm_output_close(bm_output *output);

void bm_put_bytes(bm_output *output, const char *bytes, size_t count);
void bm_put(bm_output *output, const char *text);

/* For short text of our own, and no real numbers, which would follow the locale. */
void bm_put_format(bm_output *output, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

void bm_put_number(bm_output *output, bimatch_number number);

static inline void bm_put_integer(bm_output *output, int64_t value) {
    bm_put_number(output, bm_integer(value));
}

#endif
