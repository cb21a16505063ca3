#include "core/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool parse_integer(const char *text, bm_int128 *value) {
    bool negative = *text == '-';
    text += negative || *text == '+';
    if (*text == '\0')
        return false;
    bm_int128 magnitude = 0;
    for (; *text != '\0'; text++) {
        int digit = *text - '0';
        if (digit < 0 || digit > 9 || magnitude > (BM_INT128_MAX - digit) / 10)
            return false;
        magnitude = magnitude * 10 + digit;
    }
    *value = negative ? -magnitude : magnitude;
    return true;
}

bool bm_real_parse(const char *text, double *value) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain == (locale_t)0)
        return false;
    locale_t callers = uselocale(plain);
    char *end = NULL;
    *value = strtod(text, &end);
    uselocale(callers);
    freelocale(plain);
    return end != text && *end == '\0';
}

bool bm_number_parse(const char *text, bimatch_number *number) {
    bm_int128 integer = 0;
    if (parse_integer(text, &integer)) {
        *number = bm_integer(integer);
        return true;
    }
    *number = bm_real(0);
    return bm_real_parse(text, &number->real);
}

static void write_integer(bm_int128 value, char *text) {
    char reversed[BIMATCH_TEXT_SIZE];
    size_t length = 0;
    bm_uint128 rest = value < 0 ? -(bm_uint128)value : (bm_uint128)value;
    for (; rest > UINT64_MAX; rest /= 10)
        reversed[length++] = (char)('0' + (int)(rest % 10));
    /* Dividing in 64 bits is much faster. */
    uint64_t narrow = (uint64_t)rest;
    do {
        reversed[length++] = (char)('0' + (int)(narrow % 10));
        narrow /= 10;
    } while (narrow != 0);
    if (value < 0)
        *text++ = '-';
    while (length > 0)
        *text++ = reversed[--length];
    *text = '\0';
}

/* Replaces the locale's decimal mark, which may be several bytes long. */
static void use_decimal_point(char *text) {
    char *mark = text + strspn(text, "-0123456789");
    if (*mark == '\0' || *mark == 'e')
        return;
    const char *fraction = mark + strcspn(mark, "0123456789");
    memmove(mark + 1, fraction, strlen(fraction) + 1);
    *mark = '.';
}

static void write_real(double value, char *text) {
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, BIMATCH_TEXT_SIZE, "%.*g", digits, value);
        if (!isfinite(value))
            return;
        if (strtod(text, NULL) == value)
            break;
    }
    use_decimal_point(text);
}

const char *bm_number_text(bimatch_number number, char text[BIMATCH_TEXT_SIZE]) {
    if (number.is_integer)
        write_integer(bm_integer_of(number), text);
    else
        write_real(number.real, text);
    return text;
}
