/* linear_sum_assignment, with SciPy's arguments and messages. */
#include "dropins.h"

#include "arrays.h"

static PyObject *solve(bmpy_dropin *dropin, bimatch_sense sense) {
    /* Size full stops at the first shortage, but naming it costs more than a tiny matrix saves. */
    if (!bmpy_is_tiny(dropin->graph) && !bmpy_dropin_set_size(dropin, "full"))
        return NULL;
    bimatch_status status = bmpy_solve(&dropin->call, dropin->graph, sense, &dropin->result);
    if (status == BIMATCH_BAD_WEIGHT)
        return PyErr_Format(PyExc_ValueError, "matrix contains invalid numeric entries");
    if (status != BIMATCH_INFEASIBLE && !bmpy_check(status, &dropin->call.error))
        return NULL;
    if (!bmpy_dropin_is_full(dropin))
        return PyErr_Format(PyExc_ValueError, "cost matrix is infeasible");
    PyObject *rows = bmpy_paired_nodes(dropin->result, BIMATCH_ROWS);
    return bmpy_answer(NULL, rows,
                       rows ? bmpy_paired_nodes(dropin->result, BIMATCH_COLUMNS) : NULL);
}

static PyObject *assign(PyArrayObject *costs, bimatch_sense sense) {
    if (PyArray_NDIM(costs) != 2)
        return PyErr_Format(PyExc_ValueError, "expected a matrix (2-D array), got a %d array",
                            PyArray_NDIM(costs));
    bmpy_dropin dropin;
    PyObject *answer =
        bmpy_dropin_open(&dropin, bmpy_graph_from_array(costs)) ? solve(&dropin, sense) : NULL;
    bmpy_dropin_close(&dropin);
    return answer;
}

PyObject *bmpy_linear_sum_assignment(PyObject *module, PyObject *const *arguments, Py_ssize_t count,
                                     PyObject *keywords) {
    static const bmpy_signature SIGNATURE = {
        "linear_sum_assignment", 2, {"cost_matrix", "maximize"}};
    (void)module;
    PyObject *values[2] = {NULL};
    if (!bmpy_bind(&SIGNATURE, arguments, count, keywords, values))
        return NULL;
    int maximize = values[1] ? PyObject_IsTrue(values[1]) : 0;
    PyArrayObject *costs = maximize < 0 ? NULL : bmpy_readable_array(values[0], 0);
    if (!costs)
        return NULL;
    PyObject *answer = assign(costs, maximize ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE);
    Py_DECREF(costs);
    return answer;
}
