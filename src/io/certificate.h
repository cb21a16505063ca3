/* The certificate file, as docs/certificates.md defines it.
 *
 * Its head holds the options that shaped the graph, so it is read in two steps: the head, and then,
 * once the graph is there, the proof. Reading judges form; the checker judges truth. */
#ifndef BM_IO_CERTIFICATE_H
#define BM_IO_CERTIFICATE_H

#include "core/result.h"
#include "io/input.h"
#include "io/output.h"

#define BM_CERTIFICATE_MARK "bimatch-certificate"
#define BM_CERTIFICATE_VERSION "1"
#define BM_CERTIFICATE_LISTED "listed"

static inline const char *bm_duals_key(bimatch_side side) {
    return side == BIMATCH_ROWS ? "row-duals" : "column-duals";
}

static inline const char *bm_cover_key(bimatch_side side) {
    return side == BIMATCH_ROWS ? "row-cover" : "column-cover";
}

/* Records the options of the output's run that shape a graph. */
void bm_write_certificate(bm_output *output, const bimatch_result *result);

typedef struct bm_certificate {
    bm_input input;
    bm_text rest; /* the lines after the current one */
    bm_text line; /* what is left of the current one */
    /* The first way in which it does not fit the graph. That is a rejection, but only of a file
     * that turns out to be well formed. */
    const char *misfit;
    const char *misfit_place;
} bm_certificate;

/* Reads the head, and sets each option it names that `options` leaves at its default. Close
 * certificate->input even if this fails. */
bool bm_certificate_open(bm_certificate *certificate, bm_run *run, const char *path,
                         bimatch_options *options);

/* Reads the rest. NULL on failure. */
bimatch_result *bm_certificate_read(bm_certificate *certificate, const bimatch_graph *graph);

#endif
