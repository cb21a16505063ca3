/* Reads a file of any supported format and prints its lightest matching of a given size.
 *
 *     solve_file couriers.csv 3 */
#include <bimatch.h>

#include <stdio.h>

static bimatch_status solve_file(const char *path, const bimatch_options *options,
                                 bimatch_error *error) {
    bimatch_graph *graph = NULL;
    bimatch_result *result = NULL;

    bimatch_status status = bimatch_graph_read(path, options, &graph, error);
    if (status == BIMATCH_OK)
        status = bimatch_solve(graph, BIMATCH_MINIMIZE, options, &result, error);
    if (status == BIMATCH_OK)
        status = bimatch_verify(result, options, error);
    if (status == BIMATCH_OK)
        status = bimatch_result_write(result, "csv", "-", options, error);

    bimatch_result_free(result);
    bimatch_graph_free(graph);
    return status;
}

int main(int count, char **arguments) {
    if (count != 3) {
        fputs("usage: solve_file FILE max|full|any|PAIRS\n", stderr);
        return 2;
    }
    bimatch_options *options = bimatch_options_new();
    if (!options) {
        fputs("out of memory\n", stderr);
        return 1;
    }

    bimatch_error error;
    bimatch_status status = bimatch_options_set(options, "size", arguments[2], &error);
    if (status == BIMATCH_OK)
        status = solve_file(arguments[1], options, &error);
    if (status != BIMATCH_OK)
        fprintf(stderr, "%s\n", error.message);

    bimatch_options_free(options);
    return status == BIMATCH_OK ? 0 : 1;
}
