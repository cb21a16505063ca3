#include "solve.h"

#include "arrays.h"
#include "batch.h"
#include "result.h"

static PyObject *solve_one(PyObject *source, bimatch_sense sense, const bmpy_keywords *keywords) {
    bmpy_call call;
    bmpy_result *self = bmpy_open_with_keywords(&call, keywords) ? bmpy_result_new(source) : NULL;
    if (self &&
        !bmpy_check_result(self, bmpy_solve(&call, self->graph, sense, &self->result), &call.error))
        Py_CLEAR(self);
    bmpy_call_close(&call);
    return bmpy_result_publish(self);
}

static bool is_batch_of_sources(PyObject *graph) {
    bimatch_type type = BIMATCH_FLOAT64;
    if (PyArray_CheckExact(graph))
        return PyArray_NDIM((PyArrayObject *)graph) == 3 &&
               bmpy_weight_type((PyArrayObject *)graph, &type);
    if (!PyList_CheckExact(graph) && !PyTuple_CheckExact(graph))
        return false;
    for (Py_ssize_t at = 0; at < PySequence_Fast_GET_SIZE(graph); at++)
        if (!bmpy_is_source(PySequence_Fast_GET_ITEM(graph, at)))
            return false;
    return true;
}

/* A source, a tuple of them, or None for a Dask array. */
static PyObject *convert(PyObject *graph) {
    if (bmpy_is_source(graph))
        return Py_NewRef(graph);
    if (is_batch_of_sources(graph))
        return PySequence_Tuple(graph);
    PyObject *prepare = bmpy_import("bimatch._inputs", "prepare");
    PyObject *prepared = prepare ? PyObject_CallOneArg(prepare, graph) : NULL;
    Py_XDECREF(prepare);
    return prepared;
}

static PyObject *keyword_value(const bmpy_keywords *keywords, const char *name) {
    for (Py_ssize_t at = 0; keywords->names && at < PyTuple_GET_SIZE(keywords->names); at++)
        if (bmpy_is_word(PyTuple_GET_ITEM(keywords->names, at), name))
            return keywords->values[at];
    return Py_None;
}

/* Takes over `source`, which is NULL after a failure. */
static PyObject *add_capacities(PyObject *source, const bmpy_keywords *keywords) {
    PyObject *rows = keyword_value(keywords, "row_capacity");
    PyObject *columns = keyword_value(keywords, "column_capacity");
    if (!source || (rows == Py_None && columns == Py_None))
        return source;
    PyObject *apply = bmpy_import("bimatch._capacities", "apply");
    PyObject *limited =
        apply ? PyObject_CallFunctionObjArgs(apply, source, rows, columns, NULL) : NULL;
    Py_XDECREF(apply);
    Py_DECREF(source);
    return limited;
}

static PyObject *find_graph(PyObject *const *arguments, Py_ssize_t count,
                            const bmpy_keywords *keywords) {
    PyObject *graph = count > 0 ? arguments[0] : NULL;
    for (Py_ssize_t at = 0; keywords->names && at < PyTuple_GET_SIZE(keywords->names); at++)
        if (bmpy_is_word(PyTuple_GET_ITEM(keywords->names, at), "graph")) {
            graph = keywords->values[at];
            count++;
        }
    if (count == 1)
        return graph;
    return PyErr_Format(PyExc_TypeError, "%s() takes one graph, and its options by keyword",
                        keywords->function);
}

static PyObject *solve_on_dask(PyObject *array, const bmpy_keywords *keywords) {
    PyObject *options = PyDict_New();
    for (Py_ssize_t at = 0; options && keywords->names && at < PyTuple_GET_SIZE(keywords->names);
         at++)
        if (PyDict_SetItem(options, PyTuple_GET_ITEM(keywords->names, at), keywords->values[at]))
            Py_CLEAR(options);
    PyObject *solver = options ? bmpy_import("bimatch._dask_solve", "solve") : NULL;
    PyObject *answer =
        solver ? PyObject_CallFunction(solver, "sOO", keywords->function, array, options) : NULL;
    Py_XDECREF(solver);
    Py_XDECREF(options);
    return answer;
}

static PyObject *solve(bimatch_sense sense, PyObject *const *arguments, Py_ssize_t count,
                       PyObject *names) {
    bmpy_keywords keywords = {sense == BIMATCH_MAXIMIZE ? "maximize" : "minimize", names,
                              names ? arguments + count : NULL};
    PyObject *graph = find_graph(arguments, count, &keywords);
    PyObject *source = graph ? convert(graph) : NULL;
    if (source == Py_None) {
        Py_DECREF(source);
        return solve_on_dask(graph, &keywords);
    }
    source = add_capacities(source, &keywords);
    if (!source)
        return NULL;
    PyObject *answer = PyTuple_Check(source) ? bmpy_solve_batch(source, sense, &keywords)
                                             : solve_one(source, sense, &keywords);
    Py_DECREF(source);
    return answer;
}

