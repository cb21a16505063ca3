/* Exact integers and doubles as one value, and their text. */
#ifndef BM_CORE_NUMBER_H
#define BM_CORE_NUMBER_H

#include "bimatch.h"

__extension__ typedef __int128 bm_int128;
__extension__ typedef unsigned __int128 bm_uint128;

#define BM_INT128_MAX ((bm_int128)(~(bm_uint128)0 >> 1))

#define BM_MIN(a, b) ((a) < (b) ? (a) : (b))
#define BM_MAX(a, b) ((a) > (b) ? (a) : (b))
#define BM_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

static inline bimatch_number bm_integer(bm_int128 value) {
    double nearest = value == (int64_t)value ? (double)(int64_t)value : (double)value;
    return (bimatch_number){true, nearest, (int64_t)(value >> 64), (uint64_t)value};
}

static inline bimatch_number bm_real(double value) {
    return (bimatch_number){false, value, 0, 0};
}

static inline bm_int128 bm_integer_of(bimatch_number number) {
    return (bm_int128)((bm_uint128)(uint64_t)number.high << 64 | number.low);
}

static inline bimatch_number bm_negated(bimatch_number number) {
    /* Subtracting from 0 never gives the negative zero. */
    return number.is_integer ? bm_integer(-bm_integer_of(number)) : bm_real(0.0 - number.real);
}

/* Reads a whole string as an integer of up to 127 bits, or else as a double, in any locale. */
bool bm_number_parse(const char *text, bimatch_number *number);

/* strtod with a decimal point, whatever the locale. False unless the whole string is a number. */
bool bm_real_parse(const char *text, double *value);

const char *bm_number_text(bimatch_number number, char text[BIMATCH_TEXT_SIZE]);

#endif
