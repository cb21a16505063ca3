/* A table, or any text whose format is to be told, then capacity files for its columns and rows. */
#include "support/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bytes input = {data, size};
    bimatch_options *options = take_options(&input, "auto");
    bimatch_graph *graph = read_graph(take_part(&input), options);
    for (int side = BIMATCH_COLUMNS; graph && input.size > 0 && side >= BIMATCH_ROWS; side--) {
        const char *path = save(SIDE_FILE, take_part(&input));
        bimatch_error error;
        checked(bimatch_graph_read_capacities(graph, (bimatch_side)side, path, options, &error),
                &error);
    }
    exercise(graph, options);
    bimatch_graph_free(graph);
    bimatch_options_free(options);
    return 0;
}
