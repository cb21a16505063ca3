#include "harness.h"

#include <iconv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_OPTION = 100,
    SMALL_SIDE = 300,
    PATH_SIZE = 1024
};

static char paths[SCRATCH_FILES][PATH_SIZE];

void require(bool holds, const char *promise, const bimatch_error *error) {
    if (holds)
        return;
    (void)fprintf(stderr, "broken promise: %s\n%s\n", promise, error ? error->message : "");
    abort();
}

static bytes take_until(bytes *input, char mark) {
    const uint8_t *found = input->size > 0 ? memchr(input->start, mark, input->size) : NULL;
    bytes taken = {input->start, found ? (size_t)(found - input->start) : input->size};
    input->start += taken.size + (found != NULL);
    input->size -= taken.size + (found != NULL);
    return taken;
}

bytes take_part(bytes *input) {
    return take_until(input, '\f');
}

static void set_option(bimatch_options *options, bytes line) {
    char text[LONGEST_OPTION + 1] = {0};
    for (size_t at = 0; at < line.size && at < LONGEST_OPTION; at++)
        text[at] = (char)(line.start[at] & 0x7F);
    char *space = strchr(text, ' ');
    if (!space)
        return;
    *space = '\0';
    bimatch_options_set(options, text + strlen("--"), space + 1, NULL);
}

bimatch_options *take_options(bytes *input, const char *format) {
    bimatch_options *options = bimatch_options_new();
    require(options != NULL, "there is memory for options", NULL);
    bimatch_options_set(options, "format", format, NULL);
    while (input->size > 2 && memcmp(input->start, "--", 2) == 0)
        set_option(options, take_until(input, '\n'));
    bimatch_options_set(options, "threads", "1", NULL);
    bimatch_options_set(options, "time-limit", "0.2", NULL);
    bimatch_options_set(options, "memory-limit", "24M", NULL);
    return options;
}

static void remove_scratch_files(void) {
    for (int file = 0; file < SCRATCH_FILES; file++)
        unlink(paths[file]);
}

const char *scratch_path(scratch_file file) {
    char *path = paths[file];
    if (*path)
        return path;
    const char *folder = getenv("TMPDIR");
    (void)snprintf(path, PATH_SIZE, "%s/bimatch-fuzz-XXXXXX", folder ? folder : "/tmp");
    int made = mkstemp(path);
    require(made >= 0 && close(made) == 0 && atexit(remove_scratch_files) == 0,
            "a temporary file can be made", NULL);
    return path;
}

const char *save(scratch_file file, bytes content) {
    FILE *stream = fopen(scratch_path(file), "wb");
    require(stream && fwrite(content.start, 1, content.size, stream) == content.size &&
                fclose(stream) == 0,
            "a temporary file can be written", NULL);
    return scratch_path(file);
}

bool is_limit(bimatch_status status) {
    return status == BIMATCH_TIME_LIMIT || status == BIMATCH_MEMORY_LIMIT;
}

static bool is_utf8(bimatch_error error) {
    static iconv_t converter;
    if (!converter)
        converter = iconv_open("UTF-16LE", "UTF-8");
    char wide[2 * sizeof error.message];
    char *from = error.message;
    char *to = wide;
    size_t left = strlen(from);
    size_t room = sizeof wide;
    return iconv(converter, &from, &left, &to, &room) != (size_t)-1;
}

bimatch_status checked(bimatch_status status, const bimatch_error *error) {
    require(status == BIMATCH_OK ||
                (error->message[0] && !strpbrk(error->message, "\r\n") && is_utf8(*error)),
            "a failure leaves one line of UTF-8", error);
    return status;
}

bimatch_graph *read_graph(bytes content, const bimatch_options *options) {
    bimatch_graph *graph = NULL;
    bimatch_error error;
    bimatch_status status =
        checked(bimatch_graph_read(save(GRAPH_FILE, content), options, &graph, &error), &error);
    require((status == BIMATCH_OK) == (graph != NULL), "only success gives a graph", &error);
    return graph;
}

bool is_small(const bimatch_graph *graph) {
    return strncmp(bimatch_graph_description(graph), "rule", strlen("rule")) == 0 ||
           (bimatch_graph_nodes(graph, BIMATCH_ROWS) <= SMALL_SIDE &&
            bimatch_graph_nodes(graph, BIMATCH_COLUMNS) <= SMALL_SIDE);
}

bimatch_result *solve_and_verify(const bimatch_graph *graph, bimatch_sense sense,
                                 const bimatch_options *options) {
    bimatch_result *result = NULL;
    bimatch_error error;
    bimatch_status status = checked(bimatch_solve(graph, sense, options, &result, &error), &error);
    require(status != BIMATCH_REJECTED, "solving finds no fault in itself", &error);
    require((status <= BIMATCH_INFEASIBLE) == (result != NULL), "only an answer gives a result",
            &error);
    if (!result)
        return NULL;
    status = checked(bimatch_verify(result, options, &error), &error);
    if (status == BIMATCH_OK)
        return result;
    require(is_limit(status), "the proof of an answer holds", &error);
    bimatch_result_free(result);
    return NULL;
}

void require_same_weight(const bimatch_result *one, const bimatch_result *other) {
    char text[BIMATCH_TEXT_SIZE];
    if (bimatch_result_pairs(one) != bimatch_result_pairs(other)) {
        /* A pair that weighs just the threshold may be taken or left. */
        require(bimatch_result_setting(one, "threshold", text), "proved sizes are equal", NULL);
        return;
    }
    bimatch_number a = bimatch_result_weight(one);
    bimatch_number b = bimatch_result_weight(other);
    double gaps = bimatch_result_gap(one) + bimatch_result_gap(other);
    require(a.is_integer && b.is_integer && gaps == 0
                ? a.high == b.high && a.low == b.low
                : !(fabs(a.real - b.real) > gaps + 1e-12 * fabs(a.real)),
            "proved totals are equal", NULL);
}

void exercise(const bimatch_graph *graph, const bimatch_options *options) {
    if (!graph || !is_small(graph))
        return;
    bimatch_result *result = solve_and_verify(graph, BIMATCH_MAXIMIZE, options);
    bimatch_error error;
    if (result)
        checked(bimatch_result_write(result, "json", scratch_path(OUTPUT_FILE), options, &error),
                &error);
    bimatch_result_free(result);
    bimatch_result_free(solve_and_verify(graph, BIMATCH_MINIMIZE, options));
}

void fuzz_reader(bytes input, const char *format) {
    bimatch_options *options = take_options(&input, format);
    bimatch_graph *graph = read_graph(input, options);
    exercise(graph, options);
    bimatch_graph_free(graph);
    bimatch_options_free(options);
}
