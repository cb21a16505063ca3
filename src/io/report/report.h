/* A result as one HTML page for people, with no script and nothing to fetch.
 *
 * Every list, label and picture has a bound, so the page stays small for any graph, and says what
 * it leaves out. Nothing is told by colour alone.
 *
 *   page.c      the frame, the totals and the pairs
 *   nodes.c     who is left out, and the loads
 *   bins.c      the graph and the pairs, gathered into a small grid
 *   heat_map.c  that grid as a picture */
#ifndef BM_IO_REPORT_REPORT_H
#define BM_IO_REPORT_REPORT_H

#include "io/output.h"
#include "query/index.h"

/* The result is not infeasible. */
void bm_write_report(bm_output *output, const bimatch_result *result);

/* ---- For the parts ---- */

enum {
    BM_REPORT_LABEL_LENGTH = 80
};

void bm_report_left_out(bm_output *output, const bimatch_result *result, bimatch_side side,
                        int64_t unmatched);
void bm_report_loads(bm_output *output, const bimatch_result *result, bimatch_side side);
void bm_report_heat_map(bm_output *output, const bimatch_result *result);

/* A node's name, cut short after `most` characters. */
void bm_report_name(bm_output *output, const bimatch_graph *graph, bimatch_side side, int64_t node,
                    int most);

/* About how many letters the longer names of a side have. */
int bm_report_name_width(const bimatch_graph *graph, bimatch_side side);

/* An integer in full, or a double to so many significant digits. */
const char *bm_rounded_text(bimatch_number number, int digits, char text[BIMATCH_TEXT_SIZE]);

/* A table cell with a bar that is filled to `part` of `whole`, and `whole` of `longest` wide. */
void bm_report_bar(bm_output *output, int64_t part, int64_t whole, int64_t longest);

#endif
