/* Options, set by name. */
#include "core/number.h"
#include "core/run.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_THREADS = 1024
};

bimatch_options *bimatch_options_new(void) {
    bimatch_options *options = malloc(sizeof *options);
    if (options)
        *options = (bimatch_options){0};
    return options;
}

void bimatch_options_free(bimatch_options *options) {
    if (!options)
        return;
    for (size_t at = 0; at < options->setting_count; at++)
        free(options->settings[at]);
    free(options->settings);
    for (size_t at = 0; at < BM_READING_OPTIONS; at++)
        free(options->reading[at]);
    free(options);
}

void bimatch_options_set_progress(bimatch_options *options, bimatch_progress_callback callback,
                                  void *data) {
    options->progress = callback;
    options->progress_data = data;
}

/* A value as the caller gave it: a word, a number, or text that reads as both. */
typedef struct setting {
    const char *text;
    bool is_number;
    bimatch_number number;
} setting;

/* The position of `word` in a list such as "a, b or c", or -1. */
static int position_in(const char *choices, const char *word) {
    for (int position = 0; *choices != '\0'; position++) {
        const char *rest = word;
        bool same = true;
        for (; *choices != '\0' && *choices != ',' && *choices != ' '; choices++) {
            same = same && *rest == *choices;
            rest += same;
        }
        if (same && *rest == '\0')
            return position;
        if (*choices != '\0')
            choices += *choices == ',' ? strlen(", ") : strlen(" or ");
    }
    return -1;
}

static bool is_count(const setting *value, int64_t most) {
    return value->is_number && value->number.is_integer && value->number.high == 0 &&
           value->number.low <= (uint64_t)most;
}

static bool set_size(bimatch_options *options, const setting *value) {
    int position = position_in("max, full or any", value->text);
    if (position < 0 && !is_count(value, INT64_MAX))
        return false;
    options->size = position < 0 ? BM_SIZE_EXACTLY : (bm_size)position;
    options->pairs = position < 0 ? (int64_t)value->number.low : 0;
    return true;
}

static bool set_threshold(bimatch_options *options, const setting *value) {
    if (!value->is_number || !isfinite(value->number.real))
        return false;
    bm_int128 integer = bm_integer_of(value->number);
    options->has_threshold = true;
    options->threshold = integer == (int64_t)integer ? value->number : bm_real(value->number.real);
    return true;
}

static bool set_threads(bimatch_options *options, const setting *value) {
    if (!is_count(value, MAX_THREADS))
        return false;
    options->threads = (int)value->number.low;
    return true;
}

static bool set_time_limit(bimatch_options *options, const setting *value) {
    if (!value->is_number || !(value->number.real > 0))
        return false;
    options->time_limit = value->number.real;
    return true;
}

/* Reads 200M, 1.5g, 64KB or 2GiB; all units are powers of 1024. */
static double bytes_with_unit(const char *text) {
    static const char UNITS[] = "KMGT";
    char digits[BIMATCH_TEXT_SIZE] = {0};
    size_t length = strspn(text, "0123456789.");
    const char *unit = text[length] ? strchr(UNITS, toupper((unsigned char)text[length])) : NULL;
    if (!unit || length >= sizeof digits)
        return 0;
    const char *rest = text + length + 1;
    double amount = 0;
    memcpy(digits, text, length);
    if ((*rest && position_in("B, b or iB", rest) < 0) || !bm_real_parse(digits, &amount))
        return 0;
    return ldexp(amount, 10 * (int)(unit - UNITS + 1));
}

static bool set_memory_limit(bimatch_options *options, const setting *value) {
    double bytes = value->is_number ? value->number.real : bytes_with_unit(value->text);
    if (!(bytes >= 1))
        return false;
    options->memory_limit = (size_t)fmin(bytes, 0x1p62);
    return true;
}

/* The reader, which knows the formats, judges the name. */
static bool set_format(bimatch_options *options, const setting *value) {
    const char *name = strcmp(value->text, "auto") == 0 ? "" : value->text;
    size_t size = strlen(name) + 1;
    if (value->is_number || size > sizeof options->format)
        return false;
    memcpy(options->format, name, size);
    return true;
}

/* The rule judges the name and the value. */
static bool check_setting(bimatch_options *options, const setting *value) {
    (void)options;
    const char *text = value->text;
    size_t name = strcspn(text, "= ");
    return name > 0 && text[name] == '=' && text[name + 1] != '\0' && !strpbrk(text, "\r\n");
}

