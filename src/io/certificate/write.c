#include "core/points.h"
#include "io/certificate/certificate.h"
#include "io/question.h"
#include "rule/rule.h"

static void put_line(bm_output *output, const char *key, const char *value) {
    bm_put(output, key);
    bm_put(output, " ");
    bm_put(output, value);
    bm_put(output, "\n");
}

static void put_number_line(bm_output *output, const char *key, bimatch_number value) {
    char text[BIMATCH_TEXT_SIZE];
    put_line(output, key, bm_number_text(value, text));
}

static void put_node_line(bm_output *output, int64_t node, bimatch_number value) {
    char text[BIMATCH_TEXT_SIZE];
    put_number_line(output, bm_number_text(bm_integer(node), text), value);
}

static void put_settings(bm_output *output, const bm_rule *rule) {
    size_t count = 0;
    const bm_setting *settings = bm_rule_settings(rule, &count);
    for (size_t at = 0; at < count; at++) {
        bm_put(output, "option set ");
        bm_put(output, settings[at].name);
        bm_put(output, "=");
        bm_put(output, settings[at].value);
        bm_put(output, "\n");
    }
}

static void put_capacities(bm_output *output, const bimatch_graph *graph, bimatch_side side) {
    const bm_capacities *capacities = &graph->capacities[side];
    if (!capacities->given)
        return;
    int64_t count = capacities->listed ? graph->nodes[side] : 0;
    put_number_line(output, bm_capacity_key(side, count > 0),
                    bm_integer(count > 0 ? count : capacities->each));
    for (int64_t node = 0; node < count && bm_ok(output->run); node++) {
        bm_put_integer(output, capacities->listed[node]);
        bm_put(output, "\n");
    }
}

static void put_head(bm_output *output, const bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    const bimatch_options *options = output->run->options;
    char text[BIMATCH_TEXT_SIZE];
    put_line(output, BM_CERTIFICATE_MARK, BM_CERTIFICATE_VERSION);
    put_line(output, "kind", bm_certificate_kind_name(bm_certificate_kind_of(result)));
    if (options->format[0] != '\0')
        put_line(output, "option format", options->format);
    for (bm_reading_option option = BM_READ_WEIGHTS; option < BM_READING_OPTIONS; option++)
        if (options->reading[option] && option != BM_READ_METRIC) {
            bm_put(output, "option ");
            put_line(output, bm_reading_name(option), options->reading[option]);
        }
    if (problem->graph->kind == BM_GRAPH_POINTS) /* even if they came from memory */
        put_line(output, "option metric", bm_metric_name(problem->graph->points.metric));
    if (!bm_is_listed(result))
        put_settings(output, problem->graph->rule);
    put_line(output, "sense", bm_sense_name(problem->sign));
    put_line(output, "size", bm_size_text(problem, text));
    if (problem->size == BM_SIZE_ANY)
        put_number_line(output, "threshold", bm_as_weight(problem, problem->threshold));
    put_number_line(output, "rows", bm_integer(problem->graph->nodes[BIMATCH_ROWS]));
    put_number_line(output, "columns", bm_integer(problem->graph->nodes[BIMATCH_COLUMNS]));
    put_capacities(output, problem->graph, BIMATCH_ROWS);
    put_capacities(output, problem->graph, BIMATCH_COLUMNS);
}

static void put_duals(bm_output *output, const bimatch_result *result, bimatch_side side) {
    int64_t nodes = result->problem.graph->nodes[side];
    int64_t count = 0;
    for (int64_t node = 0; node < nodes && bm_poll(output->run, 1); node++)
        count += bm_result_dual(result, side, node).real != 0;
    put_number_line(output, bm_duals_key(side), bm_integer(count));
    for (int64_t node = 0; node < nodes && bm_poll(output->run, 1); node++) {
        bimatch_number dual = bm_result_dual(result, side, node);
        if (dual.real != 0)
            put_node_line(output, node, dual);
    }
}

static void put_totals(bm_output *output, const bimatch_result *result) {
    put_number_line(output, "weight", result->weight);
    put_number_line(output, "price", bm_as_weight(&result->problem, result->price));
    put_number_line(output, "pairs", bm_integer(result->pairs));
}

static void put_matching(bm_output *output, const bimatch_result *result) {
    for (int64_t pair = 0; pair < result->pairs && bm_ok(output->run); pair++)
        put_node_line(output, result->nodes[BIMATCH_ROWS][pair],
                      bm_integer(result->nodes[BIMATCH_COLUMNS][pair]));
    put_duals(output, result, BIMATCH_ROWS);
    put_duals(output, result, BIMATCH_COLUMNS);
}

static void put_cover(bm_output *output, const bimatch_result *result, bimatch_side side) {
    int64_t nodes = result->problem.graph->nodes[side];
    int64_t count = 0;
    for (int64_t node = 0; node < nodes; node++)
        count += result->cover[side][node] != 0;
    put_number_line(output, bm_cover_key(side), bm_integer(count));
    for (int64_t node = 0; node < nodes && bm_poll(output->run, 1); node++)
        if (result->cover[side][node]) {
            bm_put_integer(output, node);
            bm_put(output, "\n");
        }
}

void bm_write_certificate(bm_output *output, const bimatch_result *result) {
    put_head(output, result);
    put_line(output, "status", bm_outcome_name(result->infeasible));
    if (!result->infeasible)
        put_totals(output, result);
    if (!bm_is_listed(result))
        bm_write_rule_proof(output, result);
    else if (!result->infeasible)
        put_matching(output, result);
    if (result->cover[BIMATCH_ROWS]) {
        put_cover(output, result, BIMATCH_ROWS);
        put_cover(output, result, BIMATCH_COLUMNS);
    }
    bm_put(output, "end\n");
}
