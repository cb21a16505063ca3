/* lapjv, with lap's arguments and messages.
 *
 * Without a limit it is size max, and with one it is size any. Either leaves free some nodes that
 * lap pairs up: along costs of +inf, or at exactly the limit. A last pass adds those pairs. */
#include "dropins.h"

#include "arrays.h"

#include <math.h>

enum {
    FREE_COLUMNS_AT_A_TIME = 256
};

typedef struct request {
    bool extends;
    double limit; /* +inf for none */
    bool returns_cost;
} request;

static bool read_flag(PyObject *value, bool *flag) {
    if (!value)
        return true;
    if (!PyNumber_Check(value)) {
        PyErr_SetString(PyExc_TypeError, "an integer is required");
        return false;
    }
    int truth = PyObject_IsTrue(value);
    *flag = truth > 0;
    return truth >= 0;
}

static bool read_limit(PyObject *value, double *limit) {
    if (!value)
        return true;
    double real = PyFloat_AsDouble(value);
    if (!isnan(real))
        *limit = real;
    return real != -1 || !PyErr_Occurred();
}

static bool check_matrix(PyObject *object, bool extends) {
    PyArrayObject *array = (PyArrayObject *)object;
    if (!PyArray_Check(object))
        PyErr_Format(PyExc_TypeError,
                     "Argument 'cost' has incorrect type (expected numpy.ndarray, got %s)",
                     Py_TYPE(object)->tp_name);
    else if (PyArray_NDIM(array) != 2)
        PyErr_SetString(PyExc_ValueError, "2-dimensional array expected");
    else if (!extends && PyArray_DIM(array, 0) != PyArray_DIM(array, 1))
        PyErr_SetString(PyExc_ValueError, "Square cost array expected. If cost is intentionally "
                                          "non-square, pass extend_cost=True.");
    else
        return true;
    return false;
}

static double load_cost(bimatch_type type, const void *cell) {
    if (type == BIMATCH_FLOAT64)
        return *(const double *)cell;
    if (type == BIMATCH_FLOAT32)
        return *(const float *)cell;
    return type == BIMATCH_INT64 ? (double)*(const int64_t *)cell : *(const int32_t *)cell;
}

/* Nearly always false, so it has no branch on a cell. */
static inline bool has_cost(bimatch_type type, const char *row, const npy_intp *offsets, int count,
                            double cost) {
    int equal = 0;
    for (int at = 0; at < count; at++)
        equal += load_cost(type, row + offsets[at]) == cost;
    return equal > 0;
}

/* Pairs free rows with free columns at exactly the cost `limit`, and returns what that adds. */
static double pair_at_limit(PyArrayObject *costs, double limit, PyObject *x, PyObject *y) {
    int32_t *column_of = PyArray_DATA((PyArrayObject *)x);
    int32_t *row_of = PyArray_DATA((PyArrayObject *)y);
    npy_intp columns = PyArray_DIM(costs, 1);
    bimatch_type type = BIMATCH_FLOAT64;
    bmpy_weight_type(costs, &type);
    double added = 0;
    for (int32_t next = 0; next < columns;) {
        int32_t unpaired[FREE_COLUMNS_AT_A_TIME];
        npy_intp offsets[FREE_COLUMNS_AT_A_TIME];
        int count = 0;
        for (; next < columns && count < FREE_COLUMNS_AT_A_TIME; next++) {
            unpaired[count] = next;
            offsets[count] = next * PyArray_STRIDE(costs, 1);
            count += row_of[next] < 0;
        }
        for (int32_t row = 0; row < PyArray_DIM(costs, 0); row++) {
            const char *cells = PyArray_GETPTR2(costs, row, 0);
            if (column_of[row] >= 0 || !has_cost(type, cells, offsets, count, limit))
                continue;
            for (int at = 0; at < count && column_of[row] < 0; at++)
                if (load_cost(type, cells + offsets[at]) == limit && row_of[unpaired[at]] < 0) {
                    column_of[row] = unpaired[at];
                    row_of[unpaired[at]] = row;
                    added += limit;
                }
        }
    }
    return added;
}

/* The engine may have seen that no cost equals the limit. */
static bool may_be_tied(const bimatch_result *result) {
    int64_t value = 0;
    const char *name = NULL;
    for (size_t at = 0; (name = bimatch_result_stat(result, at, &value)); at++)
        if (strcmp(name, "tied") == 0)
            return value != 0;
    return true;
}

static bool set_limit(bmpy_dropin *dropin, double limit) {
    bmpy_call *call = &dropin->call;
    if (isinf(limit))
        return limit > 0 || bmpy_dropin_set_size(dropin, "0");
    return bmpy_dropin_set_size(dropin, "any") &&
           bmpy_check(bimatch_options_set_real(call->options, "threshold", limit, &call->error),
                      &call->error);
}

static PyObject *solve(bmpy_dropin *dropin, PyArrayObject *costs, const request *asked) {
    bmpy_call *call = &dropin->call;
    if (!set_limit(dropin, asked->limit) ||
        !bmpy_check(bmpy_solve(call, dropin->graph, BIMATCH_MINIMIZE, &dropin->result),
                    &call->error))
        return NULL;
    double total = bimatch_result_weight(dropin->result).real;
    PyObject *x = bmpy_partners(dropin->result, BIMATCH_ROWS, PyArray_DIM(costs, 0));
    PyObject *y = x ? bmpy_partners(dropin->result, BIMATCH_COLUMNS, PyArray_DIM(costs, 1)) : NULL;
    if (y && !bmpy_dropin_is_full(dropin) && may_be_tied(dropin->result))
        total += pair_at_limit(costs, asked->limit, x, y);
    return bmpy_answer(asked->returns_cost ? &total : NULL, x, y);
}

PyObject *bmpy_lapjv(PyObject *module, PyObject *const *arguments, Py_ssize_t count,
                     PyObject *keywords) {
    static const bmpy_signature SIGNATURE = {
        "lapjv", 4, {"cost", "extend_cost", "cost_limit", "return_cost"}};
    (void)module;
    PyObject *values[4] = {NULL};
    request asked = {.limit = INFINITY, .returns_cost = true};
    if (!bmpy_bind(&SIGNATURE, arguments, count, keywords, values) ||
        !read_flag(values[1], &asked.extends) || !read_limit(values[2], &asked.limit) ||
        !read_flag(values[3], &asked.returns_cost) || !check_matrix(values[0], asked.extends))
        return NULL;
    PyArrayObject *costs = bmpy_readable_array(values[0], NPY_ARRAY_FORCECAST);
    if (!costs)
        return NULL;
    bmpy_dropin dropin;
    PyObject *answer = bmpy_dropin_open(&dropin, bmpy_graph_from_array(costs))
                           ? solve(&dropin, costs, &asked)
                           : NULL;
    bmpy_dropin_close(&dropin);
    Py_DECREF(costs);
    return answer;
}
