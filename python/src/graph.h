/* The base of bimatch.Graph: a library graph, and the arrays that it borrows. */
#ifndef BMPY_GRAPH_H
#define BMPY_GRAPH_H

#include "native.h"

typedef struct bmpy_graph {
    PyObject ob_base;
    bimatch_graph *graph;
    PyObject *borrowed;
    bool calls_python; /* for its weights */
} bmpy_graph;

extern PyTypeObject bmpy_graph_type;

/* The numbers of rows and of columns, as a tuple. */
PyObject *bmpy_shape(const bimatch_graph *graph);

/* A converter for "O&": 0 or 1 as a bimatch_side. */
int bmpy_parse_side(PyObject *object, void *side);

#endif
