#include "graph.h"

#include "arrays.h"
#include "computed.h"
#include "options.h"

int bmpy_parse_side(PyObject *object, void *side) {
    int is_columns = PyObject_IsTrue(object);
    *(bimatch_side *)side = is_columns ? BIMATCH_COLUMNS : BIMATCH_ROWS;
    return is_columns >= 0;
}

/* Takes over `graph`, which is NULL after a failure. */
static PyObject *wrap(PyObject *type, bimatch_graph *graph, PyObject *borrowed) {
    bmpy_graph *self = graph ? (bmpy_graph *)PyType_GenericAlloc((PyTypeObject *)type, 0) : NULL;
    if (!self) {
        bimatch_graph_free(graph);
        return NULL;
    }
    self->graph = graph;
    self->borrowed = Py_XNewRef(borrowed);
    return (PyObject *)self;
}

static void destroy(PyObject *object) {
    bmpy_graph *self = (bmpy_graph *)object;
    bimatch_graph_free(self->graph);
    Py_XDECREF(self->borrowed);
    Py_TYPE(object)->tp_free(object);
}

static PyObject *refuse(const char *complaint) {
    bimatch_error error;
    PyOS_snprintf(error.message, sizeof error.message, "%s", complaint);
    bmpy_check(BIMATCH_BAD_INPUT, &error);
    return NULL;
}

static PyObject *from_matrix(PyObject *type, PyObject *arguments) {
    PyArrayObject *cells = NULL;
    PyArrayObject *missing = NULL;
    if (!PyArg_ParseTuple(arguments, "O!|O!", &PyArray_Type, &cells, &PyArray_Type, &missing))
        return NULL;
    if (missing && (PyArray_TYPE(missing) != NPY_BOOL || !PyArray_SAMESHAPE(cells, missing)))
        return refuse("the mask does not fit the matrix");
    bimatch_graph *graph = bmpy_graph_from_array(cells);
    if (graph && missing)
        bimatch_graph_set_missing(graph, PyArray_DATA(missing), PyArray_STRIDE(missing, 0),
                                  PyArray_STRIDE(missing, 1), NULL);
    return wrap(type, graph, arguments);
}

static bool is_vector(PyArrayObject *array, bimatch_type *type) {
    return PyArray_NDIM(array) == 1 && PyArray_IS_C_CONTIGUOUS(array) &&
           bmpy_weight_type(array, type);
}

static PyObject *from_csr(PyObject *type, PyObject *arguments) {
    long long columns = 0;
    PyArrayObject *starts = NULL;
    PyArrayObject *ends = NULL;
    PyArrayObject *weights = NULL;
    if (!PyArg_ParseTuple(arguments, "LO!O!O!", &columns, &PyArray_Type, &starts, &PyArray_Type,
                          &ends, &PyArray_Type, &weights))
        return NULL;
    bimatch_type kind = BIMATCH_FLOAT64;
    if (!is_vector(starts, &kind) || kind != BIMATCH_INT64 || PyArray_DIM(starts, 0) == 0 ||
        !is_vector(ends, &kind) || kind != BIMATCH_INT32 || !is_vector(weights, &kind))
        return refuse("the arrays of the sparse matrix cannot be read in place");
    int64_t rows = PyArray_DIM(starts, 0) - 1;
    const int64_t *row_start = PyArray_DATA(starts);
    if (row_start[rows] > PyArray_DIM(ends, 0) || row_start[rows] > PyArray_DIM(weights, 0))
        return refuse("the sparse matrix has fewer entries than its indptr says");
    bimatch_graph *graph = NULL;
    bimatch_error error;
    PyThreadState *thread = PyEval_SaveThread();
    bimatch_status status = bimatch_graph_from_csr(rows, columns, row_start, PyArray_DATA(ends),
                                                   kind, PyArray_DATA(weights), &graph, &error);
    PyEval_RestoreThread(thread);
    bmpy_check(status, &error);
    return wrap(type, graph, arguments);
}

