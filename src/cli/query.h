/* The flags that ask for part of a matching, or for its weights. */
#ifndef BM_CLI_QUERY_H
#define BM_CLI_QUERY_H

#include "arguments.h"

#define BM_HOW_TO_ASK                                                                              \
    "ask with --rows A:B, --partner-of-row N, --partner-of-column N or --weight-counts"

/* Sets the range of a query for rows from its text. */
bimatch_status bm_parse_rows(bm_query *query, bimatch_error *error);

/* Sets the range of a query for a partner to the node it names. Other queries stay as they are. */
bimatch_status bm_find_node(bm_query *query, const bimatch_graph *graph, bimatch_error *error);

bimatch_status bm_write_query(const bm_query *query, const bm_request *request,
                              const bimatch_result *result, bimatch_error *error);

#endif
