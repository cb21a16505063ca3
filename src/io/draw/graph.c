/* A small graph with its matching.
 *
 * Graphviz would reorder the nodes and pile the weights up where the edges cross, so every place is
 * fixed here, in points. A weight stands on its edge, where it is furthest from all else. */
#include "io/draw/pictures.h"
#include "io/question.h"
#include "io/quoting.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MOST_NODES = 32, /* a side */
    MOST_EDGES = 150,
    MOST_NAME_LENGTH = 40,
    LETTER_WIDTH = 8,
    PLACES = 50 /* along an edge, for its weight */
};

typedef struct point {
    double x;
    double y;
} point;

typedef struct edge {
    int ends[2];
    bm_node leaf;
    bool is_matched;
    point label;
} edge;

typedef struct drawing {
    bm_output *output;
    const bimatch_graph *graph;
    bm_binary weights;
    bm_binary matching; /* its store is NULL if there is none */
    edge edges[MOST_NODES * MOST_NODES];
    int count;
    int width;
    int spacing;
    int widest_weight; /* in letters */
} drawing;

static const char *weight_text(const drawing *state, const edge *line,
                               char text[BIMATCH_TEXT_SIZE]) {
    return bm_number_text(bm_binary_value(&state->weights, line->leaf), text);
}

static void list_edges(drawing *state) {
    char text[BIMATCH_TEXT_SIZE];
    for (int x = 0; x < state->graph->nodes[BIMATCH_ROWS]; x++)
        for (int y = 0; y < state->graph->nodes[BIMATCH_COLUMNS]; y++) {
            edge line = {.ends = {x, y}, .leaf = bm_binary_leaf_at(&state->weights, x, y)};
            if (line.leaf == BM_NONE)
                continue;
            line.is_matched =
                state->matching.store && bm_binary_leaf_at(&state->matching, x, y) != BM_NONE;
            state->edges[state->count++] = line;
            int letters = (int)strlen(weight_text(state, &line, text));
            state->widest_weight = BM_MAX(state->widest_weight, letters);
        }
}

/* Each side is centred on the height 0. */
static point node_place(const drawing *state, bimatch_side side, int node) {
    double middle = (double)(state->graph->nodes[side] - 1) / 2;
    return (point){side == BIMATCH_ROWS ? 0 : state->width, (middle - node) * state->spacing};
}

static point along(const drawing *state, const edge *line, double share) {
    point from = node_place(state, BIMATCH_ROWS, line->ends[BIMATCH_ROWS]);
    point to = node_place(state, BIMATCH_COLUMNS, line->ends[BIMATCH_COLUMNS]);
    return (point){share * to.x, from.y + share * (to.y - from.y)};
}

/* The room around a place on edge number `own`, among the edges and the weights before it. */
static double clearance(const drawing *state, int own, double share) {
    point place = along(state, &state->edges[own], share);
    double least = state->spacing;
    for (int at = 0; at < state->count; at++) {
        const edge *other = &state->edges[at];
        double slope = (along(state, other, 1).y - along(state, other, 0).y) / state->width;
        if (at != own)
            least = fmin(least, fabs(along(state, other, share).y - place.y) / hypot(1, slope));
        /* To cover a weight is worse than to cover an edge. */
        if (at < own)
            least = fmin(least,
                         fmax(fabs(other->label.x - place.x) - state->widest_weight * LETTER_WIDTH,
                              fabs(other->label.y - place.y) - 2 * LETTER_WIDTH));
    }
    return least;
}

static void place_weight(drawing *state, int own) {
    double best = -INFINITY;
    for (int step = PLACES / 10; step <= PLACES - PLACES / 10; step++) {
        double share = (double)step / PLACES;
        double room = clearance(state, own, share) - fabs(share - 0.5);
        if (room > best) {
            best = room;
            state->edges[own].label = along(state, &state->edges[own], share);
        }
    }
}

static void put_place(bm_output *output, point place) {
    bm_put_format(output, ", pos=\"%ld,%ld!\"];\n", lround(place.x), lround(place.y));
}

