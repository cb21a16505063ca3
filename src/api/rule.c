/* Graphs from the text of a rule. */
#include "rule/rule.h"

#include <string.h>

bimatch_status bimatch_graph_from_rule(const char *text, const bimatch_options *options,
                                       bimatch_graph **graph, bimatch_error *error) {
    static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
    bm_run run;
    bm_run_start(&run, options, error, "reading");
    if (graph)
        *graph = NULL;
    if (!text || !graph) {
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "the text or the place for the graph is NULL");
        return run.status;
    }
    if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        text += strlen(BYTE_ORDER_MARK);
    bimatch_graph *made = bm_graph_new(&run, BM_GRAPH_RULE, BIMATCH_INT64, 0, 0);
    if (made && bm_rule_parse(&run, "rule", text, strlen(text), made))
        *graph = made;
    else
        bm_graph_free(&run, made);
    return run.status;
}
