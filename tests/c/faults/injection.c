// NOLINTBEGIN(*-reserved-identifier, cert-dcl*, readability-*-name*): the linker's and libc's names
#include "faults/injection.h"

#include "core/run.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* The loader allocates before a sanitizer is ready. */
#define EARLY __attribute__((no_sanitize("address", "undefined")))
#define EXPORTED __attribute__((visibility("default")))
#define WRAPPED(type, name, ...)                                                                   \
    type __real_##name(__VA_ARGS__);                                                               \
    type __wrap_##name(__VA_ARGS__);                                                               \
    type __wrap_##name(__VA_ARGS__)

enum {
    DESCRIPTORS_WATCHED = 64,
    LONGEST_ATTEMPT = 2000
};

static fault armed;
static int64_t chosen;
static int64_t occasions;
static atomic_int_fast64_t blocks;
static time_t now;

void fault_arm(fault kind, int64_t occasion) {
    chosen = occasion;
    occasions = 0;
    armed = kind;
}

int64_t fault_disarm(void) {
    armed = FAULT_NONE;
    return occasions;
}

EARLY bool fault_strikes(fault kind) {
    return armed == kind && occasions++ == chosen;
}

EARLY static bool fails(fault kind, int cause) {
    bool strikes = fault_strikes(kind);
    if (strikes)
        errno = cause;
    return strikes;
}

/* ---- Memory ----
 * Defining these replaces them for the shared libraries too, which wrapping would not. */

void *__libc_malloc(size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_calloc(size_t count, size_t size);
void __libc_free(void *memory);
__attribute__((weak)) void *__interceptor_malloc(size_t size);
__attribute__((weak)) void *__interceptor_realloc(void *memory, size_t size);
__attribute__((weak)) void *__interceptor_calloc(size_t count, size_t size);
__attribute__((weak)) void __interceptor_free(void *memory);

EARLY EXPORTED void *realloc(void *memory, size_t size) {
    if (fails(FAULT_ALLOCATION, ENOMEM))
        return NULL;
    blocks += memory == NULL;
    return (__interceptor_realloc ? __interceptor_realloc : __libc_realloc)(memory, size);
}

EARLY EXPORTED void *malloc(size_t size) {
    if (fails(FAULT_ALLOCATION, ENOMEM))
        return NULL;
    blocks++;
    return (__interceptor_malloc ? __interceptor_malloc : __libc_malloc)(size);
}

EARLY EXPORTED void *calloc(size_t count, size_t size) {
    if (fails(FAULT_ALLOCATION, ENOMEM))
        return NULL;
    blocks++;
    return (__interceptor_calloc ? __interceptor_calloc : __libc_calloc)(count, size);
}

EARLY EXPORTED void free(void *memory) {
    blocks -= memory != NULL;
    (__interceptor_free ? __interceptor_free : __libc_free)(memory);
}

int64_t live_blocks(void) {
    return blocks;
}

/* ---- Files and threads ---- */

WRAPPED(int, open, const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    mode_t mode = flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return fails(FAULT_SYSTEM_CALL, EMFILE) ? -1 : __real_open(path, flags, mode);
}

WRAPPED(ssize_t, read, int file, void *bytes, size_t count) {
    return fails(FAULT_SYSTEM_CALL, EIO) ? -1 : __real_read(file, bytes, count);
}

/* Writes are short, as they are when a disk fills. */
WRAPPED(ssize_t, write, int file, const void *bytes, size_t count) {
    size_t part = armed == FAULT_SYSTEM_CALL ? count - count / 4 : count;
    return fails(FAULT_SYSTEM_CALL, ENOSPC) ? -1 : __real_write(file, bytes, part);
}

/* Thousands of real ones would take minutes on some disks. */
WRAPPED(int, fsync, int file) {
    (void)file;
    return fails(FAULT_SYSTEM_CALL, ENOSPC) ? -1 : 0;
}

WRAPPED(int, rename, const char *from, const char *to) {
    return fails(FAULT_SYSTEM_CALL, ENOSPC) ? -1 : __real_rename(from, to);
}

WRAPPED(int, pthread_create, pthread_t *thread, const pthread_attr_t *attributes,
        void *(*start)(void *), void *argument) {
    return fault_strikes(FAULT_THREAD) ? EAGAIN
                                       : __real_pthread_create(thread, attributes, start, argument);
}

int open_descriptors(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < DESCRIPTORS_WATCHED; descriptor++)
        count += fcntl(descriptor, F_GETFD) != -1;
    return count;
}

/* ---- Time ----
 * A second passes at each check, so progress is always due and written times repeat. */

WRAPPED(int, clock_gettime, clockid_t clock, struct timespec *time) {
    (void)clock;
    *time = (struct timespec){.tv_sec = now};
    return 0;
}

/* An attempt's length is counted in checks, so more of them would cut it short. */
static void check_at_next_poll(bm_run *run) {
    bool stops_runs = armed == FAULT_INTERRUPTION || armed == FAULT_TIME_LIMIT;
    if (run->attempt_checks > 0 ? armed == FAULT_ATTEMPT : stops_runs)
        run->work_until_check = 0;
}

WRAPPED(void, bm_run_start, bm_run *run, const bimatch_options *options, bimatch_error *error,
        const char *stage) {
    __real_bm_run_start(run, options, error, stage);
    check_at_next_poll(run);
}

WRAPPED(void, bm_begin_attempt, bm_run *run, int64_t work) {
    __real_bm_begin_attempt(run, work);
    check_at_next_poll(run);
}

WRAPPED(bool, bm_check_in, bm_run *run) {
    bool has_limit = run->options->time_limit > 0;
    now += has_limit && fault_strikes(FAULT_TIME_LIMIT) ? 2 * FAULT_SECONDS : 1;
    if (armed == FAULT_ATTEMPT && run->attempt_checks > 0)
        run->attempt_checks = fault_strikes(FAULT_ATTEMPT) || occasions > LONGEST_ATTEMPT ? 1 : 2;
    bool goes_on = __real_bm_check_in(run);
    check_at_next_poll(run);
    return goes_on;
}
// NOLINTEND(*-reserved-identifier, cert-dcl*, readability-*-name*)
