/* What the fuzz targets share. An input is lines of "--option value", then the content of one or
 * more files, with a form feed between them. A broken promise of the library aborts. */
#ifndef TESTS_FUZZ_HARNESS_H
#define TESTS_FUZZ_HARNESS_H

#include "bimatch.h"

/* Each target defines it, and libFuzzer or replay.c calls it. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct bytes {
    const uint8_t *start;
    size_t size;
} bytes;

typedef enum scratch_file {
    GRAPH_FILE,
    SIDE_FILE,
    OUTPUT_FILE,
    SCRATCH_FILES
} scratch_file;

/* Aborts unless it holds. `error` may be NULL. */
void require(bool holds, const char *promise, const bimatch_error *error);

/* Options with small limits. Takes their lines off the input, whose format wins over `format`. */
bimatch_options *take_options(bytes *input, const char *format);

/* Takes the bytes up to the next form feed. */
bytes take_part(bytes *input);

/* These return the file's path. */
const char *scratch_path(scratch_file file);
const char *save(scratch_file file, bytes content);

bool is_limit(bimatch_status status);

/* Checks the message of a failure, and returns the status. */
bimatch_status checked(bimatch_status status, const bimatch_error *error);

/* NULL if the content is refused. */
bimatch_graph *read_graph(bytes content, const bimatch_options *options);

/* Whether solving it is quick. A rule counts as small, and relies on the limits. */
bool is_small(const bimatch_graph *graph);

/* A result whose proof holds, or NULL if the problem is refused or a limit is reached. */
bimatch_result *solve_and_verify(const bimatch_graph *graph, bimatch_sense sense,
                                 const bimatch_options *options);

/* Two proved answers to one question. */
void require_same_weight(const bimatch_result *one, const bimatch_result *other);

/* Solves a small graph in both senses, and writes an answer. Takes NULL. */
void exercise(const bimatch_graph *graph, const bimatch_options *options);

/* The whole target for an input of one graph file. */
void fuzz_reader(bytes input, const char *format);

#endif
