/* The frame of the page, its totals and its pairs. */
#include "io/question.h"
#include "io/quoting.h"
#include "io/report/report.h"
#include "query/loads.h"
#include "query/weight_counts.h"

#include <inttypes.h>
#include <math.h>

enum {
    MOST_PAIRS = 5000,
    MOST_WEIGHTS = 12,
    MOST_COUNTED = 1 << 24, /* pairs; a rule's may have as many different weights */
    MOST_DESCRIPTION = 1000,
    DIGITS = 10
};

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>Matching report</title>\n<style>\n"
    "*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}\n"
    "body{font:15px/1.4 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:62em;"
    "margin:2em auto;padding:0 1em;overflow-wrap:anywhere}\n"
    "h1{font-size:1.7em;margin:0}\n"
    "h2{font-size:1.2em;margin:1.6em 0 .5em;border-bottom:1px solid #999;break-after:avoid}\n"
    "p{margin:.4em 0}.note,dt,th{color:#505050}\n"
    ".totals{display:flex;flex-wrap:wrap;gap:.7em;margin:1em 0}\n"
    ".totals div{flex:1 1 auto;border:1px solid #999;border-radius:6px;padding:.5em .9em}\n"
    ".totals b{display:block;font-size:1.5em}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:.2em 1.2em}dd{margin:0}\n"
    "table{border-collapse:collapse;width:100%;font-size:.93em}tr{break-inside:avoid}\n"
    "th,td{text-align:left;padding:.12em .5em;border-bottom:1px solid #ddd}\n"
    "th{white-space:nowrap}thead{break-inside:avoid}\n"
    ".n{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}\n"
    ".bar{width:35%}.bar div{height:.85em}.bar>div{border:1px solid #08519c;min-width:3px}\n"
    ".bar div div{height:100%;background:#3b7dbd}\n"
    ".loads,.pairs{columns:26em;column-gap:2.5em}.pairs.short{columns:13em}\n"
    ".weights{max-width:29em}.pairs{margin-bottom:2em}\n"
    ".names{display:flex;flex-wrap:wrap;gap:.3em;list-style:none;padding:0;margin:.4em 0}\n"
    ".names li{border:1px solid #999;border-radius:4px;padding:0 .5em}\n"
    "figure{margin:0;break-inside:avoid}svg{max-width:100%;height:auto;font-size:12px}\n"
    ".key{display:flex;flex-wrap:wrap;gap:.2em 1.1em;font-size:.9em;margin:.5em 0}\n"
    ".key i{display:inline-block;width:1.1em;height:1.1em;border:1px solid #777;"
    "vertical-align:-.2em;margin-right:.35em}\n"
    "@media print{body{margin:0;font-size:9.5pt;max-width:none}svg{max-height:21cm}}\n"
    "</style>\n</head>\n<body>\n<h1>Matching report</h1>\n";

static void put_total(bm_output *output, bimatch_number value, int digits, const char *caption) {
    char text[BIMATCH_TEXT_SIZE];
    bm_put_format(output, "<div><b>%s</b>%s</div>\n", bm_rounded_text(value, digits, text),
                  caption);
}

static void put_totals(bm_output *output, const bimatch_result *result,
                       const int64_t unmatched[2]) {
    bm_put(output, "<div class=\"totals\">\n");
    put_total(output, bm_integer(result->pairs), DIGITS, result->pairs == 1 ? "pair" : "pairs");
    put_total(output, result->weight, DIGITS, "total weight");
    if (result->pairs > 0)
        put_total(output, bm_real(result->weight.real / (double)result->pairs), 4, "mean weight");
    for (bimatch_side side = 0; side < 2; side++) {
        int64_t nodes = result->problem.graph->nodes[side];
        bm_put_format(output, "<div><b>%" PRId64 " of %" PRId64 "</b>%ss have a partner</div>\n",
                      nodes - unmatched[side], nodes, bm_side_noun(side));
    }
    bm_put(output, "</div>\n");
}

static void put_question(bm_output *output, const bm_problem *problem) {
    char text[BIMATCH_TEXT_SIZE];
    bm_put_format(output, "<dt>Goal</dt><dd>The %s total weight, ",
                  problem->sign > 0 ? "greatest" : "least");
    if (problem->size == BM_SIZE_MAX)
        bm_put(output, "with as many pairs as possible");
    else if (problem->size == BM_SIZE_FULL)
        bm_put(output, "with the smaller side filled");
    else if (problem->size == BM_SIZE_ANY)
        bm_put_format(output, "counting only what each pair gains over a threshold of %s",
                      bm_number_text(bm_as_weight(problem, problem->threshold), text));
    else
        bm_put_format(output, "with exactly %" PRId64 " pair%s", problem->pairs,
                      problem->pairs == 1 ? "" : "s");
    bm_put(output, ".</dd>\n");
}

static void put_proof(bm_output *output, const bimatch_result *result) {
    char text[BIMATCH_TEXT_SIZE];
    bm_put(output, "<dt>Proof</dt><dd>");
    if (isnan(result->gap))
        bm_put(output, "Not checked");
    else
        bm_put(output, "Checked: no such matching is better");
    if (result->gap > 0)
        bm_put_format(output, ", up to a rounding error of about %s",
                      bm_rounded_text(bm_real(result->gap), 2, text));
    bm_put(output, ".</dd>\n");
}

