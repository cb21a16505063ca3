/* The functions that stand in for SciPy's and lap's solvers.
 *
 * The dense two are written wholly in C, because their callers solve tiny matrices by the million.
 * The sparse two check their arguments in _dropins.py and share one entry point here. */
#ifndef BMPY_DROPINS_H
#define BMPY_DROPINS_H

#include "call.h"

extern PyMethodDef bimatch_dropin_methods[];

/* Entry points, in the METH_FASTCALL | METH_KEYWORDS convention. */
PyObject *bmpy_linear_sum_assignment(PyObject *module, PyObject *const *arguments, Py_ssize_t count,
                                     PyObject *keywords);
PyObject *bmpy_lapjv(PyObject *module, PyObject *const *arguments, Py_ssize_t count,
                     PyObject *keywords);

/* In the METH_VARARGS convention. */
PyObject *bmpy_match_compressed(PyObject *module, PyObject *arguments);

/* A function's parameters, of which only the first is required. */
typedef struct bmpy_signature {
    const char *function;
    Py_ssize_t count;
    const char *names[4];
} bmpy_signature;

/* Puts each argument at its parameter's place in `values`, which starts as all NULL. */
bool bmpy_bind(const bmpy_signature *signature, PyObject *const *arguments, Py_ssize_t count,
               PyObject *keywords, PyObject **values);

/* A new reference to the object itself if the library can read its cells, or else to a float64
 * copy, made under NumPy's `flags`. */
PyArrayObject *bmpy_readable_array(PyObject *object, int flags);

/* What a drop-in holds while it solves. */
typedef struct bmpy_dropin {
    bmpy_call call;
    bimatch_graph *graph;
    bimatch_result *result;
} bmpy_dropin;

/* Takes over `graph`, which is NULL if making it raised. Close a drop-in whether or not it opened.
 */
bool bmpy_dropin_open(bmpy_dropin *dropin, bimatch_graph *graph);
bool bmpy_dropin_set_size(bmpy_dropin *dropin, const char *size);
void bmpy_dropin_close(bmpy_dropin *dropin);

/* Whether the result matches all of the smaller side. Never raises. */
bool bmpy_dropin_is_full(const bmpy_dropin *dropin);

/* A tuple of the total, unless it is NULL, and two arrays. Takes over the arrays, which are NULL
 * if making them raised. */
PyObject *bmpy_answer(const double *total, PyObject *first, PyObject *second);

/* The rows or the columns of the pairs, as an array of intp. */
PyObject *bmpy_paired_nodes(const bimatch_result *result, bimatch_side side);

/* An int32 array of the partner of each of a side's `nodes`, or -1. */
PyObject *bmpy_partners(const bimatch_result *result, bimatch_side side, npy_intp nodes);

#endif
