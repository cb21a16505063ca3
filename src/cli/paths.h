#ifndef BM_CLI_PATHS_H
#define BM_CLI_PATHS_H

#include "arguments.h"

/* Refuses, before any work is done, outputs that would overwrite an input or each other, or
 * whose folder cannot be written. */
bimatch_status bm_check_paths(const bm_request *request, bimatch_error *error);

#endif
