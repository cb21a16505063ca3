/* NumPy arrays as graphs, read in place. */
#ifndef BMPY_ARRAYS_H
#define BMPY_ARRAYS_H

#include "native.h"

/* Whether the library can read the cells where they are: float64, float32, int64 or int32, aligned
 * and in this machine's byte order. If so, sets *type. Never raises. */
bool bmpy_weight_type(PyArrayObject *array, bimatch_type *type);

/* Whether `object` is a plain 2-D ndarray of such cells. Never raises. */
bool bmpy_is_matrix(PyObject *object);

/* A graph that borrows a 2-D array of such cells, which must outlive it. */
bimatch_graph *bmpy_graph_from_array(PyArrayObject *array);

#endif
