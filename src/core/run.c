#include "core/run.h"

#include "core/number.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* Few enough that cache-missing steps are checked every 10 ms. */
enum {
    WORK_BETWEEN_CHECKS = 1 << 16
};

static const double SECONDS_BETWEEN_REPORTS = 0.05;
static const bimatch_options DEFAULT_OPTIONS = {0};

double bm_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void bm_run_start(bm_run *run, const bimatch_options *options, bimatch_error *error,
                  const char *stage) {
    *run = (bm_run){
        .error = error,
        .options = options ? options : &DEFAULT_OPTIONS,
        .memory_limit = options ? options->memory_limit : 0,
        .started = bm_clock(),
        .work_until_check = WORK_BETWEEN_CHECKS,
        .stage = stage,
    };
    if (error)
        error->message[0] = '\0';
}

/* A message cut at the end of its buffer must stay valid UTF-8. */
static void drop_last_character(char *message) {
    size_t end = strlen(message);
    while (end > 0 && ((unsigned char)message[end - 1] & 0xC0) == 0x80)
        end--;
    message[end > 0 ? end - 1 : 0] = '\0';
}

__attribute__((format(printf, 2, 0))) static void append(bimatch_error *error, const char *format,
                                                         va_list arguments) {
    if (!error)
        return;
    size_t used = strlen(error->message);
    size_t room = sizeof error->message - used;
    if ((size_t)vsnprintf(error->message + used, room, format, arguments) >= room)
        drop_last_character(error->message);
}

void bm_record_failure(bm_run *run, bimatch_status status, const char *format, ...) {
    if (!bm_ok(run))
        return;
    run->status = status;
    if (run->error)
        run->error->message[0] = '\0';
    va_list arguments;
    va_start(arguments, format);
    append(run->error, format, arguments);
    va_end(arguments);
}

void bm_explain(bm_run *run, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(run->error, format, arguments);
    va_end(arguments);
}

void bm_begin_attempt(bm_run *run, int64_t work) {
    run->work_until_check = WORK_BETWEEN_CHECKS;
    run->attempt_checks = 1 + work / WORK_BETWEEN_CHECKS;
}

bool bm_attempt_ran_out(bm_run *run) {
    bool ran_out = run->attempt_checks < 0;
    run->attempt_checks = 0;
    if (ran_out)
        run->status = BIMATCH_OK;
    if (ran_out && run->error)
        run->error->message[0] = '\0';
    return ran_out;
}

bool bm_check_in(bm_run *run) {
    const bimatch_options *options = run->options;
    run->work_until_check = WORK_BETWEEN_CHECKS;
    if (bm_ok(run) && run->attempt_checks > 0 && --run->attempt_checks == 0) {
        run->attempt_checks = -1;
        return bm_fail(run, BIMATCH_TIME_LIMIT, "an attempt ran out");
    }
    if (!bm_ok(run) || (options->time_limit == 0 && !options->progress))
        return bm_ok(run);
    double seconds = bm_clock() - run->started;
    if (options->time_limit > 0 && seconds > options->time_limit)
        return bm_fail(run, BIMATCH_TIME_LIMIT, "the time limit was reached while %s", run->stage);
    if (!options->progress || seconds - run->last_report < SECONDS_BETWEEN_REPORTS)
        return true;
    run->last_report = seconds;
    bimatch_progress progress = {run->stage, seconds, run->done, run->total, run->memory_used};
    return options->progress(&progress, options->progress_data) ||
           bm_fail(run, BIMATCH_INTERRUPTED, "interrupted while %s", run->stage);
}
