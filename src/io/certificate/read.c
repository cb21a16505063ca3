#include "core/points.h"
#include "io/certificate/scan.h"
#include "io/question.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Takes a word that later versions may replace with others. */
static bool expect_known(bm_certificate *certificate, const char *what, const char *known) {
    bm_text word;
    if (!bm_cert_word(certificate, &word))
        return false;
    bm_excerpt excerpt = bm_excerpt_of(word);
    return bm_text_is(word, known) ||
           bm_input_fail(&certificate->input, word.start,
                         "the certificate has %s '%s', which bimatch %s does not know", what,
                         excerpt.text, BIMATCH_VERSION);
}

static bool read_kind(bm_certificate *certificate) {
    if (!bm_cert_key(certificate, "kind"))
        return false;
    bm_text word = bm_text_trimmed(certificate->line);
    for (bm_certificate_kind kind = BM_CERTIFICATE_LISTED; kind <= BM_CERTIFICATE_CLASSES; kind++)
        if (bm_text_is(word, bm_certificate_kind_name(kind)))
            certificate->kind = kind;
    return expect_known(certificate, "kind", bm_certificate_kind_name(certificate->kind));
}

static bool read_format(bm_certificate *certificate, bimatch_options *options) {
    bm_text name;
    if (!expect_known(certificate, "option", "format") || !bm_cert_word(certificate, &name))
        return false;
    size_t size = bm_text_size(name);
    if (size >= sizeof options->format)
        return bm_cert_refuse(certificate, name, "the name of a file format");
    if (options->format[0] == '\0') {
        memcpy(options->format, name.start, size);
        options->format[size] = '\0';
    }
    return true;
}

/* The certificate's settings, which live as long as its text. */
typedef struct settings {
    char **texts;
    size_t count;
    size_t capacity;
} settings;

static bool append_setting(bm_input *input, settings *list, char *text) {
    list->texts = (char **)bm_reserve(input->run, &input->pool, (void *)list->texts,
                                      &list->capacity, list->count + 1, sizeof *list->texts);
    if (list->texts)
        list->texts[list->count++] = text;
    return list->texts != NULL;
}

/* Takes the rest of the line, as a value may have spaces. */
static char *take_value(bm_certificate *certificate) {
    bm_input *input = &certificate->input;
    bm_text text = bm_text_trimmed(certificate->line);
    certificate->line.start = certificate->line.end;
    char *copy = BM_NEW_ZEROED(input->run, &input->pool, char, bm_text_size(text) + 1);
    return copy ? memcpy(copy, text.start, bm_text_size(text)) : NULL;
}

static bool read_reading(bm_certificate *certificate, bimatch_options *options,
                         bm_reading_option option) {
    bm_text text = bm_text_trimmed(certificate->line);
    char *value = take_value(certificate);
    if (value && bm_reading_objection(option, value))
        return bm_cert_refuse(certificate, text, bm_reading_objection(option, value));
    if (option == BM_READ_METRIC)
        certificate->metric = value;
    if (!options->reading[option])
        options->reading[option] = value;
    return value != NULL;
}

static bool read_setting(bm_certificate *certificate, settings *list) {
    bm_input *input = &certificate->input;
    bm_text text = bm_text_trimmed(certificate->line);
    size_t size = bm_text_size(text);
    size_t name = strcspn(text.start, "= \t\r\n");
    if (name == 0 || name + 1 >= size || text.start[name] != '=')
        return bm_cert_refuse(certificate, text, "NAME=VALUE");
    char *copy = take_value(certificate);
    return copy && append_setting(input, list, copy);
}

static bool read_option(bm_certificate *certificate, bimatch_options *options, settings *list) {
    if (!bm_cert_key(certificate, "option"))
        return false;
    bm_text value = certificate->line;
    bm_text name;
    bm_next_word(&value, &name);
    bm_reading_option reading = bm_reading_named(bm_excerpt_of(name).text);
    if (reading == BM_READING_OPTIONS && !bm_text_is(name, "set"))
        return read_format(certificate, options);
    certificate->line = value;
    return reading < BM_READING_OPTIONS ? read_reading(certificate, options, reading)
                                        : read_setting(certificate, list);
}

static bool read_options(bm_certificate *certificate, bimatch_options *options) {
    settings list = {0};
    while (bm_cert_sees(certificate, "option"))
        if (!read_option(certificate, options, &list))
            return false;
    /* The caller's come last, and so they win. */
    for (size_t at = 0; at < options->setting_count; at++)
        if (!append_setting(&certificate->input, &list, options->settings[at]))
            return false;
    options->settings = list.texts;
    options->setting_count = list.count;
    return true;
}

