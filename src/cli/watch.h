/* Watches over the whole command: signals, the time limit, and progress on a terminal.
 *
 * A signal only sets a flag. The library sees it through the progress callback and unwinds, so
 * memory is freed and no temporary file is left. */
#ifndef BM_CLI_WATCH_H
#define BM_CLI_WATCH_H

#include "arguments.h"

#include <signal.h>

enum {
    BM_WATCHED_SIGNALS = 5
};

typedef struct bm_watch {
    const bm_request *request;
    double started;
    double last_drawn;
    bool shows_progress;
    bool line_is_drawn;
    struct sigaction saved[BM_WATCHED_SIGNALS];
} bm_watch;

void bm_watch_start(bm_watch *watch, const bm_request *request);

/* Call before each call of the library: gives it the time that is left, or fails. */
bimatch_status bm_watch_next(bm_watch *watch, const char *stage, bimatch_error *error);

/* Erases the progress line, and draws no more. */
void bm_watch_hide(bm_watch *watch);

/* The signal that asked the command to stop, or 0. */
int bm_watch_signal(void);

void bm_watch_stop(bm_watch *watch);

#endif
