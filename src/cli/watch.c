#include "watch.h"

#include "report.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum {
    LINE_SIZE = 80,
    LARGEST_READABLE_COUNT = 99999999
};

static const double SECONDS_BEFORE_PROGRESS = 0.5;
static const double SECONDS_BETWEEN_DRAWINGS = 0.1;
static const char ERASE_LINE[] = "\r\033[K";
static const int SIGNALS[BM_WATCHED_SIGNALS] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ};

static volatile sig_atomic_t received;

static void receive(int number) {
    if (received == 0)
        received = number;
    else if (number != SIGPIPE)
        (void)signal(number, SIG_DFL); /* whoever insists ends the process with the next one */
}

static void catch_signal(int number, struct sigaction *saved) {
    (void)sigaction(number, NULL, saved);
    /* A signal that the parent ignores, as nohup does, stays ignored. */
    if (saved->sa_handler == SIG_IGN && number != SIGPIPE)
        return;
    /* Past the limit on a file's size, write then fails as it does on a full disk. */
    struct sigaction action = {.sa_handler = number == SIGXFSZ ? SIG_IGN : receive};
    sigemptyset(&action.sa_mask);
    (void)sigaction(number, &action, NULL);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* A line that wraps could not be erased. */
static int terminal_width(void) {
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                           : LINE_SIZE;
}

static void draw(const bimatch_progress *progress, double seconds) {
    char count[LINE_SIZE] = "";
    char line[2 * LINE_SIZE];
    if (progress->total > LARGEST_READABLE_COUNT)
        (void)snprintf(count, sizeof count, "%.1f%% of %" PRId64 ", ",
                       100 * (double)progress->done / (double)progress->total, progress->total);
    else if (progress->total > 0)
        (void)snprintf(count, sizeof count, "%" PRId64 " of %" PRId64 ", ", progress->done,
                       progress->total);
    else if (progress->done > 0)
        (void)snprintf(count, sizeof count, "%" PRId64 " so far, ", progress->done);
    (void)snprintf(line, sizeof line, "%s: %s%zu MB, %.1f s", progress->stage, count,
                   progress->memory >> 20, seconds);
    (void)fprintf(stderr, "%s%.*s", ERASE_LINE, terminal_width() - 1, line);
}

static bool on_progress(const bimatch_progress *progress, void *data) {
    bm_watch *watch = data;
    double seconds = now() - watch->started;
    if (watch->shows_progress && seconds >= SECONDS_BEFORE_PROGRESS &&
        seconds - watch->last_drawn >= SECONDS_BETWEEN_DRAWINGS) {
        draw(progress, seconds);
        watch->last_drawn = seconds;
        watch->line_is_drawn = true;
    }
    return received == 0;
}

static bool wants_progress(const bm_request *request) {
    const char *terminal = getenv("TERM");
    bool is_typing = strcmp(request->input, "-") == 0 && isatty(STDIN_FILENO);
    return !request->quiet && !is_typing && isatty(STDERR_FILENO) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

void bm_watch_start(bm_watch *watch, const bm_request *request) {
    *watch =
        (bm_watch){.request = request, .started = now(), .shows_progress = wants_progress(request)};
    received = 0;
    for (int index = 0; index < BM_WATCHED_SIGNALS; index++)
        catch_signal(SIGNALS[index], &watch->saved[index]);
    bimatch_options_set_progress(request->options, on_progress, watch);
}

bimatch_status bm_watch_next(bm_watch *watch, const char *stage, bimatch_error *error) {
    const bm_request *request = watch->request;
    if (received != 0)
        return bm_complain(error, BIMATCH_INTERRUPTED, "interrupted before %s", stage);
    if (request->time_limit == 0)
        return BIMATCH_OK;
    double left = request->time_limit - (now() - watch->started);
    if (left <= 0)
        return bm_complain(error, BIMATCH_TIME_LIMIT, "the time limit was reached before %s",
                           stage);
    return bimatch_options_set_real(request->options, "time-limit", left, error);
}

void bm_watch_hide(bm_watch *watch) {
    if (watch->line_is_drawn)
        (void)fputs(ERASE_LINE, stderr);
    watch->line_is_drawn = false;
    watch->shows_progress = false;
}

int bm_watch_signal(void) {
    return received;
}

void bm_watch_stop(bm_watch *watch) {
    bimatch_options_set_progress(watch->request->options, NULL, NULL);
    for (int index = 0; index < BM_WATCHED_SIGNALS; index++)
        (void)sigaction(SIGNALS[index], &watch->saved[index], NULL);
}
