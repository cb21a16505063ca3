#include "query.h"

#include "report.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Reads digits up to `stop`. With none, *bound stays. */
static bool parse_bound(const char *text, char stop, int64_t *bound) {
    size_t digits = strspn(text, "0123456789");
    errno = 0;
    if (digits > 0)
        *bound = strtoll(text, NULL, 10);
    return text[digits] == stop && errno == 0;
}

bimatch_status bm_parse_rows(bm_query *query, bimatch_error *error) {
    const char *colon = strchr(query->text, ':');
    query->first = 0;
    query->end = INT64_MAX;
    if (!colon || !parse_bound(query->text, ':', &query->first) ||
        !parse_bound(colon + 1, '\0', &query->end))
        return bm_misuse(error, "--rows must be a range such as 0:10, 500: or :, not '%s'",
                         query->text);
    return query->first <= query->end
               ? BIMATCH_OK
               : bm_misuse(error, "--rows %s ends before it starts", query->text);
}

bimatch_status bm_find_node(bm_query *query, const bimatch_graph *graph, bimatch_error *error) {
    if (query->kind != BM_QUERY_PARTNER)
        return BIMATCH_OK;
    query->first = bimatch_graph_find_node(graph, query->side, query->text);
    query->end = query->first + 1;
    return query->first >= 0
               ? BIMATCH_OK
               : bm_complain(error, BIMATCH_BAD_INPUT, "the graph has no %s '%s'",
                             query->side == BIMATCH_ROWS ? "row" : "column", query->text);
}

bimatch_status bm_write_query(const bm_query *query, const bm_request *request,
                              const bimatch_result *result, bimatch_error *error) {
    const char *format = request->json ? "json" : "csv";
    if (query->kind == BM_QUERY_WEIGHTS)
        return bimatch_result_write_weights(result, format, request->output, request->options,
                                            error);
    if (query->kind == BM_QUERY_UNMATCHED)
        return bimatch_result_write_unmatched(result, format, request->output, request->options,
                                              error);
    return bimatch_result_write_pairs(result, query->side, query->first, query->end, format,
                                      request->output, request->options, error);
}
