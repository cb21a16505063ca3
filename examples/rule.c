/* Pairs 2^40 codes with 2^40 others so that partners differ in as many bits as possible, and asks
 * for one partner. No edge and no pair is ever listed. */
#include <bimatch.h>

#include <inttypes.h>
#include <stdio.h>

static const char RULE[] = "rows = 2**40\n"
                           "columns = 2**40\n"
                           "weight = popcount(x ^ y)\n";

static void print_answer(const bimatch_result *result) {
    char weight[BIMATCH_TEXT_SIZE];
    int64_t row = 1000000;
    printf("%" PRId64 " pairs, weight %s\n", bimatch_result_pairs(result),
           bimatch_number_text(bimatch_result_weight(result), weight));
    printf("row %" PRId64 " takes column %" PRId64 "\n", row,
           bimatch_result_partner(result, BIMATCH_ROWS, row));
}

int main(void) {
    bimatch_graph *graph = NULL;
    bimatch_result *result = NULL;
    bimatch_error error;

    bimatch_status status = bimatch_graph_from_rule(RULE, NULL, &graph, &error);
    if (status == BIMATCH_OK)
        status = bimatch_solve(graph, BIMATCH_MAXIMIZE, NULL, &result, &error);
    if (status == BIMATCH_OK)
        status = bimatch_verify(result, NULL, &error);
    if (status == BIMATCH_OK)
        print_answer(result);
    else
        fprintf(stderr, "%s\n", error.message);

    bimatch_result_free(result);
    bimatch_graph_free(graph);
    return status == BIMATCH_OK ? 0 : 1;
}
