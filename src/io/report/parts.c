/* What the sections of the page share. */
#include "io/quoting.h"
#include "io/report/report.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAMES_MEASURED = 1000
};

void bm_report_name(bm_output *output, const bimatch_graph *graph, bimatch_side side, int64_t node,
                    int most) {
    char text[BIMATCH_TEXT_SIZE];
    bm_put_html_text(output, bm_graph_label(graph, side, node, text), most);
}

const char *bm_rounded_text(bimatch_number number, int digits, char text[BIMATCH_TEXT_SIZE]) {
    if (number.is_integer)
        return bm_number_text(number, text);
    /* Both calls follow the locale, so it cancels out. */
    (void)snprintf(text, BIMATCH_TEXT_SIZE, "%.*e", digits - 1, number.real);
    double rounded = strtod(text, NULL);
    if (rounded == trunc(rounded) && fabs(rounded) < 1e9)
        return bm_number_text(bm_integer((int64_t)rounded), text);
    return bm_number_text(isfinite(rounded) ? bm_real(rounded) : number, text);
}

static int percent(int64_t part, int64_t whole) {
    return whole > 0 ? (int)ceil(100 * fmin((double)part / (double)whole, 1)) : 0;
}

void bm_report_bar(bm_output *output, int64_t part, int64_t whole, int64_t longest) {
    bm_put(output, "<td class=\"bar\">");
    if (whole > 0)
        bm_put_format(output, "<div style=\"width:%d%%\"><div style=\"width:%d%%\"></div></div>",
                      percent(whole, longest), percent(part, whole));
    bm_put(output, "</td>");
}

int bm_report_name_width(const bimatch_graph *graph, bimatch_side side) {
    int64_t nodes = graph->nodes[side];
    size_t widest = 0;
    for (int64_t at = 0; at < BM_MIN(nodes, NAMES_MEASURED); at++) {
        char text[BIMATCH_TEXT_SIZE];
        widest = BM_MAX(widest, strlen(bm_graph_label(graph, side, nodes - 1 - at, text)));
    }
    return (int)BM_MIN(widest, BM_REPORT_LABEL_LENGTH);
}
