#include "io/scan.h"

#include "core/limits.h"

#include <math.h>
#include <string.h>

enum {
    EXACT_DIGITS = 19, /* as many as always fit 64 bits */
    /* Each step of the table loses under 2^-123 of its value, so 330 lose under 2^14 units. */
    TABLE_ERROR = 1 << 16,
    FRACTION_BITS = 52,
    EXPONENT_BIAS = 1023
};

/* digits * 10^power, or a little more if digits were dropped. */
typedef struct decimal {
    uint64_t digits;
    int64_t power;
    bool dropped;
} decimal;

static void set_power(bm_scanner *scanner, int index, bm_uint128 mantissa, int exponent) {
    int shift = __builtin_clzll((uint64_t)(mantissa >> 64));
    scanner->mantissa[index] = mantissa << shift;
    scanner->exponent[index] = (int16_t)(exponent - shift);
}

void bm_scanner_start(bm_scanner *scanner) {
    set_power(scanner, BM_LARGEST_POWER, (bm_uint128)1 << 127, 0);
    for (int step = 0; step < BM_LARGEST_POWER; step++) {
        int up = BM_LARGEST_POWER + step;
        int down = BM_LARGEST_POWER - step;
        set_power(scanner, up + 1, (scanner->mantissa[up] >> 4) * 10, scanner->exponent[up] + 4);
        set_power(scanner, down - 1, scanner->mantissa[down] / 10, scanner->exponent[down]);
    }
}

static inline const char *add_digits(const char *at, uint64_t *digits) {
    uint64_t sum = *digits;
    for (; bm_is_digit(*at); at++)
        sum = sum * 10 + (uint64_t)(*at - '0');
    *digits = sum;
    return at;
}

/* Eight bytes, the first one lowest, in which a digit is its value. */
static inline uint64_t digit_word(const char *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word ^ 0x3030303030303030U;
}

/* The top bit of each byte that is no digit. */
static inline uint64_t other_bytes(uint64_t word) {
    return (((word & 0x7F7F7F7F7F7F7F7FU) + 0x7676767676767676U) | word) & 0x8080808080808080U;
}

/* Eight digits, joined into pairs, fours and one number. */
static inline uint32_t value_of_word(uint64_t word) {
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFU;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFFU;
    return (uint32_t)(word * 10000 + (word >> 32));
}

static inline const char *add_many_digits(const char *at, uint64_t *digits) {
    for (;; at += 8) {
        uint64_t word = digit_word(at);
        if (other_bytes(word))
            return add_digits(at, digits);
        *digits = *digits * 100000000 + value_of_word(word);
    }
}

static inline bool may_start_exponent(char byte) {
    return (byte | ' ') == 'e' || (byte | ' ') == 'd';
}

/* For more digits than fit: keeps the leading ones. */
static void keep_leading_digits(bm_text mantissa, decimal *number) {
    int kept = 0;
    number->digits = 0;
    for (const char *at = mantissa.start; at < mantissa.end; at++) {
        if (!bm_is_digit(*at))
            continue;
        if (kept < EXACT_DIGITS) {
            number->digits = number->digits * 10 + (uint64_t)(*at - '0');
            kept += number->digits != 0;
        } else {
            number->power++;
            number->dropped = true;
        }
    }
}

/* Fortran writes 1.5D+03. */
static const char *add_exponent(const char *start, int64_t *power) {
    if (!may_start_exponent(*start))
        return start;
    char letter = (char)(*start | ' ');
    bool has_sign = start[1] == '-' || start[1] == '+';
    const char *at = start + 1 + has_sign;
    if (!bm_is_digit(*at) || (letter == 'd' && !has_sign))
        return start;
    int64_t exponent = 0;
    for (; bm_is_digit(*at); at++)
        exponent = BM_MIN(exponent * 10 + (*at - '0'), INT32_MAX);
    *power += start[1] == '-' ? -exponent : exponent;
    return at;
}

/* False where the product cannot settle the rounding, or the double is not a normal one. */
static bool round_quickly(const bm_scanner *scanner, decimal number, double *real) {
    *real = 0;
    if (number.digits == 0)
        return true;
    if (number.power < -BM_LARGEST_POWER || number.power > BM_LARGEST_POWER)
        return false;
    int64_t index = number.power + BM_LARGEST_POWER;
    int shift = __builtin_clzll(number.digits);
    bm_uint128 digits = number.digits << shift;
    bm_uint128 ten = scanner->mantissa[index];
    bm_uint128 product = digits * (uint64_t)(ten >> 64) + (digits * (uint64_t)ten >> 64);
    int carry = (int)(product >> 127);
    product = carry ? product : product << 1;
    /* The 53 bits of the double are on top, and the 75 below decide the rounding. */
    bm_uint128 half = (bm_uint128)1 << 74;
    bm_uint128 error = number.dropped ? (bm_uint128)1 << 71 : TABLE_ERROR;
    if ((product & (2 * half - 1)) - half + error <= 2 * error)
        return false;
    int exponent = scanner->exponent[index] + 63 + carry - shift + EXPONENT_BIAS;
    if (exponent < 1 || exponent >= 2 * EXPONENT_BIAS)
        return false;
    uint64_t rounded = ((uint64_t)(product >> 74) + 1) >> 1;
    uint64_t bits = ((uint64_t)(exponent - 1) << FRACTION_BITS) + rounded;
    memcpy(real, &bits, sizeof bits);
    return true;
}