static bool is_point_set(PyArrayObject *array) {
    return PyArray_NDIM(array) == 2 && PyArray_TYPE(array) == NPY_DOUBLE &&
           PyArray_ISCARRAY_RO(array);
}

static PyObject *from_points(PyObject *type, PyObject *arguments) {
    PyArrayObject *rows = NULL;
    PyArrayObject *columns = NULL;
    const char *metric = NULL;
    if (!PyArg_ParseTuple(arguments, "O!O!s", &PyArray_Type, &rows, &PyArray_Type, &columns,
                          &metric))
        return NULL;
    if (!is_point_set(rows) || !is_point_set(columns) ||
        PyArray_DIM(rows, 1) != PyArray_DIM(columns, 1))
        return refuse("the points cannot be read in place");
    bimatch_graph *graph = NULL;
    bimatch_error error;
    bmpy_check(bimatch_graph_from_points(PyArray_DIM(rows, 0), PyArray_DIM(columns, 0),
                                         PyArray_DIM(rows, 1), PyArray_DATA(rows),
                                         PyArray_DATA(columns), metric, &graph, &error),
               &error);
    return wrap(type, graph, NULL);
}

/* The callback's data is the object that owns the graph, and so outlives it. */
static PyObject *from_callback(PyObject *type, PyObject *arguments) {
    long long rows = 0;
    long long columns = 0;
    if (!PyArg_ParseTuple(arguments, "LL", &rows, &columns))
        return NULL;
    bmpy_graph *self = (bmpy_graph *)PyType_GenericAlloc((PyTypeObject *)type, 0);
    if (!self)
        return NULL;
    self->calls_python = true;
    bimatch_error error;
    if (!bmpy_check(
            bimatch_graph_from_callback(rows, columns, bmpy_fill_block, self, &self->graph, &error),
            &error))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static PyObject *view_of(PyObject *type, PyObject *arguments) {
    bmpy_graph *base = NULL;
    if (!PyArg_ParseTuple(arguments, "O!", &bmpy_graph_type, &base))
        return NULL;
    bimatch_graph *view = NULL;
    bimatch_error error;
    bmpy_check(bimatch_graph_view(base->graph, &view, &error), &error);
    PyObject *self = wrap(type, view, arguments);
    if (self)
        ((bmpy_graph *)self)->calls_python = base->calls_python;
    return self;
}

/* This and the next are for a graph that nobody else has seen yet. */
static PyObject *set_capacities(PyObject *self, PyObject *arguments) {
    bimatch_side side = BIMATCH_ROWS;
    PyArrayObject *array = NULL;
    bimatch_type kind = BIMATCH_INT64;
    if (!PyArg_ParseTuple(arguments, "O&O!", bmpy_parse_side, &side, &PyArray_Type, &array))
        return NULL;
    if (!is_vector(array, &kind) || kind != BIMATCH_INT64)
        return refuse("the capacities cannot be read in place");
    bimatch_error error;
    bimatch_status status = bimatch_graph_set_capacities(
        ((bmpy_graph *)self)->graph, side, PyArray_DATA(array), PyArray_DIM(array, 0), &error);
    return bmpy_check(status, &error) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *read_capacities(PyObject *self, PyObject *arguments) {
    bimatch_side side = BIMATCH_ROWS;
    const char *path = NULL;
    PyObject *options = NULL;
    if (!PyArg_ParseTuple(arguments, "O&yO!", bmpy_parse_side, &side, &path, &PyDict_Type,
                          &options))
        return NULL;
    bmpy_call call;
    bool done = bmpy_open_with_dict(&call, options);
    if (done) {
        bmpy_release_gil(&call);
        bimatch_status status = bimatch_graph_read_capacities(((bmpy_graph *)self)->graph, side,
                                                              path, call.options, &call.error);
        bmpy_acquire_gil(&call);
        done = bmpy_check(status, &call.error);
    }
    bmpy_call_close(&call);
    return done ? Py_NewRef(Py_None) : NULL;
}

typedef bimatch_status (*reader)(const char *, const bimatch_options *, bimatch_graph **,
                                 bimatch_error *);

static PyObject *read_with(reader make, PyObject *type, PyObject *arguments) {
    const char *text = NULL;
    PyObject *options = NULL;
    if (!PyArg_ParseTuple(arguments, "yO!", &text, &PyDict_Type, &options))
        return NULL;
    bimatch_graph *graph = NULL;
    bmpy_call call;
    if (bmpy_open_with_dict(&call, options)) {
        bmpy_release_gil(&call);
        bimatch_status status = make(text, call.options, &graph, &call.error);
        bmpy_acquire_gil(&call);
        bmpy_check(status, &call.error);
    }
    bmpy_call_close(&call);
    return wrap(type, graph, NULL);
}

static PyObject *from_rule(PyObject *type, PyObject *arguments) {
    return read_with(bimatch_graph_from_rule, type, arguments);
}

static PyObject *from_file(PyObject *type, PyObject *arguments) {
    return read_with(bimatch_graph_read, type, arguments);
}

static PyObject *decode(const char *text) {
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "surrogateescape");
}

/* The library writes into `text` only where the input numbers its nodes. */
static PyObject *label(PyObject *self, PyObject *arguments) {
    bimatch_side side = BIMATCH_ROWS;
    long long node = 0;
    if (!PyArg_ParseTuple(arguments, "O&L", bmpy_parse_side, &side, &node))
        return NULL;
    char text[BIMATCH_TEXT_SIZE];
    const char *name = bimatch_graph_label(((bmpy_graph *)self)->graph, side, node, text);
    if (!name)
        return PyErr_Format(PyExc_IndexError, "there is no node %lld", node);
    return name == text ? PyLong_FromString(text, NULL, 10) : decode(name);
}

PyObject *bmpy_shape(const bimatch_graph *graph) {
    return Py_BuildValue("LL", (long long)bimatch_graph_nodes(graph, BIMATCH_ROWS),
                         (long long)bimatch_graph_nodes(graph, BIMATCH_COLUMNS));
}

static PyObject *get_shape(PyObject *self, void *Py_UNUSED(closure)) {
    return bmpy_shape(((bmpy_graph *)self)->graph);
}

static PyObject *get_description(PyObject *self, void *Py_UNUSED(closure)) {
    return decode(bimatch_graph_description(((bmpy_graph *)self)->graph));
}

static PyMethodDef methods[] = {
    {"_from_matrix", from_matrix, METH_VARARGS | METH_CLASS, NULL},
    {"_from_csr", from_csr, METH_VARARGS | METH_CLASS, NULL},
    {"_from_points", from_points, METH_VARARGS | METH_CLASS, NULL},
    {"_from_callback", from_callback, METH_VARARGS | METH_CLASS, NULL},
    {"_from_rule", from_rule, METH_VARARGS | METH_CLASS, NULL},
    {"_from_file", from_file, METH_VARARGS | METH_CLASS, NULL},
    {"_view_of", view_of, METH_VARARGS | METH_CLASS, NULL},
    {"_set_capacities", set_capacities, METH_VARARGS, NULL},
    {"_read_capacities", read_capacities, METH_VARARGS, NULL},
    {"_label", label, METH_VARARGS, NULL},
    {0},
};

static PyGetSetDef attributes[] = {
    {"shape", get_shape, NULL, "The numbers of rows and of columns.", NULL},
    {"description", get_description, NULL, "How a file was understood, in words for people.", NULL},
    {0},
};

PyTypeObject bmpy_graph_type = {
    .ob_base = {PyObject_HEAD_INIT(NULL) 0},
    .tp_name = "bimatch._native.Graph",
    .tp_basicsize = sizeof(bmpy_graph),
    .tp_dealloc = destroy,
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
    .tp_methods = methods,
    .tp_getset = attributes,
};
