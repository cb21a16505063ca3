/* What the command says besides the answer. */
#ifndef BM_CLI_REPORT_H
#define BM_CLI_REPORT_H

#include "bimatch.h"

/* Sets the message and returns `status`. */
bimatch_status bm_complain(bimatch_error *error, bimatch_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define bm_misuse(error, ...)                                                                      \
    bm_point_to_help(error, bm_complain(error, BIMATCH_BAD_INPUT, __VA_ARGS__))
bimatch_status bm_point_to_help(bimatch_error *error, bimatch_status status);

/* One line on standard error. `shortage` is the message of an infeasible result, else NULL. */
void bm_print_summary(const bimatch_graph *graph, const bimatch_result *result,
                      const char *shortage);

/* One line on standard error and, with `json`, one object on standard output. */
void bm_print_failure(bimatch_status status, const char *message, bool json);

int bm_exit_status(bimatch_status status);

#endif
