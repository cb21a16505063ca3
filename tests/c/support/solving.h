/* Solving through the public interface, with every answer checked. */
#ifndef TESTS_SUPPORT_SOLVING_H
#define TESTS_SUPPORT_SOLVING_H

#include "bimatch.h"

typedef struct engine_entry {
    const char *name;
    const char *method; /* NULL: auto */
    bool has_kernels;   /* the option `kernels` changes the code that runs */
    bool walks_lines;   /* each step costs a whole line of the matrix, whatever the edges */
    int32_t chain_rows; /* the longest chain that it solves quickly enough for a test */
} engine_entry;

/* The cross-engine tests run over this table, which ends with a NULL name. */
extern const engine_entry ENGINE_TABLE[];

/* Options by their text; NULL leaves the default. */
typedef struct solve_request {
    bimatch_sense sense;
    const char *size;
    const char *threshold;
    const char *engine;
    const char *kernels;
    const char *method;
} solve_request;

bimatch_options *options_for(const solve_request *request);

/* Returns an optimum or a proof that there is none, which bimatch_verify has accepted; fails the
 * test otherwise. `error` may be NULL. */
bimatch_result *solve_and_verify(const bimatch_graph *graph, const solve_request *request,
                                 bimatch_status expected, bimatch_error *error);

bool processor_runs(const char *kernels);

/* The named counter, or -1 if the engine has none. */
int64_t counter_of(const bimatch_result *result, const char *name);

void assert_same_pairs(const bimatch_result *first, const bimatch_result *second);

#endif
