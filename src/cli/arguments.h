/* What the command line asks for. */
#ifndef BM_CLI_ARGUMENTS_H
#define BM_CLI_ARGUMENTS_H

#include "bimatch.h"

typedef enum bm_action {
    BM_ACTION_NONE,
    BM_ACTION_SOLVE,
    BM_ACTION_VERIFY,
    BM_ACTION_DRAW,
    BM_ACTION_HELP,
    BM_ACTION_VERSION
} bm_action;

typedef enum bm_query_kind {
    BM_QUERY_NONE,
    BM_QUERY_PARTNER,
    BM_QUERY_ROWS,
    BM_QUERY_WEIGHTS,
    BM_QUERY_UNMATCHED
} bm_query_kind;

/* What to print in place of the whole matching. */
typedef struct bm_query {
    bm_query_kind kind;
    bimatch_side side;
    const char *text; /* a node's name, or a range of rows */
    int64_t first;
    int64_t end;
} bm_query;

typedef struct bm_request {
    bm_action action;
    bimatch_sense sense;
    const char *input;
    const char *column_points; /* with --points, when `input` has the rows; else NULL */
    bool reads_points;
    const char *output;
    const char *certificate;   /* written when solving, read when verifying; may be NULL */
    const char *report;        /* may be NULL */
    const char *capacities[2]; /* by bimatch_side: a number, a file or NULL */
    const char *picture;
    const char *sense_name; /* of --sense; may be NULL */
    bimatch_options *options;
    double time_limit; /* 0: none */
    bool forces_engine;
    bm_query query;
    bool json;
    bool quiet;
} bm_request;

/* Fills a request that has its options. `json` is right even when this fails. */
bimatch_status bm_parse_arguments(bm_request *request, int count, char *const *arguments,
                                  bimatch_error *error);

void bm_print_help(void);

#endif
