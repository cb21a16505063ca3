#include "capacities.h"

#include "report.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *const NOUNS[] = {"row", "column"};

/* Also -1 and 2.5, so that they are refused as numbers and not as missing files. */
static bool looks_like_number(const char *text) {
    return text[strspn(text, "+-.,0123456789")] == '\0' && strpbrk(text, "0123456789");
}

static bool parse_capacity(const char *text, int64_t *capacity) {
    char *end = NULL;
    errno = 0;
    *capacity = strtoll(text, &end, 10);
    return *end == '\0' && errno == 0 && *capacity >= 0;
}

const char *bm_capacity_file(const bm_request *request, bimatch_side side) {
    const char *text = request->capacities[side];
    return text && !looks_like_number(text) ? text : NULL;
}

bimatch_status bm_parse_capacities(const bm_request *request, bimatch_error *error) {
    for (bimatch_side side = 0; side < 2; side++) {
        const char *text = request->capacities[side];
        int64_t capacity = 0;
        if (text && looks_like_number(text) && !parse_capacity(text, &capacity))
            return bm_misuse(error,
                             "--%s-capacity must be a whole number from 0 to 2^63 - 1, or a file, "
                             "not '%s'",
                             NOUNS[side], text);
    }
    return BIMATCH_OK;
}

static bimatch_status apply_side(const bm_request *request, bimatch_graph *graph, bimatch_side side,
                                 bimatch_error *error) {
    const char *text = request->capacities[side];
    int64_t capacity = 0;
    if (!text)
        return BIMATCH_OK;
    return looks_like_number(text) && parse_capacity(text, &capacity)
               ? bimatch_graph_set_capacities(graph, side, &capacity, 1, error)
               : bimatch_graph_read_capacities(graph, side, text, request->options, error);
}

bimatch_status bm_apply_capacities(const bm_request *request, bimatch_graph *graph,
                                   bimatch_error *error) {
    bimatch_status status = apply_side(request, graph, BIMATCH_ROWS, error);
    return status == BIMATCH_OK ? apply_side(request, graph, BIMATCH_COLUMNS, error) : status;
}

static bimatch_status compare_side(const bimatch_graph *claimed, const bimatch_graph *given,
                                   bimatch_side side, bimatch_error *error) {
    char text[BIMATCH_TEXT_SIZE];
    for (int64_t node = 0; node < bimatch_graph_nodes(given, side); node++) {
        int64_t theirs = bimatch_graph_capacity(claimed, side, node);
        int64_t ours = bimatch_graph_capacity(given, side, node);
        if (theirs != ours)
            return bm_complain(
                error, BIMATCH_REJECTED,
                "the certificate fails: it gives %s %s a capacity of %" PRId64 ", not %" PRId64,
                NOUNS[side], bimatch_graph_label(given, side, node, text), theirs, ours);
    }
    return BIMATCH_OK;
}

bimatch_status bm_compare_capacities(const bm_request *request, const bimatch_result *result,
                                     bimatch_error *error) {
    const bimatch_graph *claimed = bimatch_result_graph(result);
    bimatch_graph *given = NULL;
    bimatch_status status = bimatch_graph_view(claimed, &given, error);
    if (status == BIMATCH_OK)
        status = bm_apply_capacities(request, given, error);
    for (bimatch_side side = 0; side < 2 && status == BIMATCH_OK; side++)
        if (request->capacities[side])
            status = compare_side(claimed, given, side, error);
    bimatch_graph_free(given);
    return status;
}
