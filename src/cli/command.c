#include "command.h"

#include "capacities.h"
#include "draw.h"
#include "paths.h"
#include "query.h"
#include "report.h"
#include "watch.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    SIGNALLED = 128 /* plus the signal's number, as shells report it */
};

typedef struct job {
    const bm_request *request;
    bm_watch watch;
    bimatch_graph *graph;
    bimatch_result *result;
    bm_query query;
    bool withheld_pairs;
    bimatch_error error;
    bool infeasible;
    bimatch_error shortage; /* why, if infeasible */
    bool used_standard_output;
} job;

static bimatch_status read_graph(job *work) {
    const bm_request *request = work->request;
    if (request->reads_points)
        return bimatch_graph_read_points(request->input, request->column_points, request->options,
                                         &work->graph, &work->error);
    return bimatch_graph_read(request->input, request->options, &work->graph, &work->error);
}

static bimatch_status read_capacities(job *work) {
    return bm_apply_capacities(work->request, work->graph, &work->error);
}

static bimatch_status compare_capacities(job *work) {
    return bm_compare_capacities(work->request, work->result, &work->error);
}

/* Before solving, so that a mistyped name costs no time. */
static bimatch_status find_node(job *work) {
    work->query = work->request->query;
    return bm_find_node(&work->query, work->graph, &work->error);
}

/* That no matching exists is an answer too, to be checked and written like any other. */
static bimatch_status accept_infeasible(job *work, bimatch_status status) {
    if (status != BIMATCH_INFEASIBLE)
        return status;
    work->infeasible = true;
    work->shortage = work->error;
    return BIMATCH_OK;
}

static bimatch_status solve(job *work) {
    const bm_request *request = work->request;
    return accept_infeasible(work, bimatch_solve(work->graph, request->sense, request->options,
                                                 &work->result, &work->error));
}

static bimatch_status read_graph_and_certificate(job *work) {
    const bm_request *request = work->request;
    if (request->reads_points)
        return accept_infeasible(
            work, bimatch_result_read_with_points(request->input, request->column_points,
                                                  request->certificate, request->options,
                                                  &work->graph, &work->result, &work->error));
    return accept_infeasible(
        work, bimatch_result_read_with_graph(request->input, request->certificate, request->options,
                                             &work->graph, &work->result, &work->error));
}

static bimatch_status check(job *work) {
    return bimatch_verify(work->result, work->request->options, &work->error);
}

static bimatch_status check_own_answer(job *work) {
    bimatch_status status = check(work);
    if (status != BIMATCH_REJECTED)
        return status;
    bimatch_error cause = work->error;
    return bm_complain(&work->error, status,
                       "the %s engine's answer could not be proved, which is a fault in bimatch; "
                       "try another --engine (%s)",
                       bimatch_result_engine(work->result), cause.message);
}

