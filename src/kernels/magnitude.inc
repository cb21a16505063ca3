/* Template: the largest absolute value among cells of type REAL. Without its sign, a real orders
 * as its BITS do, with NaN on top, and compilers vectorise a maximum of integers. */
static double MAGNITUDE(const REAL *cells, int64_t count, int sign) {
    REAL real = sign > 0 ? -INFINITY : INFINITY;
    BITS missing = 0;
    BITS largest = 0;
    memcpy(&missing, &real, sizeof real);
    for (int64_t at = 0; at < count; at++) {
        BITS bits = 0;
        memcpy(&bits, cells + at, sizeof bits);
        bits &= -(BITS)(bits != missing) & ALL_BUT_SIGN;
        largest = BM_MAX(largest, bits);
    }
    memcpy(&real, &largest, sizeof real);
    return real;
}

#undef MAGNITUDE
#undef REAL
#undef BITS
#undef ALL_BUT_SIGN