static bool round_slowly(bm_text text, double *real) {
    char plain[BM_MAX_NUMBER_BYTES + 1];
    size_t size = bm_text_size(text);
    if (size > BM_MAX_NUMBER_BYTES)
        return false;
    for (size_t at = 0; at < size; at++) {
        plain[at] = text.start[at];
        if (plain[at] == ',')
            plain[at] = '.';
        else if (plain[at] == 'd' || plain[at] == 'D')
            plain[at] = 'e';
    }
    plain[size] = '\0';
    return bm_real_parse(plain, real);
}

/* For a number that ends within a word, with no branch on its length; NULL for any other. The
 * quotient of two exact doubles is correctly rounded. */
static inline const char *scan_short(const char *first, bool negative, char mark, bm_value *value) {
    static const double TENS[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    uint64_t word = digit_word(first);
    uint64_t others = other_bytes(word);
    int whole = others ? __builtin_ctzll(others) / 8 : 0;
    if (whole == 0 || may_start_exponent(first[whole]))
        return NULL;
    if (first[whole] != mark) {
        int64_t digits = value_of_word(word << (64 - 8 * whole));
        *value = (bm_value){.as.integer = negative ? -digits : digits};
        return first + whole;
    }
    others &= others - 1;
    int length = others ? __builtin_ctzll(others) / 8 : 0;
    if (length == 0 || may_start_exponent(first[length]))
        return NULL;
    uint64_t before_mark = ((uint64_t)1 << 8 * whole) - 1;
    word = (word & before_mark) | (word >> 8 & ~before_mark);
    double real = value_of_word(word << (72 - 8 * length)) / TENS[length - whole - 1];
    *value = (bm_value){.as.real = negative ? -real : real, .kind = BM_VALUE_REAL, .mark = mark};
    return first + length;
}

__attribute__((noinline)) static const char *scan_any(const bm_scanner *scanner, const char *first,
                                                      bool negative, char mark, bm_value *value) {
    decimal number = {0};
    const char *point = add_digits(first, &number.digits);
    bool has_mark = *point == mark;
    const char *last = has_mark ? add_many_digits(point + 1, &number.digits) : point;
    ptrdiff_t count = last - first - has_mark;
    if (count == 0)
        return NULL;
    number.power = point + has_mark - last;
    if (count > EXACT_DIGITS)
        keep_leading_digits((bm_text){first, last}, &number);
    const char *end = add_exponent(last, &number.power);
    if (end == point && !number.dropped && number.digits <= (uint64_t)INT64_MAX + negative) {
        *value = (bm_value){.as.integer = (int64_t)(negative ? 0 - number.digits : number.digits)};
        return end;
    }
    double real = 0;
    if (!round_quickly(scanner, number, &real) && !round_slowly((bm_text){first, end}, &real))
        return NULL;
    bm_value_kind kind = end == point ? BM_VALUE_LONG_INTEGER : BM_VALUE_REAL;
    *value = (bm_value){.as.real = negative ? -real : real,
                        .kind = isinf(real) ? BM_VALUE_TOO_LARGE : kind,
                        .mark = (char)(has_mark ? mark : 0)};
    return end;
}

const char *bm_scan_number(const bm_scanner *scanner, const char *start, char mark,
                           bm_value *value) {
    bool negative = *start == '-';
    const char *first = start + (negative || *start == '+');
    const char *end = scan_short(first, negative, mark, value);
    return end ? end : scan_any(scanner, first, negative, mark, value);
}

bm_value bm_scan_value(const bm_scanner *scanner, bm_text text) {
    bm_value value = {.kind = BM_VALUE_MISSING};
    if (text.start == text.end || bm_scan_number(scanner, text.start, '.', &value) == text.end)
        return value;
    if (bm_text_is(text, "-") || bm_text_is(text, "na") || bm_text_is(text, "n/a"))
        return (bm_value){.kind = BM_VALUE_MISSING};
    bool negative = *text.start == '-';
    text.start += negative || *text.start == '+';
    if (bm_text_is(text, "inf") || bm_text_is(text, "infinity"))
        return (bm_value){.as.real = negative ? -INFINITY : INFINITY, .kind = BM_VALUE_INFINITE};
    return (bm_value){.kind = bm_text_is(text, "nan") ? BM_VALUE_NAN : BM_VALUE_TEXT};
}
