#include "io/draw/binary.h"

#include "dd/weights.h"
#include "query/index.h"
#include "rule/rule.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MOST_COUNTED = 1000000,  /* nodes; counting further would only delay the refusal */
    MOST_COMPUTED = 1 << 20, /* weights, which are asked for one by one */
    MOST_LISTED_PAIRS = 1 << 16
};

typedef struct pair {
    int64_t ends[2];
    bm_node leaf;
} pair;

typedef struct builder {
    bm_run *run;
    bm_pool *pool;
    bm_binary *diagram;
    const bimatch_graph *graph;
    /* When the source is a diagram: its store, its copied nodes plus 1, and the leaf in hand. */
    const bm_dd *source;
    bool source_is_weighted;
    bm_node *copies;
    bm_node tile;
    const bm_bit_tile *support;
} builder;

static bool start(bm_run *run, bm_pool *pool, const bimatch_graph *graph, bool weighted,
                  bm_binary *diagram) {
    *diagram = (bm_binary){.store = bm_dd_new(run, pool, 0),
                           .weighted = weighted,
                           .is_integer = bm_type_is_integer(graph->type)};
    for (int side = 0; side < 2; side++)
        while ((int64_t)1 << diagram->bits[side] < graph->nodes[side])
            diagram->bits[side]++;
    return diagram->store != NULL;
}

static int top_level(const bm_binary *diagram) {
    return 2 * BM_MAX(diagram->bits[BIMATCH_ROWS], diagram->bits[BIMATCH_COLUMNS]);
}

static bool is_tested(const bm_binary *diagram, int level) {
    return bm_binary_bit(level) < diagram->bits[bm_binary_side(level)];
}

static bool goes_on(const builder *state) {
    if (state->diagram->store->live_nodes <= MOST_COUNTED)
        return bm_poll(state->run, 4);
    return bm_fail(state->run, BIMATCH_BAD_INPUT,
                   "the diagram has more than %d nodes, far too many for a picture", MOST_COUNTED);
}

static bm_node make_leaf(const builder *state, bimatch_number weight) {
    if (!state->diagram->weighted)
        return BM_ALL;
    double real = weight.real + 0.0; /* the two zeros are one leaf */
    return bm_dd_tile(state->diagram->store, weight.is_integer ? (void *)&weight.low : &real,
                      sizeof real);
}

/* ---- From cells that can be looked up ---- */

typedef bm_node (*cell_reader)(builder *state, int64_t x, int64_t y);

static bm_node stored_leaf(builder *state, const void *stored, int64_t x, int64_t y) {
    if (!stored)
        return BM_NONE;
    bimatch_number weight = bm_load_number(state->graph->type, stored);
    if (isnan(weight.real))
        bm_record_failure(state->run, BIMATCH_BAD_WEIGHT,
                          "the weight of row %" PRId64 ", column %" PRId64 " is NaN", x, y);
    return isfinite(weight.real) ? make_leaf(state, weight) : BM_NONE;
}

static bm_node matrix_cell(builder *state, int64_t x, int64_t y) {
    const bimatch_graph *graph = state->graph;
    bool exists = x < graph->nodes[BIMATCH_ROWS] && y < graph->nodes[BIMATCH_COLUMNS];
    if (!exists || !bm_graph_is_computed(graph))
        return stored_leaf(state, exists ? bm_graph_find(graph, x, y) : NULL, x, y);
    double weight = 0;
    return bm_graph_compute(state->run, graph, &x, 1, &y, 1, &weight)
               ? stored_leaf(state, &weight, x, y)
               : BM_NONE;
}

static bm_node tile_cell(builder *state, int64_t x, int64_t y) {
    if (!(bm_bit_tile_row(state->support, (int)x) >> y & 1))
        return BM_NONE;
    int64_t weight = 0;
    if (state->diagram->weighted)
        bm_weights_at(state->source, state->tile, x, y, &weight);
    return make_leaf(state, bm_integer(weight));
}

/* The block whose first cell is (x, y). */
static bm_node from_cells(builder *state, cell_reader read, int level, int64_t x, int64_t y) {
    if (!goes_on(state))
        return BM_NONE;
    if (level == 0)
        return read(state, x, y);
    bm_node low = from_cells(state, read, level - 1, x, y);
    if (!is_tested(state->diagram, level))
        return low;
    int64_t step = (int64_t)1 << bm_binary_bit(level);
    bm_node high = bm_binary_side(level) == BIMATCH_ROWS
                       ? from_cells(state, read, level - 1, x + step, y)
                       : from_cells(state, read, level - 1, x, y + step);
    return bm_dd_branch2(state->diagram->store, level, low, high);
}

