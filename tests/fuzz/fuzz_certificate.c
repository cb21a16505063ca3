/* A graph file, then a certificate. What the checker accepts must be what solving finds. */
#include "support/harness.h"

#include <string.h>

static void compare_with_solving(const bimatch_result *claim, bimatch_options *options) {
    char text[BIMATCH_TEXT_SIZE];
    bool maximizes = strcmp(bimatch_result_setting(claim, "sense", text), "maximize") == 0;
    bimatch_options_set(options, "size", bimatch_result_setting(claim, "size", text), NULL);
    const char *threshold = bimatch_result_setting(claim, "threshold", text);
    if (threshold)
        bimatch_options_set(options, "threshold", threshold, NULL);
    bimatch_result *found = solve_and_verify(
        bimatch_result_graph(claim), maximizes ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE, options);
    if (found)
        require_same_weight(claim, found);
    bimatch_result_free(found);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bytes input = {data, size};
    bimatch_options *options = take_options(&(bytes){data, 0}, "auto");
    const char *graph_path = save(GRAPH_FILE, take_part(&input));
    bimatch_graph *graph = NULL;
    bimatch_result *claim = NULL;
    bimatch_error error;
    bimatch_status status = bimatch_result_read_with_graph(graph_path, save(SIDE_FILE, input),
                                                           options, &graph, &claim, &error);
    require((checked(status, &error) <= BIMATCH_INFEASIBLE) == (claim != NULL),
            "only a claim gives a result", &error);
    if (claim && is_small(graph) &&
        checked(bimatch_verify(claim, options, &error), &error) == BIMATCH_OK)
        compare_with_solving(claim, options);
    bimatch_result_free(claim);
    bimatch_graph_free(graph);
    bimatch_options_free(options);
    return 0;
}
