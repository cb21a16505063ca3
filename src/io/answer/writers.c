#include "io/answer/writers.h"

#include "io/question.h"
#include "io/quoting.h"
#include "query/cover.h"
#include "query/loads.h"
#include "query/weight_counts.h"
#include "rule/rule.h"

#include <math.h>

enum {
    MOST_SHORTAGE_NODES = 1000 /* listed for a rule */
};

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

/* Records in the making: the lines of CSV, or the arrays in a JSON array. */
typedef struct records {
    bm_output *output;
    const bimatch_graph *graph;
    text_writer put_label;
    const char *opening; /* of the next record */
    const char *later_opening;
    const char *comma;
    const char *closing;
} records;

/* False means stop. */
static bool close_record(records *list, bimatch_number last_field) {
    bm_put(list->output, list->comma);
    bm_put_number(list->output, last_field);
    bm_put(list->output, list->closing);
    list->opening = list->later_opening;
    list->output->run->done++;
    return bm_ok(list->output->run);
}

static bool put_pair(int64_t row, int64_t column, bimatch_number weight, void *data) {
    records *list = data;
    bm_put(list->output, list->opening);
    put_node(list->output, list->graph, BIMATCH_ROWS, row, list->put_label);
    bm_put(list->output, list->comma);
    put_node(list->output, list->graph, BIMATCH_COLUMNS, column, list->put_label);
    return close_record(list, weight);
}

static bool put_weight_count(bimatch_number weight, int64_t pairs, void *data) {
    records *list = data;
    bm_put(list->output, list->opening);
    bm_put_number(list->output, weight);
    return close_record(list, bm_integer(pairs));
}

static void put_records(records list, const bimatch_result *result, const bm_listing *listing) {
    if (listing->kind == BM_LIST_WEIGHTS)
        bm_each_weight(list.output->run, result, put_weight_count, &list);
    else
        bm_each_pair(list.output->run, result, listing->stretch, put_pair, &list);
}

typedef struct unmatched {
    records list;
    bimatch_side side;
    int64_t left;
} unmatched;

static bool put_if_unmatched(int64_t node, int64_t load, void *data) {
    unmatched *nodes = data;
    records *list = &nodes->list;
    if (load > 0)
        return true;
    bm_put(list->output, list->opening);
    put_node(list->output, list->graph, nodes->side, node, list->put_label);
    bm_put(list->output, list->closing);
    list->opening = list->later_opening;
    return --nodes->left > 0;
}

static void put_unmatched(records list, const bimatch_result *result, bimatch_side side) {
    unmatched nodes = {list, side, bm_count_unmatched(list.output->run, result, side)};
    if (nodes.left > 0)
        bm_each_load(list.output->run, result, side, INT64_MAX, put_if_unmatched, &nodes);
}

static void put_unmatched_csv(bm_output *output, const bimatch_result *result) {
    bm_put(output, "side,name\n");
    for (bimatch_side side = 0; side < 2; side++) {
        const char *opening = side == BIMATCH_ROWS ? "row," : "column,";
        put_unmatched(
            (records){output, result->problem.graph, bm_put_csv_text, opening, opening, "", "\n"},
            result, side);
    }
}

