/* The header of a NumPy .npy file: a Python dictionary that gives the type, order and shape. */
#ifndef BM_IO_FORMATS_NPY_HEADER_H
#define BM_IO_FORMATS_NPY_HEADER_H

#include "io/reading/reader.h"

#define BM_NPY_MAGIC "\x93NUMPY"

typedef struct bm_npy {
    char kind;    /* b, i, u, f or c */
    size_t size;  /* of a cell, in bytes */
    bool swapped; /* the byte order is not this machine's */
    bool by_columns;
    int64_t shape[2];
    const char *cells;
} bm_npy;

/* Accepts only a matrix of numbers whose cells are all there. Points may also be a vector, which
 * counts as one column. */
bool bm_read_npy_header(bm_reader *reader, bm_npy *array, bool of_points);

/* A cell that is not complex, by its place in the file, rounded to a double. */
double bm_npy_real(const bm_npy *array, int64_t index);

#endif
