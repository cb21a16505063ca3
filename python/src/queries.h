/* The methods of a result: questions that take more than reading a field. */
#ifndef BMPY_QUERIES_H
#define BMPY_QUERIES_H

#include "native.h"

extern PyMethodDef bmpy_query_methods[];

#endif