void bm_write_csv(bm_output *output, const bimatch_result *result, const bm_listing *listing) {
    if (listing->kind == BM_LIST_UNMATCHED) {
        put_unmatched_csv(output, result);
        return;
    }
    bm_put(output, listing->kind == BM_LIST_WEIGHTS ? "weight,pairs\n" : "row,column,weight\n");
    put_records((records){output, result->problem.graph, bm_put_csv_text, "", "", ",", "\n"},
                result, listing);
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

static void put_settings(bm_output *output, const bm_rule *rule) {
    size_t count = 0;
    const bm_setting *settings = bm_rule_settings(rule, &count);
    put_key(output, "settings");
    bm_put(output, "{");
    for (size_t at = 0; at < count; at++) {
        bm_put(output, at > 0 ? ", " : "");
        bm_put_json_text(output, settings[at].name);
        bm_put(output, ": ");
        bm_put_json_text(output, settings[at].value);
    }
    bm_put(output, "}");
}

static void put_capacities(bm_output *output, const bimatch_graph *graph, bimatch_side side) {
    const bm_capacities *capacities = &graph->capacities[side];
    if (!capacities->given)
        return;
    put_key(output, side == BIMATCH_ROWS ? "row_capacity" : "column_capacity");
    if (!capacities->listed) {
        bm_put_integer(output, capacities->each);
        return;
    }
    for (int64_t node = 0; node < graph->nodes[side] && bm_ok(output->run); node++) {
        bm_put(output, node > 0 ? ", " : "[");
        bm_put_integer(output, capacities->listed[node]);
    }
    bm_put(output, "]");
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
    put_capacities(output, problem->graph, BIMATCH_ROWS);
    put_capacities(output, problem->graph, BIMATCH_COLUMNS);
    if (problem->graph->kind == BM_GRAPH_RULE)
        put_settings(output, problem->graph->rule);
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

static void put_unmatched_json(bm_output *output, const bimatch_result *result) {
    for (bimatch_side side = 0; side < 2; side++) {
        put_key(output, side == BIMATCH_ROWS ? "unmatched_rows" : "unmatched_columns");
        bm_put(output, "[");
        put_unmatched((records){output, result->problem.graph, bm_put_json_text, "", ", ", "", ""},
                      result, side);
        bm_put(output, "]");
    }
}

static void put_listing(bm_output *output, const bimatch_result *result,
                        const bm_listing *listing) {
    if (listing->kind == BM_LIST_UNMATCHED) {
        put_unmatched_json(output, result);
        return;
    }
    put_key(output, listing->kind == BM_LIST_WEIGHTS ? "weight_counts" : "matching");
    bm_put(output, "[");
    put_records((records){output, result->problem.graph, bm_put_json_text, "[", ", [", ", ", "]"},
                result, listing);
    bm_put(output, "]");
}

static void put_nodes(bm_output *output, const bimatch_result *result, const char *key,
                      const char *count_key, bimatch_side side, bool covered) {
    int64_t count = bm_cover_count(result, side, covered);
    if (!bm_is_listed(result)) {
        put_number_field(output, count_key, bm_integer(count));
        count = BM_MIN(count, MOST_SHORTAGE_NODES);
    }
    put_key(output, key);
    bm_put(output, "[");
    for (int64_t node = -1; count > 0 && bm_poll(output->run, 16); count--) {
        bm_put(output, node >= 0 ? ", " : "");
        node = bm_cover_next(result, side, covered, node);
        put_node(output, result->problem.graph, side, node, bm_put_json_text);
    }
    bm_put(output, "]");
}

static void put_shortage(bm_output *output, const bimatch_result *result) {
    bimatch_side side = bm_smaller_side(result->problem.graph);
    put_key(output, "shortage");
    bm_put(output, side == BIMATCH_ROWS ? "{\"side\": \"rows\"" : "{\"side\": \"columns\"");
    put_nodes(output, result, "nodes", "node_count", side, false);
    put_nodes(output, result, "partners", "partner_count", bm_other_side(side), true);
    if (bm_has_capacities(result->problem.graph)) {
        bm_shortfall found = bm_cover_shortfall(result);
        put_number_field(output, "needed", bm_integer(found.needed));
        put_number_field(output, "places", bm_integer(found.places));
        put_number_field(output, "other_edges", bm_integer(found.other_edges));
    }
    bm_put(output, "}");
}

void bm_write_json(bm_output *output, const bimatch_result *result, const bm_listing *listing,
                   const char *shortage) {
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
    if (!result->infeasible && listing->kind != BM_LIST_NOTHING)
        put_listing(output, result, listing);
    if (result->infeasible && result->problem.size == BM_SIZE_FULL)
        put_shortage(output, result);
    bm_put(output, "}\n");
}
