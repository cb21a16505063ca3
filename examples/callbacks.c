/* Sends drivers to riders along one road. The distances are computed as they are needed, and the
 * pairs are streamed. */
#include <bimatch.h>

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum {
    DRIVERS = 3,
    RIDERS = 4
};

typedef struct road {
    double drivers[DRIVERS];
    double riders[RIDERS];
} road;

static double distance(const road *places, int64_t driver, int64_t rider) {
    return fabs(places->drivers[driver] - places->riders[rider]);
}

static bool fill(const int64_t *rows, int64_t row_count, const int64_t *columns,
                 int64_t column_count, double *weights, void *data) {
    for (int64_t i = 0; i < row_count; i++)
        for (int64_t j = 0; j < column_count; j++)
            *weights++ = distance(data, rows[i], columns[j]);
    return true;
}

static bool print_pair(int64_t row, int64_t column, bimatch_number weight, void *file) {
    char text[BIMATCH_TEXT_SIZE];
    return fprintf(file, "%" PRId64 " %" PRId64 " %s\n", row, column,
                   bimatch_number_text(weight, text)) > 0;
}

int main(void) {
    road places = {.drivers = {1, 6, 20}, .riders = {18.5, 40, 0.5, 8.25}};
    bimatch_graph *graph = NULL;
    bimatch_result *result = NULL;
    bimatch_error error;

    bimatch_status status =
        bimatch_graph_from_callback(DRIVERS, RIDERS, fill, &places, &graph, &error);
    if (status == BIMATCH_OK)
        status = bimatch_solve(graph, BIMATCH_MINIMIZE, NULL, &result, &error);
    if (status == BIMATCH_OK)
        status = bimatch_verify(result, NULL, &error);
    if (status == BIMATCH_OK)
        status = bimatch_result_each_pair(result, BIMATCH_ROWS, 0, DRIVERS, print_pair, stdout,
                                          NULL, &error);
    if (status != BIMATCH_OK)
        fprintf(stderr, "%s\n", error.message);

    bimatch_result_free(result);
    bimatch_graph_free(graph);
    return status == BIMATCH_OK ? 0 : 1;
}
