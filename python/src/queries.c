#include "queries.h"

#include "graph.h"
#include "options.h"
#include "turns.h"

static PyObject *verify(PyObject *object, PyObject *arguments) {
    bmpy_result *self = (bmpy_result *)object;
    PyObject *options = NULL;
    if (!PyArg_ParseTuple(arguments, "O!", &PyDict_Type, &options))
        return NULL;
    bmpy_call call;
    bool proved =
        bmpy_open_with_dict(&call, options) && bmpy_begin_turn(self, &call, true) &&
        bmpy_end_turn(self, &call, bimatch_verify(self->result, call.options, &call.error));
    bmpy_call_close(&call);
    return proved ? PyFloat_FromDouble(bimatch_result_gap(self->result)) : NULL;
}

static PyObject *save(PyObject *object, PyObject *arguments) {
    bmpy_result *self = (bmpy_result *)object;
    const char *format = NULL;
    const char *path = NULL;
    PyObject *options = NULL;
    if (!PyArg_ParseTuple(arguments, "syO!", &format, &path, &PyDict_Type, &options))
        return NULL;
    bmpy_call call;
    bool saved =
        bmpy_open_with_dict(&call, options) && bmpy_begin_turn(self, &call, false) &&
        bmpy_end_turn(self, &call,
                      bimatch_result_write(self->result, format, path, call.options, &call.error));
    bmpy_call_close(&call);
    return saved ? Py_NewRef(Py_None) : NULL;
}

/* Reads the side, and the node or count of nodes, that a question asked with the GIL is about. */
static const bimatch_result *ask(PyObject *self, PyObject *arguments, bimatch_side *side,
                                 long long *node) {
    bool ready = PyArg_ParseTuple(arguments, "O&L", bmpy_parse_side, side, node) &&
                 bmpy_await_turn((bmpy_result *)self);
    return ready ? ((bmpy_result *)self)->result : NULL;
}

static PyObject *partner(PyObject *self, PyObject *arguments) {
    bimatch_side side = BIMATCH_ROWS;
    long long node = 0;
    const bimatch_result *result = ask(self, arguments, &side, &node);
    return result ? PyLong_FromLongLong(bimatch_result_partner(result, side, node)) : NULL;
}

static PyObject *dual(PyObject *self, PyObject *arguments) {
    bimatch_side side = BIMATCH_ROWS;
    long long node = 0;
    const bimatch_result *result = ask(self, arguments, &side, &node);
    return result ? bmpy_number(bimatch_result_dual(result, side, node)) : NULL;
}

/* A weight or dual in an array of float64 or of int64. */
typedef union cell {
    double real;
    int64_t integer;
} cell;

static cell cell_of(bimatch_number number) {
    return number.is_integer ? (cell){.integer = (int64_t)number.low} : (cell){.real = number.real};
}

static PyObject *new_cells(npy_intp count, bool are_integers) {
    return PyArray_SimpleNew(1, &count, are_integers ? NPY_INT64 : NPY_FLOAT64);
}

static void *data_of(PyObject *array) {
    return PyArray_DATA((PyArrayObject *)array);
}

/* None if a dual needs more than 64 bits. */
static PyObject *duals(PyObject *self, PyObject *arguments) {
    bimatch_side side = BIMATCH_ROWS;
    long long count = 0;
    const bimatch_result *result = ask(self, arguments, &side, &count);
    PyObject *array = result ? new_cells(count, bimatch_result_price(result).is_integer) : NULL;
    for (int64_t node = 0; array && node < count; node++) {
        bimatch_number number = bimatch_result_dual(result, side, node);
        if (number.is_integer && !bmpy_fits_int64(number)) {
            Py_DECREF(array);
            Py_RETURN_NONE;
        }
        ((cell *)data_of(array))[node] = cell_of(number);
    }
    return array;
}

static PyObject *cover(PyObject *self, PyObject *arguments) {
    bimatch_side side = BIMATCH_ROWS;
    long long count = 0;
    const bimatch_result *result = ask(self, arguments, &side, &count);
    PyObject *array = result ? PyArray_SimpleNew(1, (npy_intp[]){count}, NPY_BOOL) : NULL;
    for (int64_t node = 0; array && node < count; node++)
        ((npy_bool *)data_of(array))[node] = bimatch_result_covers(result, side, node);
    return array;
}

