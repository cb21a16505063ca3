/* Python keywords as the library's options. A value of None leaves the default. */
#ifndef BMPY_OPTIONS_H
#define BMPY_OPTIONS_H

#include "call.h"

/* The keywords of a vectorcall to maximize or minimize. `names` may be NULL. */
typedef struct bmpy_keywords {
    const char *function;
    PyObject *names;
    PyObject *const *values;
} bmpy_keywords;

/* These open a call, as bmpy_call_open does. A dictionary may also hold the options of reading. */
bool bmpy_open_with_keywords(bmpy_call *call, const bmpy_keywords *keywords);
bool bmpy_open_with_dict(bmpy_call *call, PyObject *options);

#endif
