/* The certificate file, as docs/certificates.md defines it.
 *
 * Its head holds the options that shaped the graph, so it is read in two steps: the head, and then,
 * once the graph is there, the proof. Reading judges form; the checker judges truth. */
#ifndef BM_IO_CERTIFICATE_CERTIFICATE_H
#define BM_IO_CERTIFICATE_CERTIFICATE_H

#include "io/input.h"
#include "io/output.h"
#include "query/index.h"

#define BM_CERTIFICATE_MARK "bimatch-certificate"
#define BM_CERTIFICATE_VERSION "1"

typedef enum bm_certificate_kind {
    BM_CERTIFICATE_LISTED,
    BM_CERTIFICATE_DIAGRAMS,
    BM_CERTIFICATE_CLASSES
} bm_certificate_kind;

static inline const char *bm_certificate_kind_name(bm_certificate_kind kind) {
    static const char *const NAMES[] = {"listed", "diagrams", "classes"};
    return NAMES[kind];
}

static inline bm_certificate_kind bm_certificate_kind_of(const bimatch_result *result) {
    if (bm_is_listed(result))
        return BM_CERTIFICATE_LISTED;
    return result->diagrams->classes && !result->infeasible ? BM_CERTIFICATE_CLASSES
                                                            : BM_CERTIFICATE_DIAGRAMS;
}

static inline const char *bm_classes_key(bimatch_side side) {
    return side == BIMATCH_ROWS ? "row-classes" : "column-classes";
}

static inline const char *bm_duals_key(bimatch_side side) {
    return side == BIMATCH_ROWS ? "row-duals" : "column-duals";
}

/* One number for the whole side, or a list. */
static inline const char *bm_capacity_key(bimatch_side side, bool listed) {
    static const char *const KEYS[2][2] = {{"row-capacity", "row-capacities"},
                                           {"column-capacity", "column-capacities"}};
    return KEYS[side][listed];
}

static inline const char *bm_cover_key(bimatch_side side) {
    return side == BIMATCH_ROWS ? "row-cover" : "column-cover";
}

/* Records the options of the output's run that shape a graph. */
void bm_write_certificate(bm_output *output, const bimatch_result *result);

/* Its part from the first table to the cover, for a rule. */
void bm_write_rule_proof(bm_output *output, const bimatch_result *result);

typedef struct bm_certificate {
    bm_input input;
    bm_certificate_kind kind;
    const char *metric; /* NULL unless it was made for points */
    bm_text rest;       /* the lines after the current one */
    bm_text line;       /* what is left of the current one */
    /* The first way in which it does not fit the graph. That is a rejection, but only of a file
     * that turns out to be well formed. */
    const char *misfit;
    const char *misfit_place;
} bm_certificate;

/* Reads the head, and sets each option it names that `options` leaves at its default. `options` is
 * a shallow copy, whose settings then last until certificate->input is closed. Close that even if
 * this fails. */
bool bm_certificate_open(bm_certificate *certificate, bm_run *run, const char *path,
                         bimatch_options *options);

/* Reads the rest. NULL on failure. The diagrams of a rule's result have no weights yet. */
bimatch_result *bm_certificate_read(bm_certificate *certificate, const bimatch_graph *graph);

/* Its capacities. A graph with none is replaced, in the result, by a view that has them. */
bool bm_read_certificate_capacities(bm_certificate *certificate, bimatch_result *result);

/* Its part from the first table to the cover, for a rule. */
bool bm_read_rule_proof(bm_certificate *certificate, bimatch_result *result);

#endif