/* ---- From a list of pairs ---- */

static bm_node from_pairs(builder *state, pair *pairs, int64_t count, int level) {
    if (count == 0 || !bm_poll(state->run, count) || !goes_on(state))
        return BM_NONE;
    if (level == 0)
        return pairs->leaf;
    if (!is_tested(state->diagram, level))
        return from_pairs(state, pairs, count, level - 1);
    int64_t lows = 0;
    for (int64_t at = 0; at < count; at++)
        if (!(pairs[at].ends[bm_binary_side(level)] >> bm_binary_bit(level) & 1)) {
            pair moved = pairs[at];
            pairs[at] = pairs[lows];
            pairs[lows++] = moved;
        }
    bm_node low = from_pairs(state, pairs, lows, level - 1);
    bm_node high = from_pairs(state, pairs + lows, count - lows, level - 1);
    return bm_dd_branch2(state->diagram->store, level, low, high);
}

static bm_node from_edges(builder *state) {
    int64_t rows = state->graph->nodes[BIMATCH_ROWS];
    pair *pairs = BM_NEW(state->run, state->pool, pair, state->graph->edges.row_start[rows]);
    int64_t count = 0;
    for (int64_t x = 0; x < rows && goes_on(state); x++) {
        bm_row row = bm_graph_row(state->graph, x);
        for (int64_t entry = 0; entry < row.length && goes_on(state); entry++) {
            int64_t y = bm_row_column(&row, entry);
            pairs[count++] = (pair){{x, y}, stored_leaf(state, bm_row_weight(&row, entry), x, y)};
        }
    }
    return from_pairs(state, pairs, count, top_level(state->diagram));
}

static bm_node from_listed_matching(builder *state, const bimatch_result *result) {
    pair *pairs = BM_NEW(state->run, state->pool, pair, result->pairs);
    if (!pairs)
        return BM_NONE;
    for (int64_t at = 0; at < result->pairs; at++)
        pairs[at] =
            (pair){{result->nodes[BIMATCH_ROWS][at], result->nodes[BIMATCH_COLUMNS][at]}, BM_ALL};
    return from_pairs(state, pairs, result->pairs, top_level(state->diagram));
}

/* Pairing by rank can have a huge diagram where the symbolic engine finds a small one. */
static bm_node from_classes(builder *state, const bimatch_result *result) {
    const bm_classes *classes = result->diagrams->classes;
    if (result->pairs > MOST_LISTED_PAIRS)
        bm_record_failure(state->run, BIMATCH_UNSUPPORTED,
                          "a matching by classes is drawn up to %d pairs, and this has %" PRId64
                          "; the symbolic engine's is drawn at any size",
                          MOST_LISTED_PAIRS, result->pairs);
    pair *pairs = BM_NEW(state->run, state->pool, pair, result->pairs);
    int64_t count = 0;
    for (int64_t at = 0; pairs && at < classes->transfer_count; at++) {
        const bm_transfer *transfer = &classes->transfers[at];
        for (int64_t offset = 0; offset < transfer->count && count < result->pairs; offset++)
            pairs[count++] = (pair){{bm_transfer_node(result, transfer, BIMATCH_ROWS, offset),
                                     bm_transfer_node(result, transfer, BIMATCH_COLUMNS, offset)},
                                    BM_ALL};
    }
    return from_pairs(state, pairs, count, top_level(state->diagram));
}

/* ---- From a diagram of the solver ---- */

static bm_node copy_node(builder *state, bm_node node);

/* The part of a four-way branch that lies at and below `level`, from its child `first`. */
static bm_node copy_branch(builder *state, bm_node node, int level, int first) {
    bool tests_x = bm_binary_side(level) == BIMATCH_ROWS;
    const bm_node *child = state->source->nodes[node].child;
    bm_node halves[2];
    for (int value = 0; value < 2; value++) {
        halves[value] = tests_x ? copy_branch(state, node, level - 1, 2 * value)
                                : copy_node(state, child[first + value]);
        if (!is_tested(state->diagram, level))
            return halves[0];
    }
    return bm_dd_branch2(state->diagram->store, level, halves[0], halves[1]);
}

