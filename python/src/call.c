#include "call.h"

enum {
    TINY_CELLS = 4096
};

/* Empty unless the environment forces the kernels. Written once, at import. */
static char forced_kernels[BIMATCH_TEXT_SIZE];

bool bmpy_read_environment(void) {
    const char *kernels = getenv("BIMATCH_KERNELS");
    if (!kernels || *kernels == '\0')
        return true;
    bmpy_call call;
    bool known = bmpy_call_open(&call);
    if (known && bimatch_options_set(call.options, "kernels", kernels, &call.error) != BIMATCH_OK) {
        PyErr_Format(PyExc_ValueError, "BIMATCH_KERNELS: %s", call.error.message);
        known = false;
    }
    if (known)
        PyOS_snprintf(forced_kernels, sizeof forced_kernels, "%s", kernels);
    bmpy_call_close(&call);
    return known;
}

bool bmpy_call_open(bmpy_call *call) {
    call->progress = NULL;
    call->thread = NULL;
    call->threads = 0;
    call->time_limit = 0;
    call->options = bimatch_options_new();
    if (!call->options) {
        PyErr_NoMemory();
        return false;
    }
    bimatch_options_set_progress(call->options, bmpy_report, call);
    return *forced_kernels == '\0' ||
           bmpy_check(bimatch_options_set(call->options, "kernels", forced_kernels, &call->error),
                      &call->error);
}

void bmpy_call_close(bmpy_call *call) {
    bimatch_options_free(call->options);
}

void bmpy_release_gil(bmpy_call *call) {
    call->thread = PyEval_SaveThread();
}

void bmpy_acquire_gil(bmpy_call *call) {
    PyEval_RestoreThread(call->thread);
    call->thread = NULL;
}

static bool tell_user(PyObject *callback, const bimatch_progress *progress) {
    PyObject *type = bmpy_import("bimatch._progress", "Progress");
    PyObject *report =
        type ? PyObject_CallFunction(type, "sdLLn", progress->stage, progress->seconds,
                                     (long long)progress->done, (long long)progress->total,
                                     (Py_ssize_t)progress->memory)
             : NULL;
    PyObject *answer = report ? PyObject_CallOneArg(callback, report) : NULL;
    bool told = answer != NULL;
    Py_XDECREF(answer);
    Py_XDECREF(report);
    Py_XDECREF(type);
    return told;
}

bool bmpy_report(const bimatch_progress *progress, void *data) {
    bmpy_call *call = data;
    bool released = call->thread != NULL;
    if (released)
        bmpy_acquire_gil(call);
    bool go_on = !PyErr_Occurred() && PyErr_CheckSignals() == 0 &&
                 (!call->progress || tell_user(call->progress, progress));
    if (released)
        bmpy_release_gil(call);
    return go_on;
}

bool bmpy_is_tiny(const bimatch_graph *graph) {
    int64_t rows = bimatch_graph_nodes(graph, BIMATCH_ROWS);
    int64_t columns = bimatch_graph_nodes(graph, BIMATCH_COLUMNS);
    return rows <= TINY_CELLS && columns <= TINY_CELLS && rows * columns <= TINY_CELLS;
}

bimatch_status bmpy_solve(bmpy_call *call, const bimatch_graph *graph, bimatch_sense sense,
                          bimatch_result **result) {
    if (bmpy_is_tiny(graph))
        return bimatch_solve(graph, sense, call->options, result, &call->error);
    bmpy_release_gil(call);
    bimatch_status status = bimatch_solve(graph, sense, call->options, result, &call->error);
    bmpy_acquire_gil(call);
    return status;
}

static const char *exception_name(bimatch_status status) {
    switch (status) {
    case BIMATCH_INFEASIBLE:
        return "InfeasibleError";
    case BIMATCH_REJECTED:
        return "CertificateError";
    case BIMATCH_BAD_INPUT:
    case BIMATCH_BAD_WEIGHT:
        return "InputError";
    case BIMATCH_UNSUPPORTED:
        return "UnsupportedError";
    case BIMATCH_IO_ERROR:
        return "FileError";
    case BIMATCH_TIME_LIMIT:
        return "TimeLimitError";
    case BIMATCH_MEMORY_LIMIT:
        return "MemoryLimitError";
    default:
        return "Error";
    }
}

bool bmpy_check(bimatch_status status, const bimatch_error *error) {
    if (status == BIMATCH_OK)
        return true;
    PyObject *type =
        PyErr_Occurred() ? NULL : bmpy_import("bimatch._errors", exception_name(status));
    if (type)
        PyErr_Format(type, "%s", error->message);
    Py_XDECREF(type);
    return false;
}
