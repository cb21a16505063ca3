#include "core/parallel.h"

#include "core/machine.h"
#include "core/number.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

enum {
    MOST_WORKERS = 64,
    WORK_WORTH_A_THREAD = 1 << 19,
    WORK_IN_A_BATCH = 1 << 16
};

typedef struct loop {
    bm_task *task;
    void *context;
    int64_t count;
    int64_t batch;
    atomic_int_fast64_t next;
    atomic_bool stopped;
} loop;

typedef struct helper {
    loop *shared;
    int number;
    pthread_t thread;
} helper;

int bm_thread_count(const bm_run *run) {
    int threads = run->options->threads > 0 ? run->options->threads : bm_machine_processors();
    return BM_MIN(threads, MOST_WORKERS);
}

/* False once there is nothing left to do. */
static bool do_batch(loop *shared, int worker) {
    int64_t first = atomic_fetch_add(&shared->next, shared->batch);
    int64_t end = BM_MIN(first + shared->batch, shared->count);
    for (int64_t item = first; item < end && !atomic_load(&shared->stopped); item++)
        if (!shared->task(shared->context, item, worker))
            atomic_store(&shared->stopped, true);
    return end < shared->count && !atomic_load(&shared->stopped);
}

static void *help(void *argument) {
    const helper *self = argument;
    while (do_batch(self->shared, self->number))
        continue;
    return NULL;
}

/* Signals stay with the caller's threads. A thread that cannot start is simply done without. */
static int start_helpers(loop *shared, helper *helpers, int wanted) {
    sigset_t all;
    sigset_t callers;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &callers);
    int started = 0;
    for (; started < wanted; started++) {
        helpers[started] = (helper){.shared = shared, .number = started + 1};
        if (pthread_create(&helpers[started].thread, NULL, help, &helpers[started]) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &callers, NULL);
    return started;
}

bool bm_parallel(bm_run *run, int workers, int64_t count, int64_t work, bm_task *task,
                 void *context) {
    loop shared = {task, context, count, 1 + WORK_IN_A_BATCH / (work + 1), 0, !bm_ok(run)};
    helper helpers[MOST_WORKERS];
    int64_t worth_it = BM_MIN(count, count * work / WORK_WORTH_A_THREAD);
    int wanted = (int)BM_MIN(workers, worth_it) - 1;
    int started = wanted > 0 ? start_helpers(&shared, helpers, wanted) : 0;
    while (do_batch(&shared, 0))
        if (!bm_poll(run, shared.batch * work))
            atomic_store(&shared.stopped, true);
    for (int at = 0; at < started; at++)
        pthread_join(helpers[at].thread, NULL);
    return !atomic_load(&shared.stopped) && bm_poll(run, BM_MIN(count, shared.batch) * work);
}
