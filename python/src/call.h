/* One call into the library: its options, the GIL, Ctrl-C and the exception that it ends in.
 *
 * The library reports progress about 20 times a second. Each report takes the GIL back, runs the
 * signal handlers and the user's callback, and stops the call if either raised. That exception
 * stays set, and is what the caller of Python sees. */
#ifndef BMPY_CALL_H
#define BMPY_CALL_H

#include "native.h"

/* Must not move between open and close. */
typedef struct bmpy_call {
    bimatch_options *options;
    PyObject *progress;    /* borrowed; NULL for none */
    PyThreadState *thread; /* set while the GIL is released */
    int threads;           /* as the user asked, or 0 */
    double time_limit;     /* likewise */
    bimatch_error error;
} bmpy_call;

/* Reads BIMATCH_KERNELS, which every later call obeys. */
bool bmpy_read_environment(void);

/* Starts with the default options. Close a call whether or not it opened. */
bool bmpy_call_open(bmpy_call *call);
void bmpy_call_close(bmpy_call *call);

void bmpy_release_gil(bmpy_call *call);
void bmpy_acquire_gil(bmpy_call *call);

/* The progress callback of every open call, whose `data` is the call. */
bool bmpy_report(const bimatch_progress *progress, void *data);

/* Whether solving takes less time than handing the GIL to another thread would. */
bool bmpy_is_tiny(const bimatch_graph *graph);

/* bimatch_solve, without the GIL unless the graph is tiny. A failure is left in call->error, and
 * only BIMATCH_INTERRUPTED comes with an exception set. */
bimatch_status bmpy_solve(bmpy_call *call, const bimatch_graph *graph, bimatch_sense sense,
                          bimatch_result **result);

/* Whether the status is BIMATCH_OK. If not, raises its exception, unless one is already set. */
bool bmpy_check(bimatch_status status, const bimatch_error *error);

/* Whether a str is this ASCII word. Their first letters settle most comparisons without a call. */
static inline bool bmpy_is_word(PyObject *text, const char *word) {
    return PyUnicode_GET_LENGTH(text) > 0 && PyUnicode_READ_CHAR(text, 0) == (Py_UCS4)*word &&
           PyUnicode_CompareWithASCIIString(text, word) == 0;
}

#endif
