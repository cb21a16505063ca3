#include "io/report/bins.h"

#include "dd/weights.h"
#include "io/question.h"
#include "query/pairs.h"

#include <math.h>

static const int MOST_BINS[2] = {80, 64};

enum {
    SAMPLES = 32,          /* of a bin's weights, and of the pairs in a row of bins */
    MOST_VISITED = 1 << 20 /* pairs of a rule */
};

static bm_bin *bin_of(const bm_bins *bins, int64_t row, int64_t column) {
    int64_t place = bins->row_place ? bins->row_place[row] : row;
    return &bins->cells[place / bins->span[BIMATCH_ROWS] * bins->count[BIMATCH_COLUMNS] +
                        column / bins->span[BIMATCH_COLUMNS]];
}

/* A running mean, in a form that cannot overflow. */
static void add_edge(bm_bin *bin, double weight) {
    if (!isfinite(weight))
        return;
    double edges = (double)++bin->edges;
    bin->mean += weight / edges - bin->mean / edges;
}

static bool note_partner(int64_t row, int64_t column, bimatch_number weight, void *data) {
    (void)weight;
    int32_t *partners = data;
    partners[row] = (int32_t)BM_MIN(partners[row], column);
    return true;
}

/* Rows that share a column belong together: binned in their own order, they average to noise. */
static bool group_rows(bm_run *run, bm_pool *pool, const bimatch_result *result, bm_bins *bins) {
    int64_t rows = result->problem.graph->nodes[BIMATCH_ROWS];
    int64_t columns = result->problem.graph->nodes[BIMATCH_COLUMNS];
    int32_t *places = BM_NEW(run, pool, int32_t, rows);
    int32_t *starts = BM_NEW_ZEROED(run, pool, int32_t, columns + 2);
    if (!places || !starts)
        return false;
    for (int64_t row = 0; row < rows; row++)
        places[row] = (int32_t)columns;
    if (!bm_each_pair(run, result, bm_every_pair(), note_partner, places))
        return false;
    for (int64_t row = 0; row < rows; row++)
        starts[places[row] + 1]++;
    for (int64_t column = 0; column < columns; column++)
        starts[column + 1] += starts[column];
    for (int64_t row = 0; row < rows; row++)
        places[row] = starts[places[row]]++;
    bins->row_place = places;
    return true;
}

static void read_weights(bm_run *run, const bimatch_graph *graph, const bm_bins *bins) {
    for (int64_t row = 0; row < graph->nodes[BIMATCH_ROWS]; row++) {
        bm_row entries = bm_graph_row(graph, row);
        bm_bin *line = bin_of(bins, row, 0);
        for (int64_t entry = 0; entry < entries.length; entry++) {
            const void *weight = bm_row_weight(&entries, entry);
            if (weight)
                add_edge(line + bm_row_column(&entries, entry) / bins->span[BIMATCH_COLUMNS],
                         bm_load_real(graph->type, weight));
        }
        if (!bm_poll(run, 4 * entries.length + 1))
            return;
    }
}

/* NaN where there is no edge. */
static double weight_at(bm_run *run, const bimatch_result *result, int64_t row, int64_t column) {
    const bimatch_graph *graph = result->problem.graph;
    if (bm_graph_is_computed(graph)) {
        double real = NAN;
        return bm_graph_compute(run, graph, &row, 1, &column, 1, &real) ? real : NAN;
    }
    int64_t weight = 0;
    return bm_weights_at(result->diagrams->dd, result->diagrams->weights, row, column, &weight)
               ? (double)weight
               : NAN;
}

/* Scattered, since even steps would fall in with a rule's own periods. */
static uint64_t scatter(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return *state ^ *state >> 32;
}

static void sample_bin(bm_run *run, const bimatch_result *result, const bm_bins *bins, int64_t row,
                       int64_t column, uint64_t *state) {
    const int64_t *nodes = result->problem.graph->nodes;
    uint64_t height = (uint64_t)BM_MIN(bins->span[BIMATCH_ROWS], nodes[BIMATCH_ROWS] - row);
    uint64_t width = (uint64_t)BM_MIN(bins->span[BIMATCH_COLUMNS], nodes[BIMATCH_COLUMNS] - column);
    uint64_t samples = bins->weights_sampled ? SAMPLES : height * width;
    for (uint64_t at = 0; at < samples; at++) {
        uint64_t down = bins->weights_sampled ? scatter(state) % height : at / width;
        uint64_t across = (bins->weights_sampled ? scatter(state) : at) % width;
        add_edge(bin_of(bins, row, column),
                 weight_at(run, result, row + (int64_t)down, column + (int64_t)across));
    }
}

static void sample_weights(bm_run *run, const bimatch_result *result, bm_bins *bins) {
    const int64_t *span = bins->span;
    uint64_t state = 1;
    bins->weights_sampled = (bm_int128)span[BIMATCH_ROWS] * span[BIMATCH_COLUMNS] > SAMPLES;
    for (int y = 0; y < bins->count[BIMATCH_ROWS]; y++)
        for (int x = 0; x < bins->count[BIMATCH_COLUMNS] && bm_poll(run, 1024); x++)
            sample_bin(run, result, bins, y * span[BIMATCH_ROWS], x * span[BIMATCH_COLUMNS],
                       &state);
}

typedef struct marking {
    const bm_bins *bins;
    int64_t left;
} marking;

static bool mark_pair(int64_t row, int64_t column, bimatch_number weight, void *data) {
    marking *marks = data;
    bm_bin *bin = bin_of(marks->bins, row, column);
    bin->pairs++;
    if (bin->edges == 0) /* the sample missed it */
        add_edge(bin, weight.real);
    return --marks->left > 0;
}

static void mark_pairs(bm_run *run, const bimatch_result *result, bm_bins *bins) {
    bins->pairs_sampled = !bm_is_listed(result) && result->pairs > MOST_VISITED;
    if (!bins->pairs_sampled) {
        bm_each_pair(run, result, bm_every_pair(), mark_pair, &(marking){bins, INT64_MAX});
        return;
    }
    int64_t step = bins->span[BIMATCH_ROWS] / SAMPLES + 1;
    uint64_t state = 1;
    for (int64_t row = 0; row < result->problem.graph->nodes[BIMATCH_ROWS] && bm_ok(run);
         row += step) {
        bm_stretch rows = {BIMATCH_ROWS, row + (int64_t)(scatter(&state) % (uint64_t)step),
                           row + step};
        bm_each_pair(run, result, rows, mark_pair, &(marking){bins, 1});
    }
}

bool bm_gather_bins(bm_run *run, bm_pool *pool, const bimatch_result *result, bm_bins *bins) {
    const bimatch_graph *graph = result->problem.graph;
    *bins = (bm_bins){0};
    for (int side = 0; side < 2; side++) {
        bins->span[side] = (graph->nodes[side] - 1) / MOST_BINS[side] + 1;
        bins->count[side] = (int)((graph->nodes[side] - 1) / bins->span[side] + 1);
    }
    bins->cells = BM_NEW_ZEROED(run, pool, bm_bin,
                                (int64_t)bins->count[BIMATCH_ROWS] * bins->count[BIMATCH_COLUMNS]);
    bool groups = bins->span[BIMATCH_ROWS] > 1 && bm_common_capacity(graph, BIMATCH_COLUMNS) != 1;
    if (!bins->cells || (groups && !group_rows(run, pool, result, bins)))
        return false;
    if (bm_is_listed(result) && !bm_graph_is_computed(graph))
        read_weights(run, graph, bins);
    else
        sample_weights(run, result, bins);
    mark_pairs(run, result, bins);
    return bm_ok(run);
}
