/* The arithmetic for the whole range of 64-bit weights. */
#ifndef BM_PATHS_INT128_H
#define BM_PATHS_INT128_H

#include "core/result.h"

typedef bm_int128 value;

#define HIGHEST BM_INT128_MAX

#include "paths/integer.h"

#endif
