/* A weighted bipartite graph as the caller or a file gave it. It is never changed by a solve. */
#ifndef BM_CORE_GRAPH_H
#define BM_CORE_GRAPH_H

#include "core/computed.h"
#include "core/limits.h"
#include "core/memory.h"
#include "core/number.h"

typedef enum bm_graph_kind {
    BM_GRAPH_MATRIX,
    BM_GRAPH_EDGES,
    /* These two have doubles for weights, which only bm_graph_compute gives. */
    BM_GRAPH_POINTS,
    BM_GRAPH_CALLBACK,
    BM_GRAPH_RULE /* up to 2^62 nodes a side and int64 weights; it has no rows to read */
} bm_graph_kind;

/* Strides are in bytes and indexed by bimatch_side. */
typedef struct bm_matrix {
    const char *cells;
    ptrdiff_t stride[2];
    const uint8_t *missing; /* NULL: no cell is masked. A masked cell may hold anything. */
    ptrdiff_t missing_stride[2];
} bm_matrix;

/* Compressed sparse rows; columns ascend strictly within a row. */
typedef struct bm_edges {
    const int64_t *row_start;
    const int32_t *columns;
    const void *weights;
} bm_edges;

/* A side's names in the input: labels, else listed numbers, else first_number + node. */
typedef struct bm_names {
    const char *const *labels;
    const int64_t *numbers;
    int64_t first_number;
} bm_names;

/* How many pairs each node of a side may be in. Zeroed, it is one each. */
typedef struct bm_capacities {
    bool given;
    int64_t each;    /* if given and not listed */
    int64_t *listed; /* one for each node, or NULL */
    bm_int128 total; /* if given */
} bm_capacities;

typedef struct bm_cell {
    bool exists;
    int64_t row;
    int64_t column;
} bm_cell;

struct bimatch_graph {
    bm_pool pool; /* owns this struct too */
    bm_graph_kind kind;
    bimatch_type type;
    int64_t nodes[2];
    bm_matrix matrix;
    bm_edges edges;
    const struct bm_rule *rule;
    bm_points points;
    bm_callback callback;
    bm_names names[2];
    bm_capacities capacities[2];
    /* A reader leaves infinite cells out, so that integers beside them stay exact, and notes the
     * first of each sign here for the sense that it attracts. */
    bm_cell positive_infinity;
    bm_cell negative_infinity;
    const char *description; /* may be NULL */
    void *mapping;           /* a mapped file that the graph borrows from and releases, or NULL */
    size_t mapping_size;
};

/* A graph with its own pool and no edges set yet. Refuses sides beyond the limit of its kind. */
bimatch_graph *bm_graph_new(bm_run *run, bm_graph_kind kind, bimatch_type type, int64_t rows,
                            int64_t columns);
void bm_graph_free(bm_run *run, bimatch_graph *graph);

const char *bm_graph_label(const bimatch_graph *graph, bimatch_side side, int64_t node,
                           char text[BIMATCH_TEXT_SIZE]);

/* Where a pair's weight is stored, or NULL if it is masked or not listed. It may be infinite. */
const void *bm_graph_find(const bimatch_graph *graph, int64_t row, int64_t column);

/* Copies one capacity for the whole side if `count` is 1, or else one for each node. A count of 0
 * removes them. */
bool bm_graph_set_capacities(bm_run *run, bimatch_graph *graph, bimatch_side side,
                             const int64_t *capacities, int64_t count);

static inline bool bm_has_capacities(const bimatch_graph *graph) {
    return graph->capacities[BIMATCH_ROWS].given || graph->capacities[BIMATCH_COLUMNS].given;
}

static inline int64_t bm_capacity(const bimatch_graph *graph, bimatch_side side, int64_t node) {
    const bm_capacities *capacities = &graph->capacities[side];
    if (capacities->listed)
        return capacities->listed[node];
    return capacities->given ? capacities->each : 1;
}

static inline bm_int128 bm_total_capacity(const bimatch_graph *graph, bimatch_side side) {
    return graph->capacities[side].given ? graph->capacities[side].total : graph->nodes[side];
}

static inline bool bm_graph_is_computed(const bimatch_graph *graph) {
    return graph->kind == BM_GRAPH_POINTS || graph->kind == BM_GRAPH_CALLBACK;
}

/* A block of a computed graph's weights, as bimatch_block_callback lays it out. */
bool bm_graph_compute(bm_run *run, const bimatch_graph *graph, const int64_t *rows,
                      int64_t row_count, const int64_t *columns, int64_t column_count,
                      double *weights);

static inline bool bm_type_is_integer(bimatch_type type) {
    return type == BIMATCH_INT64 || type == BIMATCH_INT32;
}

static inline size_t bm_type_size(bimatch_type type) {
    return type == BIMATCH_FLOAT64 || type == BIMATCH_INT64 ? 8 : 4;
}

/* For the integer types only. */
static inline int64_t bm_load_integer(bimatch_type type, const void *weight) {
    return type == BIMATCH_INT64 ? *(const int64_t *)weight : *(const int32_t *)weight;
}

static inline double bm_load_real(bimatch_type type, const void *weight) {
    if (bm_type_is_integer(type))
        return (double)bm_load_integer(type, weight);
    return type == BIMATCH_FLOAT64 ? *(const double *)weight : (double)*(const float *)weight;
}

static inline bimatch_number bm_load_number(bimatch_type type, const void *weight) {
    return bm_type_is_integer(type) ? bm_integer(bm_load_integer(type, weight))
                                    : bm_real(bm_load_real(type, weight));
}

/* One row of either kind of graph, for code that is not worth specialising. */
typedef struct bm_row {
    int64_t length;
    const int32_t *columns; /* NULL: entry k is column k */
    const char *weights;
    ptrdiff_t stride;
    const uint8_t *missing;
    ptrdiff_t missing_stride;
} bm_row;

bm_row bm_graph_row(const bimatch_graph *graph, int64_t row);

static inline int64_t bm_row_column(const bm_row *row, int64_t entry) {
    return row->columns ? row->columns[entry] : entry;
}

/* NULL for a masked entry. */
static inline const void *bm_row_weight(const bm_row *row, int64_t entry) {
    bool masked = row->missing && row->missing[entry * row->missing_stride];
    return masked ? NULL : row->weights + entry * row->stride;
}

#endif
