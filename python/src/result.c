#include "result.h"

#include "arrays.h"
#include "call.h"
#include "graph.h"
#include "queries.h"

bool bmpy_is_source(PyObject *object) {
    return bmpy_is_matrix(object) || PyObject_TypeCheck(object, &bmpy_graph_type);
}

/* The subclass imports this module, so it is looked up at the first solve. */
static PyTypeObject *matching_type(void) {
    static PyObject *type;
    if (!type)
        type = bmpy_import("bimatch._matching", "Matching");
    return (PyTypeObject *)type;
}

bmpy_result *bmpy_result_new(PyObject *source) {
    PyTypeObject *type = matching_type();
    bmpy_result *self = type ? (bmpy_result *)type->tp_alloc(type, 0) : NULL;
    if (!self)
        return NULL;
    PyObject_GC_UnTrack(self);
    self->source = Py_NewRef(source);
    if (PyArray_CheckExact(source))
        self->graph = bmpy_graph_from_array((PyArrayObject *)source);
    else if (PyObject_TypeCheck(source, &bmpy_graph_type))
        self->graph = ((bmpy_graph *)source)->graph;
    else
        PyErr_Format(PyExc_TypeError, "%s is not a graph", Py_TYPE(source)->tp_name);
    if (!self->graph)
        Py_CLEAR(self);
    return self;
}

PyObject *bmpy_result_publish(bmpy_result *self) {
    if (self)
        PyObject_GC_Track(self);
    return (PyObject *)self;
}

static void destroy(PyObject *object) {
    bmpy_result *self = (bmpy_result *)object;
    PyObject_GC_UnTrack(object);
    bimatch_result_free(self->result);
    if (PyArray_CheckExact(self->source))
        bimatch_graph_free(self->graph);
    Py_DECREF(self->source);
    Py_XDECREF(self->nodes[BIMATCH_ROWS]);
    Py_XDECREF(self->nodes[BIMATCH_COLUMNS]);
    Py_TYPE(object)->tp_free(object);
}

static int traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(((bmpy_result *)self)->source);
    return 0;
}

bool bmpy_check_result(bmpy_result *self, bimatch_status status, const bimatch_error *error) {
    if (status != BIMATCH_INFEASIBLE)
        return bmpy_check(status, error);
    PyObject *exception = PyObject_CallMethod((PyObject *)self, "_shortage", "N",
                                              PyUnicode_FromFormat("%s", error->message));
    if (exception)
        PyErr_SetObject((PyObject *)Py_TYPE(exception), exception);
    Py_XDECREF(exception);
    return false;
}

PyObject *bmpy_number(bimatch_number number) {
    if (!number.is_integer)
        return PyFloat_FromDouble(number.real);
    if (bmpy_fits_int64(number))
        return PyLong_FromLongLong((int64_t)number.low);
    char text[BIMATCH_TEXT_SIZE];
    return PyLong_FromString(bimatch_number_text(number, text), NULL, 10);
}

static const bimatch_result *result_of(PyObject *self) {
    return ((bmpy_result *)self)->result;
}

static PyObject *list_nodes(PyObject *self, bimatch_side side) {
    const int64_t *nodes = bimatch_result_nodes(result_of(self), side);
    if (!nodes)
        return PyObject_CallMethod(self, "_list_all", "i", side);
    npy_intp pairs = bimatch_result_pairs(result_of(self));
    PyObject *array = PyArray_SimpleNew(1, &pairs, NPY_INT64);
    if (array)
        memcpy(PyArray_DATA((PyArrayObject *)array), nodes, (size_t)pairs * sizeof *nodes);
    return array;
}

static PyObject *get_nodes(PyObject *self, bimatch_side side) {
    PyObject **kept = &((bmpy_result *)self)->nodes[side];
    if (!*kept) {
        PyObject *nodes = list_nodes(self, side);
        if (!nodes)
            return NULL;
        Py_XSETREF(*kept, nodes);
    }
    return Py_NewRef(*kept);
}

static PyObject *get_rows(PyObject *self, void *Py_UNUSED(closure)) {
    return get_nodes(self, BIMATCH_ROWS);
}

static PyObject *get_columns(PyObject *self, void *Py_UNUSED(closure)) {
    return get_nodes(self, BIMATCH_COLUMNS);
}

static PyObject *get_pairs(PyObject *self, void *Py_UNUSED(closure)) {
    return PyLong_FromLongLong(bimatch_result_pairs(result_of(self)));
}

static PyObject *get_weight(PyObject *self, void *Py_UNUSED(closure)) {
    return bmpy_number(bimatch_result_weight(result_of(self)));
}

static PyObject *get_shape(PyObject *self, void *Py_UNUSED(closure)) {
    return bmpy_shape(((bmpy_result *)self)->graph);
}

static PyObject *get_source(PyObject *self, void *Py_UNUSED(closure)) {
    return Py_NewRef(((bmpy_result *)self)->source);
}

/* An infeasible result has no nodes to tell by, but a graph made of arrays is never a rule. */
static PyObject *get_is_listed(PyObject *self, void *Py_UNUSED(closure)) {
    PyObject *source = ((bmpy_result *)self)->source;
    return PyBool_FromLong(bimatch_result_nodes(result_of(self), BIMATCH_ROWS) ||
                           PyArray_CheckExact(source) || ((bmpy_graph *)source)->borrowed);
}

static PyObject *list_stats(const bimatch_result *result) {
    PyObject *stats = PyDict_New();
    int64_t value = 0;
    const char *name = NULL;
    for (size_t at = 0; stats && (name = bimatch_result_stat(result, at, &value)); at++) {
        PyObject *count = PyLong_FromLongLong(value);
        if (!count || PyDict_SetItemString(stats, name, count) < 0)
            Py_CLEAR(stats);
        Py_XDECREF(count);
    }
    return stats;
}

static PyObject *get_facts(PyObject *self, void *Py_UNUSED(closure)) {
    const bimatch_result *result = result_of(self);
    char text[3][BIMATCH_TEXT_SIZE];
    return Py_BuildValue(
        "{sz sz sz sz sd sN sN}", "sense", bimatch_result_setting(result, "sense", text[0]), "size",
        bimatch_result_setting(result, "size", text[1]), "threshold",
        bimatch_result_setting(result, "threshold", text[2]), "engine",
        bimatch_result_engine(result), "seconds", bimatch_result_seconds(result), "price",
        bmpy_number(bimatch_result_price(result)), "stats", list_stats(result));
}

static PyGetSetDef attributes[] = {
    {"rows", get_rows, NULL, "The row of each pair, ascending, as an int64 array.", NULL},
    {"columns", get_columns, NULL, "The column of each pair, in the order of `rows`.", NULL},
    {"pairs", get_pairs, NULL, "The number of pairs.", NULL},
    {"weight", get_weight, NULL, "The total weight: an exact int for integers, or a float.", NULL},
    {"shape", get_shape, NULL, "The numbers of rows and of columns in the graph.", NULL},
    {"_source", get_source, NULL, NULL, NULL},
    {"_is_listed", get_is_listed, NULL, NULL, NULL},
    {"_facts", get_facts, NULL, NULL, NULL},
    {0},
};

PyTypeObject bmpy_result_type = {
    .ob_base = {PyObject_HEAD_INIT(NULL) 0},
    .tp_name = "bimatch._native.Result",
    .tp_basicsize = sizeof(bmpy_result),
    .tp_dealloc = destroy,
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC,
    .tp_traverse = traverse,
    .tp_methods = bmpy_query_methods,
    .tp_getset = attributes,
};