static void put_facts(bm_output *output, const bimatch_result *result) {
    const bimatch_graph *graph = result->problem.graph;
    bm_put(output, "<dl>\n");
    put_question(output, &result->problem);
    if (bm_has_capacities(graph)) {
        char text[2][BIMATCH_TEXT_SIZE];
        bm_put_format(output, "<dt>Capacity</dt><dd>Rows: %s. Columns: %s.</dd>\n",
                      bm_capacity_text(graph, BIMATCH_ROWS, text[0]),
                      bm_capacity_text(graph, BIMATCH_COLUMNS, text[1]));
    }
    put_proof(output, result);
    if (graph->description) {
        bm_put(output, "<dt>Read as</dt><dd>");
        bm_put_html_text(output, graph->description, MOST_DESCRIPTION);
        bm_put(output, "</dd>\n");
    }
    bm_put(output, "</dl>\n");
}

typedef struct histogram {
    bimatch_number weights[MOST_WEIGHTS];
    int64_t pairs[MOST_WEIGHTS];
    int count; /* one too many if they do not fit */
} histogram;

static bool add_weight(bimatch_number weight, int64_t pairs, void *data) {
    histogram *found = data;
    if (found->count < MOST_WEIGHTS) {
        found->weights[found->count] = weight;
        found->pairs[found->count] = pairs;
    }
    return ++found->count <= MOST_WEIGHTS;
}

/* Worth showing where the weights are a few grades, such as first and second choice. */
static void put_weights(bm_output *output, const bimatch_result *result) {
    histogram found = {0};
    if (result->pairs > MOST_COUNTED || !bm_each_weight(output->run, result, add_weight, &found) ||
        found.count == 0 || found.count > BM_MIN(MOST_WEIGHTS, result->pairs / 2))
        return;
    bm_put(output, "<h2>Pairs by weight</h2>\n<table class=\"weights\"><tr><th>weight</th>"
                   "<th class=\"n\">pairs</th><th></th></tr>\n");
    for (int rank = 0; rank < found.count; rank++) {
        int at = result->problem.sign > 0 ? found.count - 1 - rank : rank;
        char text[BIMATCH_TEXT_SIZE];
        bm_put_format(output, "<tr><td>%s</td><td class=\"n\">%" PRId64 "</td>",
                      bm_rounded_text(found.weights[at], DIGITS, text), found.pairs[at]);
        bm_report_bar(output, found.pairs[at], result->pairs, result->pairs);
        bm_put(output, "</tr>\n");
    }
    bm_put(output, "</table>\n");
}

typedef struct pair_table {
    bm_output *output;
    const bimatch_graph *graph;
    int64_t shown;
} pair_table;

static bool put_pair(int64_t row, int64_t column, bimatch_number weight, void *data) {
    pair_table *table = data;
    char text[BIMATCH_TEXT_SIZE];
    bm_put(table->output, "<tr><td>");
    bm_report_name(table->output, table->graph, BIMATCH_ROWS, row, BM_REPORT_LABEL_LENGTH);
    bm_put(table->output, "</td><td>");
    bm_report_name(table->output, table->graph, BIMATCH_COLUMNS, column, BM_REPORT_LABEL_LENGTH);
    bm_put_format(table->output, "</td><td class=\"n\">%s</td></tr>\n",
                  bm_rounded_text(weight, DIGITS, text));
    return ++table->shown < MOST_PAIRS;
}

static void put_pairs(bm_output *output, const bimatch_result *result) {
    pair_table table = {output, result->problem.graph, 0};
    bool is_narrow = bm_report_name_width(table.graph, BIMATCH_ROWS) +
                         bm_report_name_width(table.graph, BIMATCH_COLUMNS) <=
                     12;
    bm_put(output, "<h2>Pairs</h2>\n");
    if (result->pairs > MOST_PAIRS)
        bm_put_format(output, "<p class=\"note\">The first %d of %" PRId64 ".</p>\n", MOST_PAIRS,
                      result->pairs);
    bm_put_format(output,
                  "<div class=\"pairs%s\"><table><thead><tr><th>row</th><th>column</th>"
                  "<th class=\"n\">weight</th></tr></thead><tbody>\n",
                  is_narrow && result->pairs > 40 ? " short" : "");
    bm_each_pair(output->run, result, bm_every_pair(), put_pair, &table);
    bm_put(output, "</tbody></table></div>\n");
}

void bm_write_report(bm_output *output, const bimatch_result *result) {
    const bimatch_graph *graph = result->problem.graph;
    int64_t unmatched[2];
    for (bimatch_side side = 0; side < 2; side++)
        unmatched[side] = bm_count_unmatched(output->run, result, side);
    bm_put(output, HEAD);
    put_totals(output, result, unmatched);
    put_facts(output, result);
    bm_put(output, "<h2>Left out</h2>\n");
    for (bimatch_side side = 0; side < 2; side++)
        bm_report_left_out(output, result, side, unmatched[side]);
    put_weights(output, result);
    bm_report_heat_map(output, result);
    bm_report_loads(output, result, BIMATCH_COLUMNS);
    if (bm_common_capacity(graph, BIMATCH_ROWS) != 1)
        bm_report_loads(output, result, BIMATCH_ROWS);
    put_pairs(output, result);
    bm_put(output,
           "<p class=\"note\">Made by bimatch " BIMATCH_VERSION ".</p>\n</body>\n</html>\n");
}
