/* The arithmetic for integers whose sums the plan has proved to fit 64 bits. */
#ifndef BM_PATHS_INT64_H
#define BM_PATHS_INT64_H

#include "core/result.h"

typedef int64_t value;

#define HIGHEST INT64_MAX

#include "paths/integer.h"

#endif
