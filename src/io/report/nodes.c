/* The sections about single nodes: who is left out, and how full each is. */
#include "io/question.h"
#include "io/report/report.h"
#include "query/loads.h"

#include <inttypes.h>

enum {
    MOST_NAMED = 1000,
    MOST_LOADS = 500,
    MOST_SEARCHED = 1 << 20 /* nodes of a rule */
};

typedef struct section {
    bm_output *output;
    const bimatch_graph *graph;
    bimatch_side side;
    int64_t shown;
    int64_t longest; /* the largest capacity shown */
} section;

static bool put_if_left_out(int64_t node, int64_t load, void *data) {
    section *part = data;
    if (load > 0)
        return true;
    bm_put(part->output, "<li>");
    bm_report_name(part->output, part->graph, part->side, node, BM_REPORT_LABEL_LENGTH);
    bm_put(part->output, "</li>\n");
    return ++part->shown < MOST_NAMED;
}

void bm_report_left_out(bm_output *output, const bimatch_result *result, bimatch_side side,
                        int64_t unmatched) {
    section part = {.output = output, .graph = result->problem.graph, .side = side};
    const char *noun = bm_side_noun(side);
    if (unmatched == 0) {
        bm_put_format(output, "<p>Every %s has a partner.</p>\n", noun);
        return;
    }
    bm_put_format(output, "<p><b>%" PRId64 " %s%s no partner.</b></p>\n<ul class=\"names\">\n",
                  unmatched, noun, unmatched == 1 ? " has" : "s have");
    bm_each_load(output->run, result, side, bm_is_listed(result) ? INT64_MAX : MOST_SEARCHED,
                 put_if_left_out, &part);
    bm_put(output, "</ul>\n");
    if (part.shown < unmatched)
        bm_put_format(output, "<p class=\"note\">%" PRId64 " of them are not named here.</p>\n",
                      unmatched - part.shown);
}

static bool put_load(int64_t node, int64_t load, void *data) {
    section *part = data;
    bm_output *output = part->output;
    int64_t capacity = bm_capacity(part->graph, part->side, node);
    bm_put(output, "<tr><td>");
    bm_report_name(output, part->graph, part->side, node, BM_REPORT_LABEL_LENGTH);
    bm_put_format(output, "</td><td class=\"n\">%" PRId64 " of %" PRId64 "</td>", load, capacity);
    bm_report_bar(output, load, capacity, part->longest);
    if (load < capacity)
        bm_put_format(output, "<td class=\"n\"><b>%" PRId64 " free</b></td></tr>\n",
                      capacity - load);
    else
        bm_put_format(output, "<td class=\"n\">%s</td></tr>\n", capacity > 0 ? "full" : "closed");
    return true;
}

void bm_report_loads(bm_output *output, const bimatch_result *result, bimatch_side side) {
    section part = {.output = output, .graph = result->problem.graph, .side = side};
    int64_t nodes = part.graph->nodes[side];
    int64_t shown = BM_MIN(nodes, MOST_LOADS);
    for (int64_t node = 0; node < shown; node++)
        part.longest = BM_MAX(part.longest, bm_capacity(part.graph, side, node));
    bm_put_format(output, "<h2>Load of each %s</h2>\n", bm_side_noun(side));
    if (shown < nodes)
        bm_put_format(output, "<p class=\"note\">The first %" PRId64 " of %" PRId64 ".</p>\n",
                      shown, nodes);
    bm_put_format(output,
                  "<div class=\"loads\"><table><thead><tr><th>%s</th><th class=\"n\">pairs</th>"
                  "<th></th><th class=\"n\">room</th></tr></thead><tbody>\n",
                  bm_side_noun(side));
    bm_each_load(output->run, result, side, shown, put_load, &part);
    bm_put(output, "</tbody></table></div>\n");
}
