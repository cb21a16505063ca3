/* A result as text for people and other programs. Failures are left in the output's run. */
#ifndef BM_IO_WRITERS_H
#define BM_IO_WRITERS_H

#include "core/result.h"
#include "io/output.h"

void bm_write_csv(bm_output *output, const bimatch_result *result);

/* `shortage` says why an infeasible result has no matching. */
void bm_write_json(bm_output *output, const bimatch_result *result, const char *shortage);

#endif