static bimatch_status add_setting(bimatch_options *options, const char *text,
                                  bimatch_error *error) {
    size_t size = strlen(text) + 1;
    char **settings = realloc(options->settings, (options->setting_count + 1) * sizeof *settings);
    char *copy = settings ? malloc(size) : NULL;
    bm_run run = {.error = error};
    if (settings)
        options->settings = settings;
    if (copy)
        settings[options->setting_count++] = memcpy(copy, text, size);
    else
        bm_record_failure(&run, BIMATCH_MEMORY_LIMIT, "there is no memory for a setting");
    return run.status;
}

static void set_reading(bm_run *run, bimatch_options *options, bm_reading_option option,
                        const char *text) {
    const char *expected = bm_reading_objection(option, text);
    size_t size = strlen(text) + 1;
    char *copy = expected ? NULL : malloc(size);
    if (expected) {
        bm_record_failure(run, BIMATCH_BAD_INPUT, "%s must be %s, not '%s'",
                          bm_reading_name(option), expected, text);
    } else if (!copy) {
        bm_record_failure(run, BIMATCH_MEMORY_LIMIT, "there is no memory for an option");
    } else {
        free(options->reading[option]);
        options->reading[option] = memcpy(copy, text, size);
    }
}

static void choose_engine(bimatch_options *options, int position) {
    options->engine = (bm_engine)position;
}

static void choose_method(bimatch_options *options, int position) {
    options->method = (bm_method)position;
}

static void choose_proximity(bimatch_options *options, int position) {
    options->proximity = (bm_proximity)position;
}

static void choose_kernels(bimatch_options *options, int position) {
    options->kernels = (bm_kernel_choice)position;
}

/* An option has either a setter, or a list of choices in the order of its enum. */
static const struct option {
    const char *name;
    const char *expected;
    bool (*set)(bimatch_options *, const setting *);
    void (*choose)(bimatch_options *, int);
} OPTIONS[] = {
    {"size", "max, full, any or a number of pairs", set_size, NULL},
    {"threshold", "a finite number", set_threshold, NULL},
    {"engine", "auto, symbolic, dense, sparse or classes", NULL, choose_engine},
    {"method", "auto, kuhn-munkres or cost-scaling", NULL, choose_method},
    {"proximity", "relative or datum", NULL, choose_proximity},
    {"kernels", "auto, portable, avx2 or avx512", NULL, choose_kernels},
    {"threads", "a whole number from 0 to 1024", set_threads, NULL},
    {"time-limit", "a number of seconds above 0", set_time_limit, NULL},
    {"memory-limit", "a size such as 200M or 4G", set_memory_limit, NULL},
    {"format", "the name of a file format", set_format, NULL},
    {"set", "NAME=VALUE on one line, such as bits=10", check_setting, NULL},
};

static bool accept(const struct option *option, bimatch_options *options, const setting *value) {
    if (option->set)
        return option->set(options, value);
    int position = position_in(option->expected, value->text);
    if (position >= 0)
        option->choose(options, position);
    return position >= 0;
}

static bimatch_status apply(bimatch_options *options, const char *name, setting value,
                            bimatch_error *error) {
    double real = value.number.real;
    if (!value.number.is_integer && fabs(real) < 0x1p63 && real == (double)(int64_t)real)
        value.number = bm_integer((int64_t)real);
    const struct option *option = OPTIONS;
    const struct option *end = OPTIONS + BM_LENGTH(OPTIONS);
    while (name && option < end && (*option->name != *name || strcmp(option->name, name) != 0))
        option++;
    if (options && name && value.text && option < end && accept(option, options, &value))
        return option->set == check_setting ? add_setting(options, value.text, error) : BIMATCH_OK;

    bm_run run = {.error = error};
    char text[BIMATCH_TEXT_SIZE];
    if (!options || !name || !value.text)
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "the options, name or value is NULL");
    else if (bm_reading_named(name) < BM_READING_OPTIONS)
        set_reading(&run, options, bm_reading_named(name),
                    value.is_number && !*value.text ? bm_number_text(value.number, text)
                                                    : value.text);
    else if (option == end)
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "there is no option '%s'", name);
    else
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "%s must be %s, not '%s'", name,
                          option->expected,
                          value.is_number ? bm_number_text(value.number, text) : value.text);
    return run.status;
}

bimatch_status bimatch_options_set(bimatch_options *options, const char *name, const char *value,
                                   bimatch_error *error) {
    setting parsed = {.text = value};
    bool may_be_number = value && (!isalpha((unsigned char)*value) || strcmp(value, "inf") == 0);
    parsed.is_number = may_be_number && bm_number_parse(value, &parsed.number);
    return apply(options, name, parsed, error);
}

bimatch_status bimatch_options_set_real(bimatch_options *options, const char *name, double value,
                                        bimatch_error *error) {
    return apply(options, name, (setting){"", true, bm_real(value)}, error);
}
