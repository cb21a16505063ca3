#include "io/writers.h"

#include "io/question.h"
#include "io/quoting.h"

#include <math.h>

typedef void (*text_writer)(bm_output *, const char *);

static void put_node(bm_output *output, const bimatch_graph *graph, bimatch_side side, int64_t node,
                     text_writer put_label) {
    char text[BIMATCH_TEXT_SIZE];
    const char *name = bm_graph_label(graph, side, node, text);
    if (graph->names[side].labels)
        put_label(output, name);
    else
        bm_put(output, name);
}

/* A loaded result may hold anything until it is verified. */
static const void *weight_of(const bimatch_graph *graph, int64_t row, int64_t column) {
    bool exists = row >= 0 && row < graph->nodes[BIMATCH_ROWS] && column >= 0 &&
                  column < graph->nodes[BIMATCH_COLUMNS];
    const void *weight = exists ? bm_graph_find(graph, row, column) : NULL;
    return weight && isfinite(bm_load_real(graph->type, weight)) ? weight : NULL;
}

/* Writes row, column and weight. False means stop. */
static bool put_pair(bm_output *output, const bimatch_result *result, int64_t pair,
                     text_writer put_label, const char *comma) {
    const bimatch_graph *graph = result->problem.graph;
    int64_t row = result->nodes[BIMATCH_ROWS][pair];
    int64_t column = result->nodes[BIMATCH_COLUMNS][pair];
    const void *weight = weight_of(graph, row, column);
    if (!weight)
        return bm_fail(output->run, BIMATCH_REJECTED, "a pair of the result is not an edge");
    put_node(output, graph, BIMATCH_ROWS, row, put_label);
    bm_put(output, comma);
    put_node(output, graph, BIMATCH_COLUMNS, column, put_label);
    bm_put(output, comma);
    bm_put_number(output, bm_load_number(graph->type, weight));
    output->run->done = pair;
    return bm_ok(output->run);
}

void bm_write_csv(bm_output *output, const bimatch_result *result) {
    bm_put(output, "row,column,weight\n");
    for (int64_t pair = 0;
         pair < result->pairs && put_pair(output, result, pair, bm_put_csv_text, ","); pair++)
        bm_put(output, "\n");
}

static void put_key(bm_output *output, const char *key) {
    bm_put(output, ", \"");
    bm_put(output, key);
    bm_put(output, "\": ");
}

/* JSON has no infinity and no NaN. */
static void put_number_field(bm_output *output, const char *key, bimatch_number number) {
    put_key(output, key);
    if (isfinite(number.real))
        bm_put_number(output, number);
    else
        bm_put(output, "null");
}

static void put_text_field(bm_output *output, const char *key, const char *text) {
    put_key(output, key);
    bm_put_json_text(output, text);
}

static void put_question(bm_output *output, const bm_problem *problem) {
    char text[BIMATCH_TEXT_SIZE];
    put_text_field(output, "sense", bm_sense_name(problem->sign));
    if (problem->size == BM_SIZE_EXACTLY)
        put_number_field(output, "size", bm_integer(problem->pairs));
    else
        put_text_field(output, "size", bm_size_text(problem, text));
    if (problem->size == BM_SIZE_ANY)
        put_number_field(output, "threshold", bm_as_weight(problem, problem->threshold));
}

static void put_effort(bm_output *output, const bimatch_result *result) {
    put_text_field(output, "engine", result->engine);
    put_number_field(output, "seconds", bm_real(round(result->seconds * 1e9) / 1e9));
    put_key(output, "stats");
    bm_put(output, "{");
    for (size_t index = 0; index < result->stat_count; index++) {
        bm_put(output, index > 0 ? ", " : "");
        bm_put_json_text(output, result->stats[index].name);
        bm_put(output, ": ");
        bm_put_integer(output, result->stats[index].value);
    }
    bm_put(output, "}");
}

static void put_matching(bm_output *output, const bimatch_result *result) {
    put_key(output, "matching");
    bm_put(output, "[");
    for (int64_t pair = 0; pair < result->pairs && bm_ok(output->run); pair++) {
        bm_put(output, pair > 0 ? ", [" : "[");
        put_pair(output, result, pair, bm_put_json_text, ", ");
        bm_put(output, "]");
    }
    bm_put(output, "]");
}

static void put_nodes(bm_output *output, const bimatch_result *result, const char *key,
                      bimatch_side side, bool covered) {
    const bimatch_graph *graph = result->problem.graph;
    const char *comma = "";
    put_key(output, key);
    bm_put(output, "[");
    for (int64_t node = 0; node < graph->nodes[side] && bm_poll(output->run, 1); node++)
        if ((result->cover[side] && result->cover[side][node]) == covered) {
            bm_put(output, comma);
            put_node(output, graph, side, node, bm_put_json_text);
            comma = ", ";
        }
    bm_put(output, "]");
}

static void put_shortage(bm_output *output, const bimatch_result *result) {
    bimatch_side side = bm_smaller_side(result->problem.graph);
    put_key(output, "shortage");
    bm_put(output, side == BIMATCH_ROWS ? "{\"side\": \"rows\"" : "{\"side\": \"columns\"");
    put_nodes(output, result, "nodes", side, false);
    put_nodes(output, result, "partners", bm_other_side(side), true);
    bm_put(output, "}");
}

void bm_write_json(bm_output *output, const bimatch_result *result, const char *shortage) {
    bm_put(output, "{\"status\": ");
    bm_put_json_text(output, bm_outcome_name(result->infeasible));
    put_question(output, &result->problem);
    if (result->infeasible) {
        put_text_field(output, "message", shortage);
    } else {
        put_number_field(output, "pairs", bm_integer(result->pairs));
        put_number_field(output, "weight", result->weight);
        put_number_field(output, "gap", bm_real(result->gap));
    }
    put_key(output, "verified");
    bm_put(output, isnan(result->gap) ? "false" : "true");
    put_effort(output, result);
    if (!result->infeasible)
        put_matching(output, result);
    else if (result->problem.size == BM_SIZE_FULL)
        put_shortage(output, result);
    bm_put(output, "}\n");
}
