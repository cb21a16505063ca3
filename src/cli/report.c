#include "report.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    TEXT_SIZE = sizeof(((bimatch_error *)NULL)->message)
};

static const struct outcome {
    const char *name;
    int exit_status;
} OUTCOMES[] = {
    [BIMATCH_OK] = {"optimal", 0},
    [BIMATCH_INFEASIBLE] = {"infeasible", 1},
    [BIMATCH_REJECTED] = {"rejected", 1},
    [BIMATCH_BAD_INPUT] = {"bad-input", 2},
    [BIMATCH_BAD_WEIGHT] = {"bad-weight", 2},
    [BIMATCH_UNSUPPORTED] = {"unsupported", 2},
    [BIMATCH_IO_ERROR] = {"io-error", 2},
    [BIMATCH_TIME_LIMIT] = {"time-limit", 3},
    [BIMATCH_MEMORY_LIMIT] = {"memory-limit", 3},
    [BIMATCH_INTERRUPTED] = {"interrupted", 130},
};

static const struct outcome *outcome_of(bimatch_status status) {
    bool is_known = (size_t)status < sizeof OUTCOMES / sizeof OUTCOMES[0];
    return &OUTCOMES[is_known ? status : BIMATCH_UNSUPPORTED];
}

int bm_exit_status(bimatch_status status) {
    return outcome_of(status)->exit_status;
}

bimatch_status bm_complain(bimatch_error *error, bimatch_status status, const char *format, ...) {
    va_list values;
    va_start(values, format);
    (void)vsnprintf(error->message, sizeof error->message, format, values);
    va_end(values);
    return status;
}

bimatch_status bm_point_to_help(bimatch_error *error, bimatch_status status) {
    bimatch_error cause = *error;
    return bm_complain(error, status, "%s (see bimatch --help)", cause.message);
}

/* The bytes in the first character, or 0 if it is a control character or not UTF-8. */
static size_t printable_length(const unsigned char *text) {
    /* By first byte: the length, and the range of the second byte. */
    static const struct {
        unsigned char first, last, length, low, high;
    } FORMS[] = {
        {0xC2, 0xC2, 2, 0xA0, 0xBF}, {0xC3, 0xDF, 2, 0x80, 0xBF}, {0xE0, 0xE0, 3, 0xA0, 0xBF},
        {0xE1, 0xEC, 3, 0x80, 0xBF}, {0xED, 0xED, 3, 0x80, 0x9F}, {0xEE, 0xEF, 3, 0x80, 0xBF},
        {0xF0, 0xF0, 4, 0x90, 0xBF}, {0xF1, 0xF3, 4, 0x80, 0xBF}, {0xF4, 0xF4, 4, 0x80, 0x8F},
    };
    for (size_t form = 0; form < sizeof FORMS / sizeof FORMS[0]; form++) {
        if (text[0] < FORMS[form].first || text[0] > FORMS[form].last ||
            text[1] < FORMS[form].low || text[1] > FORMS[form].high)
            continue;
        size_t length = 2;
        while (length < FORMS[form].length && (text[length] & 0xC0) == 0x80)
            length++;
        return length == FORMS[form].length ? length : 0;
    }
    return text[0] >= ' ' && text[0] <= '~';
}

/* Copies text that may quote a label or a path, with ? for what is not fit to print. */
static const char *printable(const char *text, char clean[TEXT_SIZE]) {
    (void)snprintf(clean, TEXT_SIZE, "%s", text);
    for (char *at = clean; *at != '\0';) {
        size_t length = printable_length((const unsigned char *)at);
        if (length == 0)
            *at++ = '?';
        at += length;
    }
    return clean;
}

void bm_print_failure(bimatch_status status, const char *message, bool json) {
    char clean[TEXT_SIZE];
    (void)fprintf(stderr, "bimatch: %s\n", printable(message, clean));
    if (!json)
        return;
    printf("{\"status\": \"%s\", \"message\": \"", outcome_of(status)->name);
    for (const char *at = clean; *at != '\0'; at++)
        printf("%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
    puts("\"}");
    (void)fflush(stdout);
}

static void print_question(const bimatch_result *result) {
    char text[BIMATCH_TEXT_SIZE];
    (void)fprintf(stderr, "%s", bimatch_result_setting(result, "sense", text));
    (void)fprintf(stderr, ", size %s", bimatch_result_setting(result, "size", text));
    const char *threshold = bimatch_result_setting(result, "threshold", text);
    if (threshold)
        (void)fprintf(stderr, ", threshold %s", threshold);
    const char *capacity = bimatch_result_setting(result, "row-capacity", text);
    if (capacity)
        (void)fprintf(stderr, ", row capacity %s", capacity);
    capacity = bimatch_result_setting(result, "column-capacity", text);
    if (capacity)
        (void)fprintf(stderr, ", column capacity %s", capacity);
}

static void print_optimum(const bimatch_result *result) {
    char text[BIMATCH_TEXT_SIZE];
    int64_t pairs = bimatch_result_pairs(result);
    (void)fprintf(stderr, "%" PRId64 " pair%s, weight %s, verified optimal", pairs,
                  pairs == 1 ? "" : "s", bimatch_number_text(bimatch_result_weight(result), text));
    if (bimatch_result_gap(result) > 0)
        (void)fprintf(stderr, " (gap %.2g)", bimatch_result_gap(result));
}

void bm_print_summary(const bimatch_graph *graph, const bimatch_result *result,
                      const char *shortage) {
    char clean[TEXT_SIZE];
    print_question(result);
    (void)fputs(": ", stderr);
    if (shortage)
        (void)fprintf(stderr, "verified that %s", printable(shortage, clean));
    else
        print_optimum(result);
    if (*bimatch_result_engine(result) != '\0')
        (void)fprintf(stderr, "; %s engine, %.3f s", bimatch_result_engine(result),
                      bimatch_result_seconds(result));
    (void)fprintf(stderr, "; read as %s\n", printable(bimatch_graph_description(graph), clean));
}
