#include "core/number.h"

typedef bm_int128 number;
#define SIMPLEX bm_simplex_int128

#include "flow/simplex.inc"
