/* The solver behind min_weight_full_bipartite_matching and lapmod. */
#include "dropins.h"

#include "arrays.h"

typedef struct compressed {
    long long columns;
    PyArrayObject *starts, *indices, *weights;
} compressed;

static bool is_vector_of(PyArrayObject *array, bimatch_type wanted) {
    bimatch_type type = BIMATCH_FLOAT64;
    return PyArray_NDIM(array) == 1 && PyArray_IS_C_CONTIGUOUS(array) &&
           bmpy_weight_type(array, &type) && type == wanted;
}

/* The library checks the rest, but cannot know where the arrays end. */
static bool holds_its_edges(const compressed *rows, bimatch_type *type) {
    if (!bmpy_weight_type(rows->weights, type) || !is_vector_of(rows->weights, *type) ||
        !is_vector_of(rows->starts, BIMATCH_INT64) || !is_vector_of(rows->indices, BIMATCH_INT32) ||
        PyArray_DIM(rows->starts, 0) == 0)
        return false;
    const int64_t *starts = PyArray_DATA(rows->starts);
    int64_t edges = starts[PyArray_DIM(rows->starts, 0) - 1];
    return edges <= PyArray_DIM(rows->indices, 0) && edges <= PyArray_DIM(rows->weights, 0);
}

static bimatch_graph *graph_of(const compressed *rows) {
    bimatch_type type = BIMATCH_FLOAT64;
    if (!holds_its_edges(rows, &type)) {
        PyErr_SetString(PyExc_ValueError, "the arrays do not form compressed sparse rows");
        return NULL;
    }
    bimatch_graph *graph = NULL;
    bimatch_error error;
    bmpy_check(bimatch_graph_from_csr(PyArray_DIM(rows->starts, 0) - 1, rows->columns,
                                      PyArray_DATA(rows->starts), PyArray_DATA(rows->indices), type,
                                      PyArray_DATA(rows->weights), &graph, &error),
               &error);
    return graph;
}

static PyObject *partners_of(const bmpy_dropin *dropin, bimatch_side side) {
    return bmpy_partners(dropin->result, side, (npy_intp)bimatch_graph_nodes(dropin->graph, side));
}

static PyObject *solve(bmpy_dropin *dropin, bimatch_sense sense) {
    bimatch_status status = bmpy_solve(&dropin->call, dropin->graph, sense, &dropin->result);
    if (status == BIMATCH_INFEASIBLE)
        Py_RETURN_NONE;
    if (!bmpy_check(status, &dropin->call.error))
        return NULL;
    double total = bimatch_result_weight(dropin->result).real;
    PyObject *x = partners_of(dropin, BIMATCH_ROWS);
    return bmpy_answer(&total, x, x ? partners_of(dropin, BIMATCH_COLUMNS) : NULL);
}

PyObject *bmpy_match_compressed(PyObject *module, PyObject *arguments) {
    (void)module;
    compressed rows = {0};
    int maximize = 0;
    const char *size = NULL;
    if (!PyArg_ParseTuple(arguments, "LO!O!O!ps", &rows.columns, &PyArray_Type, &rows.starts,
                          &PyArray_Type, &rows.indices, &PyArray_Type, &rows.weights, &maximize,
                          &size))
        return NULL;
    bmpy_dropin dropin;
    PyObject *answer = NULL;
    if (bmpy_dropin_open(&dropin, graph_of(&rows)) && bmpy_dropin_set_size(&dropin, size))
        answer = solve(&dropin, maximize ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE);
    bmpy_dropin_close(&dropin);
    return answer;
}
