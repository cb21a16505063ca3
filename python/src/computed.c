#include "computed.h"

/* A copy, since the function may keep or change it. */
static PyObject *array_of(const int64_t *nodes, npy_intp count) {
    PyObject *array = PyArray_SimpleNew(1, &count, NPY_INT64);
    if (array)
        memcpy(PyArray_DATA((PyArrayObject *)array), nodes, (size_t)count * sizeof *nodes);
    return array;
}

static bool copy_block(PyObject *block, int64_t count, double *weights) {
    PyArrayObject *array = (PyArrayObject *)block;
    if (!PyArray_Check(block) || PyArray_TYPE(array) != NPY_DOUBLE || !PyArray_ISCARRAY_RO(array) ||
        PyArray_SIZE(array) != count) {
        PyErr_SetString(PyExc_TypeError, "the block cannot be read in place");
        return false;
    }
    memcpy(weights, PyArray_DATA(array), (size_t)count * sizeof *weights);
    return true;
}

bool bmpy_fill_block(const int64_t *rows, int64_t row_count, const int64_t *columns,
                     int64_t column_count, double *weights, void *graph) {
    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *row_array = PyErr_Occurred() ? NULL : array_of(rows, row_count);
    PyObject *column_array = row_array ? array_of(columns, column_count) : NULL;
    PyObject *block =
        column_array ? PyObject_CallMethod(graph, "_block", "OO", row_array, column_array) : NULL;
    bool filled = block && copy_block(block, row_count * column_count, weights);
    Py_XDECREF(block);
    Py_XDECREF(column_array);
    Py_XDECREF(row_array);
    PyGILState_Release(state);
    return filled;
}
