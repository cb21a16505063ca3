/* A loop spread over threads. They live only as long as the loop, so nothing survives a fork. */
#ifndef BM_CORE_PARALLEL_H
#define BM_CORE_PARALLEL_H

#include "core/run.h"

/* Does one item, as worker number `worker`. It must not touch the run. False ends the loop. */
typedef bool bm_task(void *context, int64_t item, int worker);

/* The threads that the options allow. */
int bm_thread_count(const bm_run *run);

/* Runs items 0 to count - 1, each about `work` steps long, on up to `workers` threads, of which the
 * caller's is number 0 and polls the run. False if the run failed or a task ended the loop. */
bool bm_parallel(bm_run *run, int workers, int64_t count, int64_t work, bm_task *task,
                 void *context);

#endif
