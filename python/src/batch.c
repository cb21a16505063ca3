#include "batch.h"

#include "graph.h"
#include "result.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

/* Starting a thread takes about as long as solving this many cells. */
static const double CELLS_FOR_A_THREAD = 8192;
static const double SECONDS_BETWEEN_REPORTS = 0.05;
static const Py_ssize_t ABANDONED = -1;

typedef struct batch {
    bmpy_result **matchings;
    Py_ssize_t count;
    bimatch_sense sense;
    double started;
    atomic_ptrdiff_t next;
    atomic_ptrdiff_t done;
    atomic_ptrdiff_t end; /* the first problem that failed, or ABANDONED after an exception */
    pthread_mutex_t lock;
    pthread_cond_t helper_ended;
    int running_helpers;
} batch;

typedef struct worker {
    batch *shared;
    bmpy_call call;
    pthread_t thread;
    bool is_caller;
    double last_report;
    Py_ssize_t problem;
    bimatch_status status;
} worker;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void end_at(batch *shared, Py_ssize_t problem) {
    ptrdiff_t end = shared->end;
    while (problem < end && !atomic_compare_exchange_weak(&shared->end, &end, problem))
        continue;
}

static void report_if_due(worker *self, size_t memory) {
    batch *shared = self->shared;
    double seconds = self->is_caller ? now() - shared->started : 0;
    if (seconds - self->last_report < SECONDS_BETWEEN_REPORTS)
        return;
    self->last_report = seconds;
    bimatch_progress progress = {"solving the batch", seconds, shared->done, shared->count, memory};
    if (!bmpy_report(&progress, &self->call))
        end_at(shared, ABANDONED);
}

static bool is_still_wanted(const bimatch_progress *progress, void *data) {
    worker *self = data;
    report_if_due(self, progress->memory);
    return self->problem < self->shared->end;
}

static bimatch_status solve_problem(worker *self) {
    bmpy_call *call = &self->call;
    if (call->time_limit > 0) {
        double left = call->time_limit - (now() - self->shared->started);
        if (bimatch_options_set_real(call->options, "time-limit", left, NULL) != BIMATCH_OK) {
            call->error = (bimatch_error){"the time limit was reached before solving"};
            return BIMATCH_TIME_LIMIT;
        }
    }
    bmpy_result *matching = self->shared->matchings[self->problem];
    return bimatch_solve(matching->graph, self->shared->sense, call->options, &matching->result,
                         &call->error);
}

static void work(worker *self) {
    batch *shared = self->shared;
    while ((self->problem = shared->next++) < shared->end) {
        self->status = solve_problem(self);
        if (self->status != BIMATCH_OK) {
            end_at(shared, self->problem);
            return;
        }
        shared->done++;
        report_if_due(self, 0);
    }
}

static void *help(void *data) {
    worker *self = data;
    work(self);
    pthread_mutex_lock(&self->shared->lock);
    self->shared->running_helpers--;
    pthread_cond_signal(&self->shared->helper_ended);
    pthread_mutex_unlock(&self->shared->lock);
    return NULL;
}

/* Whether the helpers all ended within a short wait. */
static bool await_helpers(batch *shared) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += 10000000;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_mutex_lock(&shared->lock);
    if (shared->running_helpers > 0)
        pthread_cond_timedwait(&shared->helper_ended, &shared->lock, &until);
    bool ended = shared->running_helpers == 0;
    pthread_mutex_unlock(&shared->lock);
    return ended;
}

/* If the system refuses a thread, the others do its share. */
static void run_workers(batch *shared, worker *workers, int count) {
    int started = 1;
    pthread_mutex_lock(&shared->lock);
    while (started < count &&
           pthread_create(&workers[started].thread, NULL, help, &workers[started]) == 0)
        started++;
    shared->running_helpers = started - 1;
    pthread_mutex_unlock(&shared->lock);
    work(workers);
    while (!await_helpers(shared))
        report_if_due(workers, 0);
    for (int at = 1; at < started; at++)
        pthread_join(workers[at].thread, NULL);
}