bool bm_certificate_open(bm_certificate *certificate, bm_run *run, const char *path,
                         bimatch_options *options) {
    *certificate = (bm_certificate){0};
    bm_input *input = &certificate->input;
    if (!bm_input_open(input, run, path) || !bm_input_decode(input))
        return false;
    certificate->rest = input->text;
    certificate->line = (bm_text){input->text.start, input->text.start};
    if (!bm_cert_sees(certificate, BM_CERTIFICATE_MARK))
        return bm_input_fail(input, input->text.start,
                             "not a certificate, which begins with '" BM_CERTIFICATE_MARK "'");
    bool ok = bm_cert_key(certificate, BM_CERTIFICATE_MARK) &&
              expect_known(certificate, "version", BM_CERTIFICATE_VERSION) &&
              read_kind(certificate) && read_options(certificate, options);
    /* A head that is cut short must not shape the graph. */
    bm_certificate ahead = *certificate;
    return ok && bm_cert_key(&ahead, "sense");
}

static bool read_size(bm_certificate *certificate, bm_size *size, int64_t *pairs) {
    if (!bm_cert_key(certificate, "size"))
        return false;
    bm_text value = certificate->line;
    bm_text word;
    if (!bm_cert_word(certificate, &word))
        return false;
    for (*size = BM_SIZE_MAX; *size != BM_SIZE_EXACTLY; (*size)++)
        if (bm_text_is(word, bm_size_name(*size)))
            return true;
    if (!bm_is_digit(*word.start))
        return bm_cert_refuse(certificate, word, "max, full, any or a number of pairs");
    certificate->line = value;
    return bm_cert_count(certificate, pairs);
}

static bool read_threshold(bm_certificate *certificate, bimatch_number *threshold) {
    if (!bm_cert_key(certificate, "threshold") || !bm_cert_number(certificate, threshold))
        return false;
    bm_int128 integer = bm_integer_of(*threshold);
    /* As with the option, a threshold beyond 64 bits is a double. */
    if (integer != (int64_t)integer)
        *threshold = bm_real(threshold->real);
    return isfinite(threshold->real) || bm_input_fail(&certificate->input, certificate->line.start,
                                                      "the threshold must be finite");
}

static bool read_problem(bm_certificate *certificate, const bimatch_graph *graph,
                         bm_problem *problem) {
    bool maximizes = false;
    bm_size size = BM_SIZE_MAX;
    int64_t pairs = 0;
    bimatch_number threshold = bm_integer(0);
    return bm_cert_either(certificate, "sense", bm_sense_name(1), bm_sense_name(-1), &maximizes) &&
           read_size(certificate, &size, &pairs) &&
           (size != BM_SIZE_ANY || read_threshold(certificate, &threshold)) &&
           bm_problem_init(certificate->input.run, problem, graph, maximizes ? 1 : -1, size, pairs,
                           threshold);
}

static bool read_nodes(bm_certificate *certificate, const char *key, int64_t nodes) {
    int64_t claimed = 0;
    if (!bm_cert_key(certificate, key) || !bm_cert_count(certificate, &claimed))
        return false;
    bm_cert_fits(certificate, claimed == nodes, "it is for a graph of another shape");
    return true;
}

static bool read_pairs(bm_certificate *certificate, bimatch_result *result) {
    const bimatch_graph *graph = result->problem.graph;
    int64_t count = result->pairs;
    /* A count that the text cannot hold fails below, and must not be allocated first. */
    if (!bm_cert_fits(certificate, count <= bm_full_pairs(graph),
                      "it has more pairs than the graph has room for") ||
        (uint64_t)count > bm_text_size(certificate->rest))
        result->pairs = 0;
    for (int side = 0; side < 2; side++)
        result->nodes[side] = BM_NEW(certificate->input.run, &result->pool, int64_t, result->pairs);
    for (int64_t pair = 0; pair < count && bm_cert_line(certificate); pair++)
        for (int side = 0; side < 2; side++) {
            int64_t node = 0;
            if (bm_cert_count(certificate, &node) && pair < result->pairs)
                result->nodes[side][pair] = node;
        }
    return bm_ok(certificate->input.run);
}

/* Starts a line with a node that comes after *node. */
static bool read_later_node(bm_certificate *certificate, int64_t *node) {
    int64_t previous = *node;
    return bm_cert_line(certificate) && bm_cert_count(certificate, node) &&
           (*node > previous ||
            bm_input_fail(&certificate->input, certificate->line.start,
                          "node %" PRId64 " follows node %" PRId64 ", but nodes must ascend", *node,
                          previous));
}

static bool is_in_graph(bm_certificate *certificate, const bimatch_result *result,
                        bimatch_side side, int64_t node) {
    return bm_cert_fits(certificate, node < result->problem.graph->nodes[side],
                        "the graph has no such node");
}

