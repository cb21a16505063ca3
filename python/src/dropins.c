/* What the drop-ins share, and their method table. */
#include "dropins.h"

#include "arrays.h"

static bool bind_keyword(const bmpy_signature *signature, PyObject *name, PyObject *value,
                         PyObject **values) {
    Py_ssize_t at = 0;
    while (at < signature->count && !bmpy_is_word(name, signature->names[at]))
        at++;
    if (at < signature->count && !values[at]) {
        values[at] = value;
        return true;
    }
    PyErr_Format(PyExc_TypeError, "%s() got %s keyword argument '%U'", signature->function,
                 at < signature->count ? "multiple values for" : "an unexpected", name);
    return false;
}

bool bmpy_bind(const bmpy_signature *signature, PyObject *const *arguments, Py_ssize_t count,
               PyObject *keywords, PyObject **values) {
    if (count > signature->count) {
        PyErr_Format(PyExc_TypeError, "%s() takes at most %zd positional arguments (%zd given)",
                     signature->function, signature->count, count);
        return false;
    }
    for (Py_ssize_t at = 0; at < count; at++)
        values[at] = arguments[at];
    for (Py_ssize_t at = 0; keywords && at < PyTuple_GET_SIZE(keywords); at++)
        if (!bind_keyword(signature, PyTuple_GET_ITEM(keywords, at), arguments[count + at], values))
            return false;
    if (!values[0])
        PyErr_Format(PyExc_TypeError, "%s() missing required argument '%s' (pos 1)",
                     signature->function, signature->names[0]);
    return values[0] != NULL;
}

PyArrayObject *bmpy_readable_array(PyObject *object, int flags) {
    bimatch_type type = BIMATCH_FLOAT64;
    if (PyArray_Check(object) && bmpy_weight_type((PyArrayObject *)object, &type))
        return (PyArrayObject *)Py_NewRef(object);
    return (PyArrayObject *)PyArray_FromAny(object, PyArray_DescrFromType(NPY_DOUBLE), 0, 0,
                                            NPY_ARRAY_ALIGNED | flags, NULL);
}

bool bmpy_dropin_open(bmpy_dropin *dropin, bimatch_graph *graph) {
    dropin->graph = graph;
    dropin->result = NULL;
    return graph && bmpy_call_open(&dropin->call);
}

bool bmpy_dropin_set_size(bmpy_dropin *dropin, const char *size) {
    bmpy_call *call = &dropin->call;
    return bmpy_check(bimatch_options_set(call->options, "size", size, &call->error), &call->error);
}

void bmpy_dropin_close(bmpy_dropin *dropin) {
    if (!dropin->graph)
        return;
    bimatch_result_free(dropin->result);
    bimatch_graph_free(dropin->graph);
    bmpy_call_close(&dropin->call);
}

bool bmpy_dropin_is_full(const bmpy_dropin *dropin) {
    int64_t pairs = bimatch_result_pairs(dropin->result);
    return pairs == bimatch_graph_nodes(dropin->graph, BIMATCH_ROWS) ||
           pairs == bimatch_graph_nodes(dropin->graph, BIMATCH_COLUMNS);
}

PyObject *bmpy_answer(const double *total, PyObject *first, PyObject *second) {
    PyObject *number = first && second && total ? PyFloat_FromDouble(*total) : NULL;
    PyObject *answer = NULL;
    if (number)
        answer = PyTuple_Pack(3, number, first, second);
    else if (first && second && !total)
        answer = PyTuple_Pack(2, first, second);
    Py_XDECREF(number);
    Py_XDECREF(first);
    Py_XDECREF(second);
    return answer;
}

PyObject *bmpy_paired_nodes(const bimatch_result *result, bimatch_side side) {
    npy_intp pairs = (npy_intp)bimatch_result_pairs(result);
    const int64_t *nodes = bimatch_result_nodes(result, side);
    PyObject *array = PyArray_SimpleNew(1, &pairs, NPY_INTP);
    if (!array)
        return NULL;
    npy_intp *items = PyArray_DATA((PyArrayObject *)array);
    for (npy_intp pair = 0; pair < pairs; pair++)
        items[pair] = (npy_intp)nodes[pair];
    return array;
}

PyObject *bmpy_partners(const bimatch_result *result, bimatch_side side, npy_intp nodes) {
    PyObject *array = PyArray_SimpleNew(1, &nodes, NPY_INT32);
    if (!array)
        return NULL;
    int32_t *partners = PyArray_DATA((PyArrayObject *)array);
    for (npy_intp node = 0; node < nodes; node++)
        partners[node] = -1;
    const int64_t *own = bimatch_result_nodes(result, side);
    const int64_t *other =
        bimatch_result_nodes(result, side == BIMATCH_ROWS ? BIMATCH_COLUMNS : BIMATCH_ROWS);
    int64_t pairs = bimatch_result_pairs(result);
    for (int64_t pair = 0; pair < pairs; pair++)
        partners[own[pair]] = (int32_t)other[pair];
    return array;
}

static const char LINEAR_SUM_ASSIGNMENT_DOC[] =
    "linear_sum_assignment($module, /, cost_matrix, maximize=False)\n--\n\n"
    "Match all of the smaller side of a matrix at the least total cost, or the greatest.\n\n"
    "Stands in for scipy.optimize.linear_sum_assignment. A cost of +inf (-inf when\n"
    "maximising) forbids its pair. Among equally good answers, it may pick another.\n\n"
    "Returns (row_ind, col_ind), the ends of the pairs, with the rows ascending.\n"
    "Raises ValueError for NaN, the other infinity, or a matrix with no such matching.";

static const char LAPJV_DOC[] =
    "lapjv($module, /, cost, extend_cost=False, cost_limit=1e999, return_cost=True)\n--\n\n"
    "Match the rows of a 2-D ndarray to its columns at the least total cost.\n\n"
    "Stands in for lap.lapjv. The matrix must be square unless extend_cost is true.\n"
    "With a cost_limit, the matching has any size and the least sum of (cost - cost_limit).\n"
    "Among equally good answers, it may pick another.\n\n"
    "Returns (total, x, y), or (x, y) if return_cost is false: x[i] is the column of row i\n"
    "and y[j] the row of column j, or -1. The total is inf if a cost of +inf had to be used.\n"
    "Raises ValueError for a cost of NaN or -inf.";

static const char MATCH_COMPRESSED_DOC[] =
    "match_compressed($module, columns, starts, indices, weights, maximize, size, /)\n--\n\n"
    "Solve compressed sparse rows. Returns (total, x, y) as lapjv does, or None if infeasible.";

PyMethodDef bimatch_dropin_methods[] = {
    {"linear_sum_assignment", BMPY_METHOD(bmpy_linear_sum_assignment),
     METH_FASTCALL | METH_KEYWORDS, LINEAR_SUM_ASSIGNMENT_DOC},
    {"lapjv", BMPY_METHOD(bmpy_lapjv), METH_FASTCALL | METH_KEYWORDS, LAPJV_DOC},
    {"match_compressed", bmpy_match_compressed, METH_VARARGS, MATCH_COMPRESSED_DOC},
    {NULL, NULL, 0, NULL},
};
