/* maximize, minimize and the loading of a certificate.
 *
 * Graphs, and arrays that can be read in place, are solved without running any Python code.
 * bimatch._inputs converts everything else. */
#ifndef BMPY_SOLVE_H
#define BMPY_SOLVE_H

#include "native.h"

extern PyMethodDef bmpy_solve_methods[];

#endif