static void put_node(const drawing *state, bimatch_side side, int node) {
    bm_output *output = state->output;
    char text[BIMATCH_TEXT_SIZE];
    char letter = side == BIMATCH_ROWS ? 'x' : 'y';
    point place = node_place(state, side, node);
    bm_put_format(output, "  %c%d [shape=circle, width=0.2, label=\"\", fillcolor=\"%s\"", letter,
                  node, side == BIMATCH_ROWS ? BM_ROW_COLOUR : BM_COLUMN_COLOUR);
    put_place(output, place);
    bm_put_format(output, "  name_%c%d [style=solid, fontsize=13, label=\"", letter, node);
    int letters =
        bm_put_dot_text(output, bm_graph_label(state->graph, side, node, text), MOST_NAME_LENGTH);
    /* The name is set against the near end of a box that is wide enough for it. */
    int points = (letters + 1) * LETTER_WIDTH;
    bm_put_format(output, "\\%c\", width=\"%de-2\"", side == BIMATCH_ROWS ? 'r' : 'l',
                  points * 100 / 72);
    place.x += (side == BIMATCH_ROWS ? -1 : 1) * (points / 2.0 + 2 * LETTER_WIDTH);
    put_place(output, place);
}

static void put_edge(const drawing *state, const edge *line) {
    char text[BIMATCH_TEXT_SIZE];
    int x = line->ends[BIMATCH_ROWS];
    int y = line->ends[BIMATCH_COLUMNS];
    bm_put_format(state->output, "  x%d -- y%d%s;\n", x, y,
                  line->is_matched ? " [style=bold, penwidth=3, color=black]" : "");
    bm_put_format(state->output, "  weight_%d_%d [label=\"%s\"%s", x, y,
                  weight_text(state, line, text),
                  line->is_matched ? ", fontname=\"Helvetica-Bold\", fontsize=13" : "");
    put_place(state->output, line->label);
}

static void put_heading(bm_output *output, const bimatch_result *result) {
    char text[BIMATCH_TEXT_SIZE];
    bm_put(output, "graph G {\n");
    if (result)
        bm_put_format(output, "  label=\"%s: %" PRId64 " pair%s, weight %s\\n \";\n",
                      bm_sense_name(result->problem.sign), result->pairs,
                      result->pairs == 1 ? "" : "s", bm_number_text(result->weight, text));
    bm_put(output, "  graph [layout=neato, inputscale=72, outputorder=edgesfirst, labelloc=t,\n"
                   "         fontname=Helvetica, pad=0.1];\n"
                   "  node [shape=plaintext, style=filled, fillcolor=white, width=0, height=0,\n"
                   "        margin=\"0.02,0\", fontname=Helvetica, fontsize=11];\n"
                   "  edge [color=gray55];\n");
}

static bool put_graph(drawing *state, const bimatch_result *result) {
    const int64_t *nodes = state->graph->nodes;
    list_edges(state);
    if (state->count > MOST_EDGES)
        return bm_fail(state->output->run, BIMATCH_BAD_INPUT,
                       "the graph has %d edges, and a picture takes at most %d", state->count,
                       MOST_EDGES);
    int taller = (int)BM_MAX(nodes[BIMATCH_ROWS], nodes[BIMATCH_COLUMNS]);
    state->spacing = 36 + 8 * state->count / BM_MAX(taller, 1);
    state->width = 160 + state->count * (4 + state->widest_weight);
    put_heading(state->output, result);
    for (int side = 0; side < 2; side++)
        for (int node = 0; node < nodes[side]; node++)
            put_node(state, (bimatch_side)side, node);
    for (int at = 0; at < state->count; at++) {
        place_weight(state, at);
        put_edge(state, &state->edges[at]);
    }
    bm_put(state->output, "}\n");
    return bm_ok(state->output->run);
}

bool bm_draw_graph(bm_output *output, const bimatch_graph *graph, const bimatch_result *result) {
    bm_run *run = output->run;
    if (graph->nodes[BIMATCH_ROWS] > MOST_NODES || graph->nodes[BIMATCH_COLUMNS] > MOST_NODES)
        return bm_fail(run, BIMATCH_BAD_INPUT,
                       "the graph has %" PRId64 " rows and %" PRId64
                       " columns, and a picture takes at most %d of each",
                       graph->nodes[BIMATCH_ROWS], graph->nodes[BIMATCH_COLUMNS], MOST_NODES);
    drawing *state = BM_NEW_ZEROED(run, &output->pool, drawing, 1);
    if (!state)
        return false;
    state->output = output;
    state->graph = graph;
    return bm_binary_of_graph(run, &output->pool, graph, true, &state->weights) &&
           (!result || bm_binary_of_matching(run, &output->pool, result, &state->matching)) &&
           put_graph(state, result);
}
