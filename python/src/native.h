/* The Python and NumPy APIs, as every file of the extension sees them. Include this first.
 *
 * A function that returns false or NULL has set a Python exception, unless it says otherwise. */
#ifndef BMPY_NATIVE_H
#define BMPY_NATIVE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#define PY_ARRAY_UNIQUE_SYMBOL bmpy_numpy_api
#ifndef BMPY_IMPORTS_NUMPY
#define NO_IMPORT_ARRAY
#endif
#include <bimatch.h>
#include <numpy/arrayobject.h>

/* Method tables store functions of several signatures under one type. */
#define BMPY_METHOD(function) ((PyCFunction)(void (*)(void))(function))

/* A new reference to `name` in a module, such as "bimatch._errors". */
PyObject *bmpy_import(const char *module, const char *name);

#endif