static PyObject *maximize(PyObject *Py_UNUSED(module), PyObject *const *arguments, Py_ssize_t count,
                          PyObject *names) {
    return solve(BIMATCH_MAXIMIZE, arguments, count, names);
}

static PyObject *minimize(PyObject *Py_UNUSED(module), PyObject *const *arguments, Py_ssize_t count,
                          PyObject *names) {
    return solve(BIMATCH_MINIMIZE, arguments, count, names);
}

/* A claim that no matching exists is raised only once it is proved. */
static bool read_and_check(bmpy_result *self, const char *path, bmpy_call *call) {
    bimatch_error claim;
    bmpy_release_gil(call);
    bimatch_status status =
        bimatch_result_read(self->graph, path, call->options, &self->result, &claim);
    bimatch_status proof =
        self->result ? bimatch_verify(self->result, call->options, &call->error) : BIMATCH_OK;
    bmpy_acquire_gil(call);
    return bmpy_check(proof, &call->error) && bmpy_check_result(self, status, &claim);
}

static PyObject *load(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *source = NULL;
    const char *path = NULL;
    PyObject *options = NULL;
    if (!PyArg_ParseTuple(arguments, "OyO!", &source, &path, &PyDict_Type, &options))
        return NULL;
    bmpy_call call;
    bmpy_result *self = bmpy_open_with_dict(&call, options) ? bmpy_result_new(source) : NULL;
    if (self && !read_and_check(self, path, &call))
        Py_CLEAR(self);
    bmpy_call_close(&call);
    return self ? Py_BuildValue("Nd", bmpy_result_publish(self), bimatch_result_gap(self->result))
                : NULL;
}

#define SOLVE_DOC(name, best, missing)                                                             \
    name "($module, /, graph, *, size='max', threshold=None, row_capacity=None, "                  \
         "column_capacity=None, engine='auto', method='auto', "                                    \
         "proximity=None, threads=None, time_limit=None, memory_limit=None, progress=None)"        \
         "\n--\n\n"                                                                                \
         "Find the matching of " best " weight.\n\n"                                               \
         "Parameters\n----------\n"                                                                \
         "graph\n"                                                                                 \
         "    A 2-D array, list of rows, masked array, SciPy sparse matrix, pandas frame,\n"       \
         "    Points, Computed, Rule, or what read() returns.\n"                                   \
         "    " missing ", None and masked cells are no edges.\n"                                  \
         "    A 3-D array or a list of graphs is a batch, solved on several threads.\n"            \
         "    A 2-D Dask array is solved block by block, on the current scheduler.\n"              \
         "size\n"                                                                                  \
         "    'max': as many pairs as possible. 'full': all of the smaller side.\n"                \
         "    'any': whatever number gives the best weight. An integer: exactly that many.\n"      \
         "threshold\n"                                                                             \
         "    Under size 'any', the weight that a pair must beat (0).\n"                           \
         "row_capacity, column_capacity\n"                                                         \
         "    The most pairs for each node (1): a number, an array, a mapping or Series by\n"      \
         "    label, or the path of a file of label and number. A pair is used at most once.\n"    \
         "engine\n"                                                                                \
         "    'auto', 'dense', 'sparse', 'symbolic' or 'classes'.\n"                               \
         "method\n"                                                                                \
         "    'auto', 'kuhn-munkres' or 'cost-scaling', for the dense and sparse engines.\n"       \
         "proximity\n"                                                                             \
         "    'relative' or 'datum': the symbolic engine's choice among equal partners.\n"         \
         "threads\n"                                                                               \
         "    The most threads to use; by default one for each processor.\n"                       \
         "time_limit\n"                                                                            \
         "    Seconds for the whole call.\n"                                                       \
         "memory_limit\n"                                                                          \
         "    Bytes for each problem, or a size such as '200M'.\n"                                 \
         "progress\n"                                                                              \
         "    Called with a Progress about 20 times a second. It may raise to stop the call.\n\n"  \
         "Returns\n-------\n"                                                                      \
         "A Matching, or a list of them for a batch.\n\n"                                          \
         "Raises\n------\n"                                                                        \
         "InfeasibleError\n"                                                                       \
         "    No matching has the size asked for.\n"                                               \
         "InputError\n"                                                                            \
         "    The graph or an option is malformed, or a weight is NaN or the other infinity.\n"    \
         "UnsupportedError\n"                                                                      \
         "    The forced engine cannot take the problem.\n"                                        \
         "TimeLimitError, MemoryLimitError\n"                                                      \
         "    A limit was reached."

PyMethodDef bmpy_solve_methods[] = {
    {"maximize", BMPY_METHOD(maximize), METH_FASTCALL | METH_KEYWORDS,
     SOLVE_DOC("maximize", "greatest", "-inf")},
    {"minimize", BMPY_METHOD(minimize), METH_FASTCALL | METH_KEYWORDS,
     SOLVE_DOC("minimize", "least", "+inf")},
    {"load", load, METH_VARARGS, NULL},
    {0},
};
