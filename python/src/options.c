#include "options.h"

enum {
    TEXT = 1,
    INTEGER = 2,
    REAL = 4
};

typedef struct option option;

/* The library judges the values; only their types are judged here. */
struct option {
    const char *keyword;
    const char *name;
    bool (*set)(bmpy_call *, const option *, PyObject *);
    int types;
    const char *expected;
};

static bool refuse_type(const option *known, PyObject *value) {
    PyErr_Format(PyExc_TypeError, "%s must be %s, not %s", known->keyword, known->expected,
                 Py_TYPE(value)->tp_name);
    return false;
}

static bool set_text(bmpy_call *call, const option *known, PyObject *value) {
    const char *text = NULL;
    return PyArg_Parse(value, "s", &text) &&
           bmpy_check(bimatch_options_set(call->options, known->name, text, &call->error),
                      &call->error);
}

static bool set_real(bmpy_call *call, const option *known, double real) {
    return bmpy_check(bimatch_options_set_real(call->options, known->name, real, &call->error),
                      &call->error);
}

static bool set_integer(bmpy_call *call, const option *known, PyObject *value) {
    int overflow = 0;
    long long integer = PyLong_AsLongLongAndOverflow(value, &overflow);
    if (integer == -1 && PyErr_Occurred())
        return false;
    if (overflow) {
        PyOS_snprintf(call->error.message, sizeof call->error.message,
                      "%s is an integer that does not fit 64 bits", known->keyword);
        return bmpy_check(BIMATCH_BAD_INPUT, &call->error);
    }
    if (integer > -(1LL << 53) && integer < 1LL << 53)
        return set_real(call, known, (double)integer);
    char text[BIMATCH_TEXT_SIZE];
    PyOS_snprintf(text, sizeof text, "%lld", integer);
    return bmpy_check(bimatch_options_set(call->options, known->name, text, &call->error),
                      &call->error);
}

static bool is_integer(PyObject *value) {
    return PyArray_Check(value) ? PyArray_ISINTEGER((PyArrayObject *)value) : PyIndex_Check(value);
}

static bool set_value(bmpy_call *call, const option *known, PyObject *value) {
    if (PyUnicode_Check(value))
        return known->types & TEXT ? set_text(call, known, value) : refuse_type(known, value);
    if (PyBool_Check(value) || PyArray_IsScalar(value, Bool))
        return refuse_type(known, value);
    if (is_integer(value))
        return known->types & INTEGER ? set_integer(call, known, value) : refuse_type(known, value);
    if (!(known->types & REAL) || !PyNumber_Check(value) || PyComplex_Check(value))
        return refuse_type(known, value);
    double real = PyFloat_AsDouble(value);
    return !(real == -1 && PyErr_Occurred()) && set_real(call, known, real);
}

static bool set_threads(bmpy_call *call, const option *known, PyObject *value) {
    return set_value(call, known, value) && PyArg_Parse(value, "i", &call->threads);
}

static bool set_time_limit(bmpy_call *call, const option *known, PyObject *value) {
    return set_value(call, known, value) && PyArg_Parse(value, "d", &call->time_limit);
}

static bool set_progress(bmpy_call *call, const option *known, PyObject *value) {
    call->progress = value;
    return PyCallable_Check(value) || refuse_type(known, value);
}

/* Capacities belong to the graph, which has them by now. */
static bool skip(bmpy_call *Py_UNUSED(call), const option *Py_UNUSED(known),
                 PyObject *Py_UNUSED(value)) {
    return true;
}

static bool set_each(bmpy_call *call, const option *known, PyObject *values) {
    bool accepted = PyTuple_Check(values) || refuse_type(known, values);
    for (Py_ssize_t at = 0; accepted && at < PyTuple_GET_SIZE(values); at++)
        accepted = set_text(call, known, PyTuple_GET_ITEM(values, at));
    return accepted;
}

static const option SOLVING[] = {
    {"size", "size", set_value, TEXT | INTEGER, "a string or an integer"},
    {"threshold", "threshold", set_value, INTEGER | REAL, "a number"},
    {"engine", "engine", set_value, TEXT, "a string"},
    {"method", "method", set_value, TEXT, "a string"},
    {"proximity", "proximity", set_value, TEXT, "a string"},
    {"threads", "threads", set_threads, INTEGER, "an integer"},
    {"time_limit", "time-limit", set_time_limit, INTEGER | REAL, "a number of seconds"},
    {"memory_limit", "memory-limit", set_value, TEXT | INTEGER | REAL, "a number or a string"},
    {"progress", NULL, set_progress, 0, "callable"},
    {"row_capacity", NULL, skip, 0, NULL},
    {"column_capacity", NULL, skip, 0, NULL},
    {0},
};

static const option READING[] = {
    {"format", "format", set_value, TEXT, "a string"},
    {"weights", "weights", set_value, TEXT, "a string"},
    {"fields", "fields", set_value, TEXT, "a string"},
    {"separator", "separator", set_value, TEXT, "a string"},
    {"decimal", "decimal", set_value, TEXT, "a string"},
    {"encoding", "encoding", set_value, TEXT, "a string"},
    {"sheet", "sheet", set_value, TEXT | INTEGER, "a string or an integer"},
    {"row_capacity_sheet", "row-capacity-sheet", set_value, TEXT | INTEGER,
     "a string or an integer"},
    {"column_capacity_sheet", "column-capacity-sheet", set_value, TEXT | INTEGER,
     "a string or an integer"},
    {"metric", "metric", set_value, TEXT, "a string"},
    {"settings", "set", set_each, 0, "a tuple"},
    {0},
};

static const option *find(const option *table, PyObject *keyword) {
    for (; table->keyword; table++)
        if (PyUnicode_Check(keyword) && bmpy_is_word(keyword, table->keyword))
            return table;
    return NULL;
}

bool bmpy_open_with_keywords(bmpy_call *call, const bmpy_keywords *keywords) {
    bool accepted = bmpy_call_open(call);
    Py_ssize_t count = keywords->names ? PyTuple_GET_SIZE(keywords->names) : 0;
    for (Py_ssize_t at = 0; accepted && at < count; at++) {
        PyObject *keyword = PyTuple_GET_ITEM(keywords->names, at);
        PyObject *value = keywords->values[at];
        const option *known = find(SOLVING, keyword);
        if (known)
            accepted = value == Py_None || known->set(call, known, value);
        else if (!bmpy_is_word(keyword, "graph"))
            accepted = PyErr_Format(PyExc_TypeError, "%s() got an unexpected keyword argument %R",
                                    keywords->function, keyword) != NULL;
    }
    return accepted;
}

bool bmpy_open_with_dict(bmpy_call *call, PyObject *options) {
    bool accepted = bmpy_call_open(call);
    PyObject *keyword = NULL;
    PyObject *value = NULL;
    for (Py_ssize_t at = 0; accepted && PyDict_Next(options, &at, &keyword, &value);) {
        const option *known = find(READING, keyword);
        known = known ? known : find(SOLVING, keyword);
        if (known)
            accepted = value == Py_None || known->set(call, known, value);
        else
            accepted = PyErr_Format(PyExc_TypeError, "there is no option %R", keyword) != NULL;
    }
    return accepted;
}
