/* Two files of points. */
#include "support/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bytes input = {data, size};
    bimatch_options *options = take_options(&input, "auto");
    const char *row_path = save(GRAPH_FILE, take_part(&input));
    bimatch_graph *graph = NULL;
    bimatch_error error;
    checked(bimatch_graph_read_points(row_path, save(SIDE_FILE, input), options, &graph, &error),
            &error);
    exercise(graph, options);
    bimatch_graph_free(graph);
    bimatch_options_free(options);
    return 0;
}
