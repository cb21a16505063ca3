/* The extension module bimatch._native, which uses the library through its public header alone. */
#define BMPY_IMPORTS_NUMPY
#include "call.h"
#include "dropins.h"
#include "graph.h"
#include "result.h"
#include "solve.h"

PyObject *bmpy_import(const char *module, const char *name) {
    PyObject *imported = PyImport_ImportModule(module);
    PyObject *found = imported ? PyObject_GetAttrString(imported, name) : NULL;
    Py_XDECREF(imported);
    return found;
}

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "bimatch._native",
    .m_doc = "The compiled part of bimatch.",
    .m_size = -1,
};

static bool fill(PyObject *module) {
    return PyModule_AddType(module, &bmpy_graph_type) == 0 &&
           PyModule_AddType(module, &bmpy_result_type) == 0 &&
           PyModule_AddFunctions(module, bmpy_solve_methods) == 0 &&
           PyModule_AddFunctions(module, bimatch_dropin_methods) == 0 &&
           PyModule_AddStringConstant(module, "__version__", bimatch_version()) == 0;
}

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    if (_import_array() < 0 || !bmpy_read_environment())
        return NULL;
    PyObject *module = PyModule_Create(&definition);
    if (module && !fill(module))
        Py_CLEAR(module);
    return module;
}