static bm_node copy_tile(builder *state, bm_node leaf) {
    state->tile = leaf;
    state->support = state->source_is_weighted ? bm_weights_view(state->source, leaf).support
                                               : bm_relation_tile(state->source, leaf);
    return from_cells(state, tile_cell, 2 * BM_TILE_BITS, 0, 0);
}

static bm_node copy_node(builder *state, bm_node node) {
    if (node == BM_NONE || !goes_on(state))
        return BM_NONE;
    int level = bm_level(state->source, node);
    if (state->copies[node] == 0)
        state->copies[node] =
            1 + (level == 0 ? copy_tile(state, node)
                            : copy_branch(state, node, 2 * (level + BM_TILE_BITS), 0));
    return state->copies[node] - 1;
}

static bm_node from_diagram(builder *state, const bm_dd *source, bm_node root, bool weighted) {
    state->source = source;
    state->source_is_weighted = weighted;
    state->copies = BM_NEW_ZEROED(state->run, state->pool, bm_node, source->nodes_issued);
    return state->copies ? copy_node(state, root) : BM_NONE;
}

static bm_node from_rule(builder *state) {
    bm_problem problem = {.graph = state->graph, .sign = 1, .exact = true};
    bm_diagrams *compiled = bm_diagrams_new(state->run, state->pool, &problem);
    if (!compiled || !bm_rule_compile(state->graph->rule, compiled))
        return BM_NONE;
    state->run->stage = "drawing";
    return from_diagram(state, compiled->dd, compiled->weights, true);
}

bool bm_binary_of_graph(bm_run *run, bm_pool *pool, const bimatch_graph *graph, bool weighted,
                        bm_binary *diagram) {
    builder state = {.run = run, .pool = pool, .diagram = diagram, .graph = graph};
    if (!start(run, pool, graph, weighted, diagram))
        return false;
    if (bm_graph_is_computed(graph) &&
        graph->nodes[BIMATCH_ROWS] * graph->nodes[BIMATCH_COLUMNS] > MOST_COMPUTED)
        return bm_fail(run, BIMATCH_BAD_INPUT,
                       "the graph has %" PRId64
                       " weights to compute, and a picture takes at most %d",
                       graph->nodes[BIMATCH_ROWS] * graph->nodes[BIMATCH_COLUMNS], MOST_COMPUTED);
    if (graph->kind == BM_GRAPH_MATRIX || bm_graph_is_computed(graph))
        diagram->root = from_cells(&state, matrix_cell, top_level(diagram), 0, 0);
    else if (graph->kind == BM_GRAPH_RULE)
        diagram->root = from_rule(&state);
    else
        diagram->root = from_edges(&state);
    return bm_ok(run);
}

bool bm_binary_of_matching(bm_run *run, bm_pool *pool, const bimatch_result *result,
                           bm_binary *diagram) {
    builder state = {.run = run, .pool = pool, .diagram = diagram};
    const bm_diagrams *diagrams = result->diagrams;
    if (!start(run, pool, result->problem.graph, false, diagram))
        return false;
    if (bm_is_listed(result))
        diagram->root = from_listed_matching(&state, result);
    else if (diagrams->classes)
        diagram->root = from_classes(&state, result);
    else
        diagram->root = from_diagram(&state, diagrams->dd, diagrams->matching, false);
    return bm_ok(run);
}

bm_node bm_binary_leaf_at(const bm_binary *diagram, int64_t x, int64_t y) {
    bm_node node = diagram->root;
    for (int level = 0; (level = bm_level(diagram->store, node)) > 0;) {
        int64_t index = bm_binary_side(level) == BIMATCH_ROWS ? x : y;
        node = bm_binary_child(diagram, node, (int)(index >> bm_binary_bit(level) & 1));
    }
    return node;
}

bimatch_number bm_binary_value(const bm_binary *diagram, bm_node leaf) {
    int64_t integer = 0;
    double real = 0;
    memcpy(&integer, bm_tile(diagram->store, leaf), sizeof integer);
    memcpy(&real, &integer, sizeof real);
    return diagram->is_integer ? bm_integer(integer) : bm_real(real);
}
