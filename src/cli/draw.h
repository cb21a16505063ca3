/* bimatch draw PICTURE FILE. */
#ifndef BM_CLI_DRAW_H
#define BM_CLI_DRAW_H

#include "watch.h"

/* Sets the picture and the sense, and refuses the flags that do not go with them. `solving_flag`
 * names a flag that was given and that only matters to a solve, or is NULL. */
bimatch_status bm_parse_picture(bm_request *request, const char *picture, const char *solving_flag,
                                bimatch_error *error);

/* Solves and checks the graph if a sense is named, and writes the picture. */
bimatch_status bm_draw(const bm_request *request, bm_watch *watch, const bimatch_graph *graph,
                       bimatch_result **result, bimatch_error *error);

#endif
