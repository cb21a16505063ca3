#include "core/number.h"

typedef int64_t number;
#define SIMPLEX bm_simplex_int64

#include "flow/simplex.inc"