/* None if the side was given none. */
static PyObject *capacities(PyObject *self, PyObject *arguments) {
    bimatch_side side = BIMATCH_ROWS;
    long long count = 0;
    const bimatch_result *result = ask(self, arguments, &side, &count);
    char text[BIMATCH_TEXT_SIZE];
    if (result && !bimatch_result_setting(
                      result, side == BIMATCH_ROWS ? "row-capacity" : "column-capacity", text))
        Py_RETURN_NONE;
    PyObject *array = result ? new_cells(count, true) : NULL;
    for (int64_t node = 0; array && node < count; node++)
        ((int64_t *)data_of(array))[node] =
            bimatch_graph_capacity(bimatch_result_graph(result), side, node);
    return array;
}

/* Two arrays of integers and one of weights, which callbacks fill without the GIL. */
typedef struct table {
    PyObject *arrays[3];
    Py_ssize_t room;
    Py_ssize_t count;
} table;

static bool open_table(table *found, const bimatch_result *result, Py_ssize_t most) {
    *found = (table){.room = Py_MIN(most, bimatch_result_pairs(result))};
    for (int at = 0; at < 3; at++) {
        bool are_integers = at < 2 || bimatch_result_weight(result).is_integer;
        found->arrays[at] = new_cells(found->room, are_integers);
        if (!found->arrays[at])
            return false;
    }
    return true;
}

static PyObject *close_table(table *found, bool filled) {
    PyObject *parts = filled ? PyTuple_New(3) : NULL;
    for (int at = 0; at < 3; at++) {
        PyObject *part = parts ? PySequence_GetSlice(found->arrays[at], 0, found->count) : NULL;
        if (part)
            PyTuple_SET_ITEM(parts, at, part);
        else
            Py_CLEAR(parts);
        Py_XDECREF(found->arrays[at]);
    }
    return parts;
}

static bool add_pair(int64_t row, int64_t column, bimatch_number weight, void *data) {
    table *found = data;
    if (found->count == found->room)
        return false;
    ((int64_t *)data_of(found->arrays[0]))[found->count] = row;
    ((int64_t *)data_of(found->arrays[1]))[found->count] = column;
    ((cell *)data_of(found->arrays[2]))[found->count++] = cell_of(weight);
    return true;
}

static bool add_weight(bimatch_number weight, int64_t pairs, void *data) {
    return add_pair(pairs, 0, weight, data);
}

/* The rows, columns and weights of the first `most` pairs in a range of nodes. */
static PyObject *list_pairs(PyObject *object, PyObject *arguments) {
    bmpy_result *self = (bmpy_result *)object;
    bimatch_side side = BIMATCH_ROWS;
    long long first = 0;
    long long end = 0;
    Py_ssize_t most = 0;
    if (!PyArg_ParseTuple(arguments, "O&LLn", bmpy_parse_side, &side, &first, &end, &most))
        return NULL;
    table found = {0};
    bmpy_call call;
    bool filled = bmpy_call_open(&call) && open_table(&found, self->result, most) &&
                  bmpy_begin_turn(self, &call, false) &&
                  bmpy_end_turn(self, &call,
                                bimatch_result_each_pair(self->result, side, first, end, add_pair,
                                                         &found, call.options, &call.error));
    bmpy_call_close(&call);
    return close_table(&found, filled);
}

/* The counts, an unused array and the weights, for the least `most` weights. */
static PyObject *list_weights(PyObject *object, PyObject *arguments) {
    bmpy_result *self = (bmpy_result *)object;
    Py_ssize_t most = 0;
    PyObject *options = NULL;
    if (!PyArg_ParseTuple(arguments, "nO!", &most, &PyDict_Type, &options))
        return NULL;
    table found = {0};
    bmpy_call call;
    bool filled = bmpy_open_with_dict(&call, options) && open_table(&found, self->result, most) &&
                  bmpy_begin_turn(self, &call, false) &&
                  bmpy_end_turn(self, &call,
                                bimatch_result_each_weight(self->result, add_weight, &found,
                                                           call.options, &call.error));
    bmpy_call_close(&call);
    return close_table(&found, filled);
}

PyMethodDef bmpy_query_methods[] = {
    {"_verify", verify, METH_VARARGS, NULL},
    {"_save", save, METH_VARARGS, NULL},
    {"_partner", partner, METH_VARARGS, NULL},
    {"_dual", dual, METH_VARARGS, NULL},
    {"_duals", duals, METH_VARARGS, NULL},
    {"_cover", cover, METH_VARARGS, NULL},
    {"_capacities", capacities, METH_VARARGS, NULL},
    {"_list_pairs", list_pairs, METH_VARARGS, NULL},
    {"_list_weights", list_weights, METH_VARARGS, NULL},
    {0},
};