static int count_processors(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

/* An exception from such a graph must be raised on the caller's thread. */
static bool calls_python(PyObject *source) {
    return PyObject_TypeCheck(source, &bmpy_graph_type) && ((bmpy_graph *)source)->calls_python;
}

static int count_workers(const batch *shared, int threads) {
    double cells = 0;
    for (Py_ssize_t at = 0; at < shared->count; at++) {
        const bimatch_graph *graph = shared->matchings[at]->graph;
        if (calls_python(shared->matchings[at]->source))
            return 1;
        cells += (double)bimatch_graph_nodes(graph, BIMATCH_ROWS) *
                 (double)bimatch_graph_nodes(graph, BIMATCH_COLUMNS);
    }
    double useful = fmin((double)shared->count, cells / CELLS_FOR_A_THREAD);
    return useful < 2 ? 1 : (int)fmax(1, fmin(useful, threads ? threads : count_processors()));
}

/* Has the exception that is set name the problem. */
static void blame(Py_ssize_t problem) {
    PyObject *type = NULL;
    PyObject *exception = NULL;
    PyObject *traceback = NULL;
    PyErr_Fetch(&type, &exception, &traceback);
    PyErr_NormalizeException(&type, &exception, &traceback);
    PyObject *name_problem = bmpy_import("bimatch._errors", "name_problem");
    Py_XDECREF(name_problem ? PyObject_CallFunction(name_problem, "On", exception, problem) : NULL);
    Py_XDECREF(name_problem);
    PyErr_Restore(type, exception, traceback);
}

static bool check_workers(const batch *shared, const worker *workers, int count) {
    for (const worker *one = workers; one < workers + count; one++)
        if (one->status != BIMATCH_OK && one->problem == shared->end) {
            bmpy_check_result(shared->matchings[one->problem], one->status, &one->call.error);
            blame(one->problem);
            return false;
        }
    return shared->end != ABANDONED;
}

static bool solve_with(batch *shared, worker *workers, int count, const bmpy_keywords *keywords) {
    for (int at = 0; at < count; at++) {
        worker *one = &workers[at];
        *one = (worker){.shared = shared, .is_caller = at == 0};
        if (!bmpy_open_with_keywords(&one->call, keywords))
            return false;
        bimatch_options_set_progress(one->call.options, is_still_wanted, one);
        if (count > 1)
            bimatch_options_set_real(one->call.options, "threads", 1, NULL);
    }
    bmpy_release_gil(&workers->call);
    run_workers(shared, workers, count);
    bmpy_acquire_gil(&workers->call);
    return check_workers(shared, workers, count);
}

static bool solve_all(batch *shared, const bmpy_keywords *keywords) {
    bmpy_call asked;
    bool accepted = bmpy_open_with_keywords(&asked, keywords);
    bmpy_call_close(&asked);
    if (!accepted)
        return false;
    int count = count_workers(shared, asked.threads);
    worker *workers = PyMem_Calloc((size_t)count, sizeof *workers);
    if (!workers)
        return PyErr_NoMemory() != NULL;
    bool solved = solve_with(shared, workers, count, keywords);
    for (int at = 0; at < count; at++)
        bmpy_call_close(&workers[at].call);
    PyMem_Free(workers);
    return solved;
}

static bool make_matchings(batch *shared, PyObject *sources) {
    if (!shared->matchings)
        return PyErr_NoMemory() != NULL;
    for (Py_ssize_t at = 0; at < shared->count; at++) {
        shared->matchings[at] = bmpy_result_new(PyTuple_GET_ITEM(sources, at));
        if (!shared->matchings[at]) {
            blame(at);
            return false;
        }
    }
    return true;
}

PyObject *bmpy_solve_batch(PyObject *sources, bimatch_sense sense, const bmpy_keywords *keywords) {
    Py_ssize_t count = PyTuple_GET_SIZE(sources);
    batch shared = {
        .matchings = PyMem_Calloc((size_t)count, sizeof(bmpy_result *)),
        .count = count,
        .sense = sense,
        .started = now(),
        .end = count,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .helper_ended = PTHREAD_COND_INITIALIZER,
    };
    bool solved = make_matchings(&shared, sources) && solve_all(&shared, keywords);
    PyObject *list = solved ? PyList_New(count) : NULL;
    for (Py_ssize_t at = 0; shared.matchings && at < count; at++) {
        if (list)
            PyList_SET_ITEM(list, at, bmpy_result_publish(shared.matchings[at]));
        else
            Py_XDECREF(shared.matchings[at]);
    }
    PyMem_Free(shared.matchings);
    pthread_cond_destroy(&shared.helper_ended);
    pthread_mutex_destroy(&shared.lock);
    return list;
}