static bool read_duals(bm_certificate *certificate, bimatch_result *result, bimatch_side side) {
    int64_t count = 0;
    if (!bm_cert_key(certificate, bm_duals_key(side)) || !bm_cert_count(certificate, &count))
        return false;
    for (int64_t node = -1; count > 0; count--) {
        bimatch_number dual;
        if (!read_later_node(certificate, &node) ||
            !bm_cert_amount(certificate, result->problem.exact, &dual))
            return false;
        if (!is_in_graph(certificate, result, side, node))
            continue;
        if (result->problem.exact)
            result->exact_duals[side][node] = bm_integer_of(dual);
        else
            result->real_duals[side][node] = dual.real;
    }
    return true;
}

static bool read_totals(bm_certificate *certificate, bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    bimatch_number price;
    if (!bm_cert_key(certificate, "weight") || !bm_cert_number(certificate, &result->weight) ||
        !bm_cert_key(certificate, "price") || !bm_cert_amount(certificate, problem->exact, &price))
        return false;
    result->price = bm_as_weight(problem, price);
    if (!bm_type_is_integer(problem->graph->type))
        result->weight = bm_real(result->weight.real);
    return bm_cert_key(certificate, "pairs") && bm_cert_count(certificate, &result->pairs);
}

static bool read_matching(bm_certificate *certificate, bimatch_result *result) {
    return read_pairs(certificate, result) && bm_result_add_duals(certificate->input.run, result) &&
           read_duals(certificate, result, BIMATCH_ROWS) &&
           read_duals(certificate, result, BIMATCH_COLUMNS);
}

static bool read_cover(bm_certificate *certificate, bimatch_result *result, bimatch_side side) {
    int64_t count = 0;
    if (!bm_cert_key(certificate, bm_cover_key(side)) || !bm_cert_count(certificate, &count))
        return false;
    for (int64_t node = -1; count > 0 && read_later_node(certificate, &node); count--)
        if (is_in_graph(certificate, result, side, node))
            result->cover[side][node] = 1;
    return bm_ok(certificate->input.run);
}

static bool read_proof(bm_certificate *certificate, bimatch_result *result) {
    const int64_t *nodes = result->problem.graph->nodes;
    bool optimal = false;
    if (!read_nodes(certificate, "rows", nodes[BIMATCH_ROWS]) ||
        !read_nodes(certificate, "columns", nodes[BIMATCH_COLUMNS]) ||
        (bm_is_listed(result) && !bm_read_certificate_capacities(certificate, result)) ||
        !bm_cert_either(certificate, "status", bm_outcome_name(false), bm_outcome_name(true),
                        &optimal) ||
        (optimal && !read_totals(certificate, result)))
        return false;
    result->infeasible = !optimal;
    if (!bm_is_listed(result))
        return bm_read_rule_proof(certificate, result);
    if (optimal && !read_matching(certificate, result))
        return false;
    if (!bm_cert_sees(certificate, bm_cover_key(BIMATCH_ROWS)))
        return true;
    return bm_result_add_cover(certificate->input.run, result) &&
           read_cover(certificate, result, BIMATCH_ROWS) &&
           read_cover(certificate, result, BIMATCH_COLUMNS);
}

static bool suits_graph(const bm_certificate *certificate, const bm_problem *problem) {
    bool is_rule = problem->graph->kind == BM_GRAPH_RULE;
    const char *misfit = NULL;
    if (is_rule != (certificate->kind != BM_CERTIFICATE_LISTED))
        misfit = is_rule ? "it is for a listed graph, not a rule" : "it is for a rule";
    else if (is_rule && !problem->exact)
        misfit = "a rule's threshold must be a 64-bit integer";
    if (misfit)
        bm_input_record_failure(&certificate->input, BIMATCH_REJECTED, NULL,
                                "the certificate fails: %s", misfit);
    return !misfit;
}

static bool suits_metric(const bm_certificate *certificate, const bimatch_graph *graph) {
    if (!certificate->metric || graph->kind != BM_GRAPH_POINTS)
        return true;
    const char *metric = bm_metric_name(graph->points.metric);
    if (strcmp(certificate->metric, metric) != 0)
        bm_input_record_failure(&certificate->input, BIMATCH_REJECTED, NULL,
                                "the certificate fails: it is for the metric %s, not %s",
                                certificate->metric, metric);
    return bm_ok(certificate->input.run);
}

bimatch_result *bm_certificate_read(bm_certificate *certificate, const bimatch_graph *graph) {
    bm_run *run = certificate->input.run;
    bm_problem problem;
    bimatch_result *result = read_problem(certificate, graph, &problem) &&
                                     suits_graph(certificate, &problem) &&
                                     suits_metric(certificate, graph)
                                 ? bm_result_new(run, &problem)
                                 : NULL;
    if (!result)
        return NULL;
    if (read_proof(certificate, result) && bm_cert_end(certificate) && certificate->misfit)
        bm_input_record_failure(&certificate->input, BIMATCH_REJECTED, certificate->misfit_place,
                                "the certificate fails: %s", certificate->misfit);
    if (bm_ok(run))
        return result;
    bm_pool_release(run, &result->pool);
    return NULL;
}
