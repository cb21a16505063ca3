/* Decimal text to exact integers and correctly rounded doubles, in any locale.
 *
 * Up to 19 digits are multiplied by a 128-bit power of ten, after Eisel and Lemire. The error of
 * that product is bounded, and the rare number within it of a rounding boundary goes to strtod. */
#ifndef BM_IO_SCAN_H
#define BM_IO_SCAN_H

#include "core/number.h"
#include "io/text.h"

typedef enum bm_value_kind {
    BM_VALUE_INTEGER,
    BM_VALUE_REAL,
    BM_VALUE_LONG_INTEGER, /* beyond 64 bits; held as a real */
    BM_VALUE_INFINITE,
    BM_VALUE_TOO_LARGE, /* finite, but beyond a double */
    BM_VALUE_NAN,
    BM_VALUE_WRONG_MARK, /* a number, but not with the decimal mark of its table */
    BM_VALUE_MISSING,    /* empty, or a word for "no edge" */
    BM_VALUE_TEXT
} bm_value_kind;

typedef union bm_weight {
    int64_t integer;
    double real;
} bm_weight;

/* How a number in a table was decorated. */
enum {
    BM_STYLE_GROUPED = 1,
    BM_STYLE_PERCENT = 2,
    BM_STYLE_CURRENCY = 4,
    BM_STYLE_BRACKETED = 8,
    BM_STYLE_FIGURE = 16,  /* in any way at all */
    BM_STYLE_DOUBTFUL = 32 /* it can also be read with the other decimal mark */
};

typedef struct bm_value {
    bm_weight as;
    bm_value_kind kind;
    char mark; /* the decimal mark, or 0 if it had none */
    uint8_t style;
    uint8_t currency; /* tells the signs apart; 0 for none */
} bm_value;

static inline double bm_value_real(bm_value value) {
    return value.kind == BM_VALUE_INTEGER ? (double)value.as.integer : value.as.real;
}

#define BM_LARGEST_POWER 330

/* Ten to the k is about mantissa[i] * 2^(exponent[i] - 127), where i = k + BM_LARGEST_POWER. */
typedef struct bm_scanner {
    bm_uint128 mantissa[2 * BM_LARGEST_POWER + 1];
    int16_t exponent[2 * BM_LARGEST_POWER + 1];
} bm_scanner;

void bm_scanner_start(bm_scanner *scanner);

/* Reads the number that begins at `start`, in padded text, and returns its end: NULL if there is
 * none. `mark` is the decimal mark. */
const char *bm_scan_number(const bm_scanner *scanner, const char *start, char mark,
                           bm_value *value);

/* What a whole word or trimmed cell of padded text means. */
bm_value bm_scan_value(const bm_scanner *scanner, bm_text text);

#endif
