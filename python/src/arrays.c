#include "arrays.h"

#include "call.h"

bool bmpy_weight_type(PyArrayObject *array, bimatch_type *type) {
    int number = PyArray_TYPE(array);
    if (number == NPY_DOUBLE)
        *type = BIMATCH_FLOAT64;
    else if (number == NPY_FLOAT)
        *type = BIMATCH_FLOAT32;
    else if (PyTypeNum_ISSIGNED(number) && PyArray_ITEMSIZE(array) >= 4)
        *type = PyArray_ITEMSIZE(array) == 4 ? BIMATCH_INT32 : BIMATCH_INT64;
    else
        return false;
    return PyArray_ISALIGNED(array) && PyArray_ISNOTSWAPPED(array);
}

bool bmpy_is_matrix(PyObject *object) {
    bimatch_type type;
    return PyArray_CheckExact(object) && PyArray_NDIM((PyArrayObject *)object) == 2 &&
           bmpy_weight_type((PyArrayObject *)object, &type);
}

bimatch_graph *bmpy_graph_from_array(PyArrayObject *array) {
    bimatch_type type;
    if (PyArray_NDIM(array) != 2 || !bmpy_weight_type(array, &type)) {
        PyErr_SetString(PyExc_TypeError, "the array cannot be read in place as a matrix");
        return NULL;
    }
    bimatch_graph *graph = NULL;
    bimatch_error error;
    bmpy_check(bimatch_graph_from_matrix(PyArray_DIM(array, 0), PyArray_DIM(array, 1), type,
                                         PyArray_DATA(array), PyArray_STRIDE(array, 0),
                                         PyArray_STRIDE(array, 1), &graph, &error),
               &error);
    return graph;
}
