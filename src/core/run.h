/* The state of one public call: its first failure, its limits and its progress.
 *
 * A failure is sticky. Functions that take a run return false (or NULL) once it has failed, so a
 * caller may do several steps and test bm_ok once. A run belongs to the calling thread. */
#ifndef BM_CORE_RUN_H
#define BM_CORE_RUN_H

#include "core/options.h"

typedef struct bm_run {
    bimatch_status status;
    bimatch_error *error;
    const bimatch_options *options; /* never NULL */
    size_t memory_used;
    size_t memory_limit; /* 0 until the machine has been asked */
    double started;
    double last_report;
    int64_t work_until_check;
    int64_t attempt_checks; /* left in an attempt; 0 outside one, and -1 once it has run out */
    /* Shown as progress and in the message of a limit; set them freely. */
    const char *stage; /* such as "reading" */
    int64_t done;
    int64_t total;
} bm_run;

void bm_run_start(bm_run *run, const bimatch_options *options, bimatch_error *error,
                  const char *stage);

static inline bool bm_ok(const bm_run *run) {
    return run->status == BIMATCH_OK;
}

void bm_record_failure(bm_run *run, bimatch_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline bool bm_false(void) {
    return false;
}

/* Records a failure, unless there is one already, and is false. A macro, so that static analysis
 * sees the value. */
#define bm_fail(run, ...) (bm_record_failure(run, __VA_ARGS__), bm_false())

/* Adds to the message of the failure. */
void bm_explain(bm_run *run, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Checks the time limit and reports progress now. */
bool bm_check_in(bm_run *run);

/* Call from every long loop, with the steps (cells, edges, bytes) done since the last call.
 * False means stop. */
static inline bool bm_poll(bm_run *run, int64_t work) {
    run->work_until_check -= work;
    return run->work_until_check > 0 ? bm_ok(run) : bm_check_in(run);
}

/* An attempt fails the run after about so much work, which unlike time repeats exactly. Ending it
 * says whether that happened, and if so forgives the failure. */
void bm_begin_attempt(bm_run *run, int64_t work);
bool bm_attempt_ran_out(bm_run *run);

double bm_clock(void);

#endif
