/* --row-capacity and --column-capacity, each a number or a file. */
#ifndef BM_CLI_CAPACITIES_H
#define BM_CLI_CAPACITIES_H

#include "arguments.h"

/* The file that a side's flag names, or NULL. */
const char *bm_capacity_file(const bm_request *request, bimatch_side side);

/* Refuses a number that is no capacity, before any file is read. */
bimatch_status bm_parse_capacities(const bm_request *request, bimatch_error *error);

bimatch_status bm_apply_capacities(const bm_request *request, bimatch_graph *graph,
                                   bimatch_error *error);

/* Rejects a loaded certificate whose capacities are not those of the flags. */
bimatch_status bm_compare_capacities(const bm_request *request, const bimatch_result *result,
                                     bimatch_error *error);

#endif