/* Progress goes on while a long answer is written to a file, but must not mix with a terminal's. */
static void start_writing(job *work, const char *path) {
    if (strcmp(path, "-") == 0 || strncmp(path, "/dev/", strlen("/dev/")) == 0)
        bm_watch_hide(&work->watch);
    work->used_standard_output |= strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static bimatch_status write_result(job *work, const char *format, const char *path) {
    start_writing(work, path);
    return bimatch_result_write(work->result, format, path, work->request->options, &work->error);
}

static bimatch_status write_certificate(job *work) {
    const char *path = work->request->certificate;
    return path ? write_result(work, "certificate", path) : BIMATCH_OK;
}

static bimatch_status write_report(job *work) {
    const char *path = work->request->report;
    return path && !work->infeasible ? write_result(work, "html", path) : BIMATCH_OK;
}

static bimatch_status write_query(job *work) {
    start_writing(work, work->request->output);
    return bm_write_query(&work->query, work->request, work->result, &work->error);
}

static bimatch_status write_verdict(job *work) {
    const bm_request *request = work->request;
    if (work->query.kind != BM_QUERY_NONE && !work->infeasible)
        return write_query(work);
    return request->json ? write_result(work, "json", request->output) : BIMATCH_OK;
}

/* Where the library finds the pairs too many, the summary is the answer, unless a file is due. */
static bimatch_status write_csv(job *work) {
    const char *path = work->request->output;
    bimatch_status status = write_result(work, "csv", path);
    if (status != BIMATCH_UNSUPPORTED)
        return status;
    work->withheld_pairs = true;
    if (strcmp(path, "-") == 0)
        return BIMATCH_OK;
    bimatch_error cause = work->error;
    return bm_complain(&work->error, status, "%s; " BM_HOW_TO_ASK, cause.message);
}

/* A failure never replaces the file of an earlier answer. */
static bimatch_status write_answer(job *work) {
    const bm_request *request = work->request;
    if (work->infeasible)
        return request->json ? write_result(work, "json", "-") : BIMATCH_OK;
    if (work->query.kind != BM_QUERY_NONE)
        return write_query(work);
    return request->json ? write_result(work, "json", request->output) : write_csv(work);
}

static bimatch_status draw(job *work) {
    return bm_draw(work->request, &work->watch, work->graph, &work->result, &work->error);
}

typedef struct step {
    const char *stage;
    bimatch_status (*run)(job *);
} step;

static const step SOLVING[] = {
    {"reading", read_graph},   {"reading", read_capacities},   {"solving", find_node},
    {"solving", solve},        {"checking", check_own_answer}, {"writing", write_certificate},
    {"writing", write_report}, {"writing", write_answer},      {NULL, NULL},
};

static const step VERIFYING[] = {
    {"reading", read_graph_and_certificate},
    {"reading", compare_capacities},
    {"checking", find_node},
    {"checking", check},
    {"writing", write_report},
    {"writing", write_verdict},
    {NULL, NULL},
};

static const step DRAWING[] = {
    {"reading", read_graph}, {"reading", read_capacities}, {"drawing", draw}, {NULL, NULL}};

static const step *steps_of(bm_action action) {
    if (action == BM_ACTION_DRAW)
        return DRAWING;
    return action == BM_ACTION_VERIFY ? VERIFYING : SOLVING;
}

static bimatch_status run_steps(job *work, const step *steps) {
    bimatch_status status = bm_check_paths(work->request, &work->error);
    for (; status == BIMATCH_OK && steps->run; steps++) {
        status = bm_watch_next(&work->watch, steps->stage, &work->error);
        if (status == BIMATCH_OK)
            status = steps->run(work);
    }
    bm_watch_hide(&work->watch);
    return status;
}

static int report_failure(const job *work, bimatch_status status) {
    int signal_number = bm_watch_signal();
    bool json = work->request->json && !work->used_standard_output;
    if (signal_number == 0) {
        bm_print_failure(status, work->error.message, json);
        return bm_exit_status(status);
    }
    /* Ctrl-C also ends the program that feeds us, and its cut-off text is no fault to report.
     * A reader that closes the pipe, as head does, has all it wants. */
    if (signal_number != SIGPIPE)
        bm_print_failure(BIMATCH_INTERRUPTED,
                         status == BIMATCH_INTERRUPTED ? work->error.message : "interrupted", json);
    return SIGNALLED + signal_number;
}

static bool json_lacks_pairs(const job *work) {
    return work->request->json && work->query.kind == BM_QUERY_NONE &&
           bimatch_result_pairs(work->result) > 0 &&
           !bimatch_result_nodes(work->result, BIMATCH_ROWS);
}

static int report_answer(const job *work) {
    const bm_request *request = work->request;
    bool wants_pairs =
        request->action == BM_ACTION_SOLVE || work->query.kind != BM_QUERY_NONE || request->report;
    if (work->infeasible && wants_pairs) {
        bm_print_failure(BIMATCH_INFEASIBLE, work->shortage.message, false);
        return bm_exit_status(BIMATCH_INFEASIBLE);
    }
    if (!request->quiet && work->result)
        bm_print_summary(work->graph, work->result,
                         work->infeasible ? work->shortage.message : NULL);
    if (work->withheld_pairs || (!request->quiet && json_lacks_pairs(work)))
        (void)fputs("bimatch: the pairs are not printed; " BM_HOW_TO_ASK "\n", stderr);
    return bm_exit_status(BIMATCH_OK);
}

static int run_job(const bm_request *request) {
    job work = {.request = request};
    bm_watch_start(&work.watch, request);
    bimatch_status status = run_steps(&work, steps_of(request->action));
    int exit_status = status == BIMATCH_OK ? report_answer(&work) : report_failure(&work, status);
    bimatch_result_free(work.result);
    bimatch_graph_free(work.graph);
    bm_watch_stop(&work.watch);
    return exit_status;
}

static bimatch_status print_about(bm_action action, bimatch_error *error) {
    if (action == BM_ACTION_HELP)
        bm_print_help();
    else
        printf("bimatch %s\n", bimatch_version());
    if (fflush(stdout) == 0)
        return BIMATCH_OK;
    return bm_complain(error, BIMATCH_IO_ERROR, "cannot write standard output: %s",
                       strerror(errno));
}

static int run_request(bm_request *request, int count, char *const *arguments) {
    bimatch_error error;
    bimatch_status status = request->options
                                ? bm_parse_arguments(request, count, arguments, &error)
                                : bm_complain(&error, BIMATCH_MEMORY_LIMIT, "out of memory");
    bool is_job = request->action != BM_ACTION_HELP && request->action != BM_ACTION_VERSION;
    if (status == BIMATCH_OK && is_job)
        return run_job(request);
    if (status == BIMATCH_OK)
        status = print_about(request->action, &error);
    if (status != BIMATCH_OK)
        bm_print_failure(status, error.message, request->json);
    return bm_exit_status(status);
}

int bm_command_main(int count, char *const *arguments) {
    bm_request request = {.options = bimatch_options_new()};
    int exit_status = run_request(&request, count, arguments);
    bimatch_options_free(request.options);
    return exit_status;
}
