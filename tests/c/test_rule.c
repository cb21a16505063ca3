/* The weights that rules compile to, against the same formulas in C and against known values. */
#include "dd/weights.h"
#include "rule/rule.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NO_EDGE INT64_MIN

typedef struct compiled {
    bimatch_options *options;
    bimatch_error error;
    bm_run run;
    bm_pool pool;
    bimatch_graph *graph;
    bm_diagrams *diagrams;
} compiled;

static void start(compiled *rule) {
    *rule = (compiled){.options = bimatch_options_new()};
    assert_non_null(rule->options);
}

static bimatch_status compile(compiled *rule, const char *text, bool always_collect) {
    bimatch_status status =
        bimatch_graph_from_rule(text, rule->options, &rule->graph, &rule->error);
    if (status != BIMATCH_OK)
        return status;
    bm_run_start(&rule->run, rule->options, &rule->error, "testing");
    rule->diagrams = bm_diagrams_new(&rule->run, &rule->pool, &(bm_problem){.graph = rule->graph});
    if (rule->diagrams) {
        rule->diagrams->dd->always_collect = always_collect;
        bm_rule_compile(rule->graph->rule, rule->diagrams);
    }
    return rule->run.status;
}

static void finish(compiled *rule) {
    bm_pool_release(NULL, &rule->pool);
    bimatch_graph_free(rule->graph);
    bimatch_options_free(rule->options);
}

static int64_t weight_at(const compiled *rule, int64_t x, int64_t y) {
    int64_t weight = 0;
    return bm_weights_at(rule->diagrams->dd, rule->diagrams->weights, x, y, &weight) ? weight
                                                                                     : NO_EDGE;
}

static int64_t floor_divide(int64_t a, int64_t b) {
    return a / b - (a % b != 0 && (a < 0) != (b < 0));
}

static int64_t floor_modulo(int64_t a, int64_t b) {
    return a - b * floor_divide(a, b);
}

static int64_t hamming(int64_t x, int64_t y) {
    return bm_count_bits((uint64_t)(x ^ y));
}

static int64_t band_square(int64_t x, int64_t y) {
    return llabs(x - y) <= 2 ? (x - y) * (x - y) : NO_EDGE;
}

static int64_t guarded_power(int64_t x, int64_t y) {
    return llabs(x - y) < 9 ? (int64_t)1 << llabs(x - y) : -1;
}

static int64_t product_residue(int64_t x, int64_t y) {
    return floor_modulo(x % 7 * (y % 7) - x % 7 * (x % 7) * (x % 7), 7);
}

static int64_t regions(int64_t x, int64_t y) {
    return x / 300000000000000007 - y / 11 % 3;
}

static int64_t signed_division(int64_t x, int64_t y) {
    int64_t divisor = y % 9 - 4;
    return divisor ? floor_divide(x % 32 - 16, divisor) * 10 + floor_modulo(x % 32, divisor) : 99;
}

static int64_t ragged(int64_t x, int64_t y) {
    const int64_t first[] = {5, y & 3, -7};
    return x % 2 ? (x % 4 == 1 ? 8 : 9) : first[y % 3];
}

static int64_t wide(int64_t x, int64_t y) {
    return (x & 7) * (y & 7) - 1;
}

static const struct formula {
    const char *text;
    int64_t (*weight)(int64_t x, int64_t y);
} FORMULAS[] = {
    {"weight = popcount(x ^ y)", hamming},
    {"d = x - y; edge = -2 <= d <= 2; weight = d ** 2", band_square},
    {"d = abs(x - y); weight = 1 << d if d < 9 else -1", guarded_power},
    {"weight = (x * y - x ** 3) % 7", product_residue},
    {"weight = x // 300000000000000007 - y // 11 % 3", regions},
    {"d = y % 9 - 4; weight = (x % 32 - 16) // d * 10 + x % 32 % d if d else 99", signed_division},
    {"t = [[5, y & 3, -7], [8, 9]]; weight = t[x % 2][(x >> 1 & 1) - 2 if x % 2 else y % 3]",
     ragged},
    {"weight = ((x & 7) << 200) * (y & 7) - 1 >> 200", wide},
};

