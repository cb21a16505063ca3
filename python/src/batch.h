/* Many problems in one call, on threads that begin and end within it.
 *
 * Workers take the problems in order from a shared counter and never touch Python. The caller's
 * thread is one of them, and alone looks for Ctrl-C and reports progress. A failure stops the later
 * problems only, so that the one reported is the first at any thread count. */
#ifndef BMPY_BATCH_H
#define BMPY_BATCH_H

#include "options.h"

/* A list of Matchings, for a tuple of what bmpy_result_new takes. */
PyObject *bmpy_solve_batch(PyObject *sources, bimatch_sense sense, const bmpy_keywords *keywords);

#endif
