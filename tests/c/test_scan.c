/* The number scanner against the C library's strtod, bit for bit. */
#include "io/input.h"
#include "io/scan.h"
#include "support/testing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    TEXT_SIZE = 100,
    TRIALS = 100000
};

static bm_scanner scanner;

static void check(const char *text) {
    char padded[TEXT_SIZE + BM_INPUT_PADDING] = {0};
    int size = snprintf(padded, TEXT_SIZE, "%s", text);
    bm_value value = bm_scan_value(&scanner, (bm_text){padded, padded + size});
    bm_weight expected = {.real = strtod(text, NULL)};
    assert_int_equal(value.kind, isinf(expected.real) ? BM_VALUE_TOO_LARGE : BM_VALUE_REAL);
    if (value.as.integer != expected.integer)
        fail_msg("%s gave %a, not %a", text, value.as.real, expected.real);
}

static void boundaries(void **state) {
    (void)state;
    static const char *const TEXTS[] = {
        "9007199254740993.0",
        "9007199254740993.0000000000000000001",
        "9007199254740995e0",
        "1e23",
        "-0.0",
        "0e999999999999999999999",
        "4.9e-324",
        "2.4e-324",
        "2.2250738585072011e-308",
        "1.7976931348623157e308",
        "1.7976931348623159e308",
        "0.99999999999999999999",
        "0.000000000000000000000000000000125",
        "1e-400",
        "5.",
        "+.5",
    };
    for (size_t at = 0; at < BM_LENGTH(TEXTS); at++)
        check(TEXTS[at]);
}

/* The midpoints of neighbouring doubles, cut to any length, are the hardest to round. */
static void random_doubles_and_midpoints(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        bm_weight drawn = {.integer = (int64_t)random_word(&seed)};
        double real = trial % 2 && isfinite(drawn.real) ? drawn.real : 1000 * random_unit(&seed);
        int digits = (int)random_below(&seed, 40);
        char text[TEXT_SIZE];
        snprintf(text, sizeof text, "%.*e", digits, real);
        check(text);
        snprintf(text, sizeof text, "%.*Le", digits, ((long double)real + nextafter(real, 0)) / 2);
        check(text);
        snprintf(text, sizeof text, "%.*f", digits + 1, random_unit(&seed));
        check(text);
    }
}

/* Every length up to a little over one word, before each kind of byte that can follow. */
static void short_numbers(void **state) {
    (void)state;
    static const char *const ENDINGS[] = {"", ",5", ".5", "e", "e2", "E-1", "/", ":", "\xC2\xB0"};
    uint64_t seed = 2;
    for (int trial = 0; trial < TRIALS; trial++) {
        char text[TEXT_SIZE + BM_INPUT_PADDING] = "-";
        int size = trial % 2;
        int digits = 1 + (int)random_below(&seed, 10);
        int whole = (int)random_below(&seed, digits + 3);
        for (int at = 0; at <= digits; at++) {
            if (at == whole)
                text[size++] = '.';
            if (at < digits)
                text[size++] = (char)('0' + random_below(&seed, 10));
        }
        snprintf(text + size, 8, "%s", ENDINGS[random_below(&seed, BM_LENGTH(ENDINGS))]);
        char *end = NULL;
        double expected = strtod(text, &end);
        bm_value value;
        assert_ptr_equal(bm_scan_number(&scanner, text, '.', &value), end);
        bool is_integer = strspn(text, "-0123456789") == (size_t)(end - text);
        assert_int_equal(value.kind, is_integer ? BM_VALUE_INTEGER : BM_VALUE_REAL);
        assert_int_equal(value.mark, memchr(text, '.', (size_t)(end - text)) ? '.' : 0);
        assert_true(bm_value_real(value) == expected);
    }
}

int main(void) {
    bm_scanner_start(&scanner);
    const struct CMUnitTest tests[] = {cmocka_unit_test(boundaries),
                                       cmocka_unit_test(short_numbers),
                                       cmocka_unit_test(random_doubles_and_midpoints)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
