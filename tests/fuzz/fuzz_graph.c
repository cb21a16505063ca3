/* Bytes as a graph and a question. Every engine must prove its answer, also through a saved
 * certificate, and all must agree. */
#include "support/harness.h"

#include <float.h>

#define PICK(input, choices) (choices)[take_byte(input) % (sizeof(choices) / sizeof *(choices))]

enum {
    MOST_NODES = 72, /* past one tile of a diagram */
    MOST_CELLS = MOST_NODES * MOST_NODES
};

typedef struct cells {
    union {
        int64_t integers[MOST_CELLS];
        double reals[MOST_CELLS];
    };
    uint8_t missing[MOST_CELLS];
} cells;

static const char *const SOLVERS[][2] = {{"auto", "auto"},           {"dense", "kuhn-munkres"},
                                         {"dense", "cost-scaling"},  {"sparse", "kuhn-munkres"},
                                         {"sparse", "cost-scaling"}, {"symbolic", "auto"},
                                         {"classes", "auto"}};

static uint8_t take_byte(bytes *input) {
    if (input->size == 0)
        return 0;
    input->size--;
    return *input->start++;
}

static bimatch_options *take_question(bytes *input) {
    static const char *const SIZES[] = {"max", "full", "any", "any", "0", "1", "2", "5", "40"};
    static const char *const THRESHOLDS[] = {"0", "3", "-7", "0.5", "1e18", "-1e300"};
    static const char *const KERNELS[] = {"auto", "portable", "avx2"};
    static const char *const PROXIMITIES[] = {"relative", "datum"};
    bimatch_options *options = take_options(&(bytes){input->start, 0}, "auto");
    const char *size = PICK(input, SIZES);
    const char *threshold = PICK(input, THRESHOLDS);
    bimatch_options_set(options, "size", size, NULL);
    if (size[0] == 'a')
        bimatch_options_set(options, "threshold", threshold, NULL);
    bimatch_options_set(options, "kernels", PICK(input, KERNELS), NULL);
    bimatch_options_set(options, "proximity", PICK(input, PROXIMITIES), NULL);
    return options;
}

/* One byte a cell, used again and again if there are too few. Some stand for the extremes. */
static void fill(cells *matrix, int64_t count, bool is_integer, bytes input) {
    static const int64_t INTEGER_UNITS[] = {1, 1000003, 1 << 24, 1LL << 46, (1LL << 56) - 1};
    static const double REAL_UNITS[] = {1, 0.1, 1e-9, 1e15, 1e-310, 1e300};
    static const int64_t INTEGER_EXTREMES[] = {INT64_MIN, INT64_MAX, INT32_MAX, 1};
    static const double REAL_EXTREMES[] = {-1e30, 1e30, DBL_MIN, 1 + DBL_EPSILON};
    int64_t integer_unit = PICK(&input, INTEGER_UNITS);
    double real_unit = PICK(&input, REAL_UNITS);
    for (int64_t at = 0; at < count; at++) {
        int byte = input.size > 0 ? input.start[(size_t)at % input.size] : 0;
        bool is_extreme = byte >= 252;
        matrix->missing[at] = byte >= 192 && !is_extreme;
        if (is_integer)
            matrix->integers[at] =
                is_extreme ? INTEGER_EXTREMES[byte % 4] : (byte % 192 - 64) * integer_unit;
        else
            matrix->reals[at] = is_extreme ? REAL_EXTREMES[byte % 4] : (byte - 64) * real_unit;
    }
}

static void take_capacities(bimatch_graph *graph, bimatch_side side, bytes *input) {
    static const int64_t CAPACITIES[] = {1, 2, 0, 3, 1, 100, INT64_MAX};
    int64_t capacities[MOST_NODES];
    int kind = take_byte(input) % 8;
    int64_t count = kind == 7 ? bimatch_graph_nodes(graph, side) : kind == 6;
    for (int64_t node = 0; node < count; node++)
        capacities[node] = PICK(input, CAPACITIES);
    bimatch_graph_set_capacities(graph, side, capacities, count, NULL);
}

static bimatch_graph *take_graph(bytes input, cells *matrix) {
    int64_t rows = take_byte(&input) % (MOST_NODES + 1);
    int64_t columns = take_byte(&input) % (MOST_NODES + 1);
    int form = take_byte(&input);
    bool is_integer = form & 1;
    bool by_column = form & 2;
    ptrdiff_t row_step = by_column ? 1 : columns;
    ptrdiff_t column_step = by_column ? rows : 1;
    bimatch_graph *graph = NULL;
    bimatch_error error;
    bimatch_status status =
        bimatch_graph_from_matrix(rows, columns, is_integer ? BIMATCH_INT64 : BIMATCH_FLOAT64,
                                  matrix, 8 * row_step, 8 * column_step, &graph, &error);
    require(status == BIMATCH_OK, "a matrix is a graph", &error);
    take_capacities(graph, BIMATCH_ROWS, &input);
    take_capacities(graph, BIMATCH_COLUMNS, &input);
    fill(matrix, rows * columns, is_integer, input);
    if (form & 4)
        bimatch_graph_set_missing(graph, matrix->missing, row_step, column_step, NULL);
    return graph;
}

static void check_saved(const bimatch_graph *graph, const bimatch_result *result) {
    const char *path = scratch_path(OUTPUT_FILE);
    bimatch_result *saved = NULL;
    bimatch_error error;
    require(bimatch_result_write(result, "certificate", path, NULL, &error) == BIMATCH_OK &&
                bimatch_result_read(graph, path, NULL, &saved, &error) <= BIMATCH_INFEASIBLE &&
                bimatch_verify(saved, NULL, &error) == BIMATCH_OK,
            "a saved proof holds", &error);
    require_same_weight(result, saved);
    bimatch_result_free(saved);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static cells matrix;
    bytes input = {data, size};
    bimatch_sense sense = take_byte(&input) & 1 ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE;
    bimatch_options *options = take_question(&input);
    bimatch_graph *graph = take_graph(input, &matrix);
    bimatch_result *first = NULL;
    for (size_t at = 0; at < sizeof SOLVERS / sizeof *SOLVERS; at++) {
        bimatch_options_set(options, "engine", SOLVERS[at][0], NULL);
        bimatch_options_set(options, "method", SOLVERS[at][1], NULL);
        bimatch_result *result = solve_and_verify(graph, sense, options);
        if (!result)
            continue;
        if (first) {
            require_same_weight(first, result);
            bimatch_result_free(result);
        } else {
            first = result;
            check_saved(graph, first);
        }
    }
    bimatch_result_free(first);
    bimatch_graph_free(graph);
    bimatch_options_free(options);
    return 0;
}
