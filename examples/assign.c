/* Gives each of three workers one of four jobs, in the fewest hours, and checks the proof.
 *
 *     cc assign.c $(pkg-config --cflags --libs bimatch) */
#include <bimatch.h>

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum {
    WORKERS = 3,
    JOBS = 4
};

/* When minimising, INFINITY marks a job that a worker cannot do. */
static const double hours[WORKERS][JOBS] = {
    {4, 1.5, 3, INFINITY},
    {2, 1, 5, 6},
    {3, INFINITY, 2.25, 7},
};

static void print_pairs(const bimatch_result *result) {
    const int64_t *workers = bimatch_result_nodes(result, BIMATCH_ROWS);
    const int64_t *jobs = bimatch_result_nodes(result, BIMATCH_COLUMNS);
    for (int64_t pair = 0; pair < bimatch_result_pairs(result); pair++)
        printf("worker %" PRId64 " takes job %" PRId64 "\n", workers[pair], jobs[pair]);

    char text[BIMATCH_TEXT_SIZE];
    printf("%s hours in all\n", bimatch_number_text(bimatch_result_weight(result), text));
}

int main(void) {
    bimatch_graph *graph = NULL;
    bimatch_result *result = NULL;
    bimatch_error error;

    bimatch_status status = bimatch_graph_from_matrix(
        WORKERS, JOBS, BIMATCH_FLOAT64, hours, sizeof hours[0], sizeof hours[0][0], &graph, &error);
    if (status == BIMATCH_OK)
        status = bimatch_solve(graph, BIMATCH_MINIMIZE, NULL, &result, &error);
    if (status == BIMATCH_OK)
        status = bimatch_verify(result, NULL, &error);

    if (status == BIMATCH_OK)
        print_pairs(result);
    else
        fprintf(stderr, "%s\n", error.message);

    bimatch_result_free(result);
    bimatch_graph_free(graph);
    return status == BIMATCH_OK ? 0 : 1;
}