static void check_formula(const struct formula *formula, int64_t rows, int64_t columns,
                          bool always_collect) {
    char text[256];
    (void)snprintf(text, sizeof text, "rows = %lld\ncolumns = %lld\n%s", (long long)rows,
                   (long long)columns, formula->text);
    compiled rule;
    start(&rule);
    assert_int_equal(compile(&rule, text, always_collect), BIMATCH_OK);
    uint64_t seed = 1;
    for (int sample = 0; sample < 4000; sample++) {
        int64_t x = random_below(&seed, rows);
        int64_t y = sample % 2 ? random_below(&seed, columns) : llabs(x + sample % 23 - 11);
        assert_int_equal(weight_at(&rule, x, y), y < columns ? formula->weight(x, y) : NO_EDGE);
    }
    assert_int_equal(weight_at(&rule, rows, 0), NO_EDGE);
    assert_int_equal(weight_at(&rule, 0, columns), NO_EDGE);
    finish(&rule);
}

static void formulas_agree_with_c(void **state) {
    (void)state;
    for (size_t at = 0; at < BM_LENGTH(FORMULAS); at++) {
        check_formula(&FORMULAS[at], 5, 3, true);
        check_formula(&FORMULAS[at], 300, 411, true);
        check_formula(&FORMULAS[at], 1000000000000000000, 999999999999999999, false);
    }
}

static void constants_have_pythons_values(void **state) {
    (void)state;
    static const struct {
        const char *text;
        int64_t value;
    } CASES[] = {
        {"-2 ** 2", -4},
        {"2 ** 3 ** 2", 512},
        {"-7 // 2", -4},
        {"7 % -3", -2},
        {"1 << 2 + 1 & 12 | 1", 9},
        {"not 1 == 2", 1},
        {"3 > 2 > 2", 0},
        {"0 or 5 and 7", 7},
        {"0x_fF + 0B1_1 + 0o17 + 1_000 + 00 + True", 1274},
        {"1 // 0 if False else ~5", -6},
        {"popcount(-2 ** 300 + 1)", 300},
        {"10 ** 100 // -7 % 1000", 571},
        {"-1 >> 10 ** 30", -1},
        {"(0 << 10 ** 30) + (-1) ** (10 ** 30 + 1)", -1},
        {"[1, [2, 3]][-1][0] + max([4, 9, 2]) + min(3, 1, 2,)", 12},
        {"2 ** 63 - 1", INT64_MAX},
    };
    for (size_t at = 0; at < BM_LENGTH(CASES); at++) {
        char text[256];
        (void)snprintf(text, sizeof text, "rows = 1; columns = 1; weight = %s", CASES[at].text);
        compiled rule;
        start(&rule);
        assert_int_equal(compile(&rule, text, false), BIMATCH_OK);
        assert_int_equal(weight_at(&rule, 0, 0), CASES[at].value);
        finish(&rule);
    }
}

static void the_last_setting_is_applied_and_kept(void **state) {
    (void)state;
    compiled rule;
    start(&rule);
    char setting[] = "n=3";
    assert_int_equal(bimatch_options_set(rule.options, "set", "n=2", NULL), BIMATCH_OK);
    assert_int_equal(bimatch_options_set(rule.options, "set", setting, NULL), BIMATCH_OK);
    setting[2] = '9';
    assert_int_equal(compile(&rule, "n = 1; rows = 2**n; columns = n; weight = n", false),
                     BIMATCH_OK);
    assert_int_equal(bimatch_graph_nodes(rule.graph, BIMATCH_ROWS), 8);
    size_t count = 0;
    const bm_setting *settings = bm_rule_settings(rule.graph->rule, &count);
    assert_int_equal(count, 1);
    assert_string_equal(settings[0].name, "n");
    assert_string_equal(settings[0].value, "3");
    finish(&rule);
}

static void every_memory_limit_is_survived(void **state) {
    (void)state;
    const char *text = "rows = 2**12; columns = rows; t = [[1, x % 5], [2**70 >> 68, y // 900]]\n"
                       "edge = popcount(x ^ y) < 3; weight = t[x & 1][y % 2] * (x % 3 or 7)";
    bimatch_status status = BIMATCH_MEMORY_LIMIT;
    for (double bytes = 64; status == BIMATCH_MEMORY_LIMIT;) {
        compiled rule;
        start(&rule);
        bytes *= 1.04;
        bimatch_options_set_real(rule.options, "memory-limit", bytes, NULL);
        status = compile(&rule, text, false);
        if (status == BIMATCH_OK)
            assert_int_equal(weight_at(&rule, 2703, 2703), 21);
        finish(&rule);
    }
    assert_int_equal(status, BIMATCH_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_agree_with_c),
        cmocka_unit_test(constants_have_pythons_values),
        cmocka_unit_test(the_last_setting_is_applied_and_kept),
        cmocka_unit_test(every_memory_limit_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
