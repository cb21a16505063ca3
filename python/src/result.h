/* The base of bimatch.Matching: a library result, and the input that it borrows.
 *
 * A solve fills in only the pointers. Every Python value is made when it is first asked for. */
#ifndef BMPY_RESULT_H
#define BMPY_RESULT_H

#include "native.h"

#include <sys/types.h>

typedef struct bmpy_result {
    PyObject ob_base;
    PyObject *source;     /* an ndarray or a Graph */
    bimatch_graph *graph; /* owned unless the source is a Graph */
    bimatch_result *result;
    PyObject *nodes[2];
    /* Who is using the result without the GIL; see turns.h. */
    struct {
        pid_t process; /* 0 for nobody */
        unsigned long thread;
        bool is_checking;
    } user;
} bmpy_result;

extern PyTypeObject bmpy_result_type;

/* Whether `object` can be solved as it is, being a Graph or a matrix. Never raises. */
bool bmpy_is_source(PyObject *object);

/* A Matching on such a source, with no `result` yet. Until it is published it is hidden from the
 * garbage collector, through which a profiler in another thread could otherwise find it. */
bmpy_result *bmpy_result_new(PyObject *source);

/* Returns `self`, which has its result now or is NULL. */
PyObject *bmpy_result_publish(bmpy_result *self);

/* bmpy_check, but an InfeasibleError carries the nodes that the result's cover names. */
bool bmpy_check_result(bmpy_result *self, bimatch_status status, const bimatch_error *error);

/* An exact int, or a float. */
PyObject *bmpy_number(bimatch_number number);

static inline bool bmpy_fits_int64(bimatch_number integer) {
    return integer.high == (integer.low > INT64_MAX ? -1 : 0);
}

#endif
