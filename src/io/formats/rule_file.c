/* Rule files. The language is in src/rule; this tells its files from tables. */
#include "io/formats/formats.h"
#include "rule/rule.h"

enum {
    SAMPLE_BYTES = 1 << 16
};

/* Splits "name = value". */
static bool is_definition(bm_text line, bm_text *name, bm_text *value) {
    const char *equals = memchr(line.start, '=', bm_text_size(line));
    if (!equals || equals[1] == '=')
        return false;
    *name = bm_text_trimmed((bm_text){line.start, equals});
    *value = bm_text_trimmed((bm_text){equals + 1, line.end});
    return name->start < name->end && !bm_is_digit(*name->start) &&
           name->start + strcspn(name->start, " \t,;|\"%=") >= name->end;
}

/* Whether a value goes on as the cells of a table would, before any bracket or comment. */
static bool has_cells(bm_text value, const char *separators) {
    for (const char *at = value.start; at < value.end && !strchr("([#", *at); at++)
        if (strchr(separators, *at))
            return true;
    return false;
}

/* Spreadsheets write "sep=|" above a table. */
static bool is_separator_hint(bm_text name, bm_text value) {
    return bm_text_is(name, "sep") && bm_text_size(value) <= 1;
}

static bool opens_rule(bm_text line) {
    bm_text name;
    bm_text value;
    return is_definition(line, &name, &value) && !has_cells(value, ",;\t=") &&
           !is_separator_hint(name, value);
}

static bm_text up_to(bm_text text, char mark) {
    const char *found = memchr(text.start, mark, bm_text_size(text));
    return (bm_text){text.start, found ? found : text.end};
}

/* A table may have a label such as "weight=1". So it takes a name of the graph with a space after
 * it, or two of them on lines that hold only definitions; `seen` gathers those. */
static bool defines_graph(bm_text line, unsigned *seen) {
    static const char *const NAMES[] = {"rows", "columns", "weight"};
    unsigned found = *seen;
    for (bm_text rest = up_to(line, '#'), name, value; bm_text_size(bm_text_trimmed(rest)) > 0;) {
        bm_text statement = up_to(rest, ';');
        if (!is_definition(statement, &name, &value) || has_cells(value, ","))
            return false;
        for (size_t at = 0; at < BM_LENGTH(NAMES); at++) {
            if (bm_text_is(name, NAMES[at]) && bm_is_blank(*name.end))
                return true;
            if (bm_text_is(name, NAMES[at]) && !has_cells(value, "\t"))
                found |= 1U << at;
        }
        rest.start = statement.end + (statement.end < rest.end);
    }
    *seen = found;
    return __builtin_popcount(found) > 1;
}

/* A rule begins with a definition, or else soon defines the names of the graph. */
bool bm_is_rule(bm_reader *reader) {
    bm_text rest = reader->input.text;
    size_t sampled = 0;
    unsigned seen = 0;
    for (bm_text line; sampled < SAMPLE_BYTES && bm_next_filled_line(reader, &rest, &line);) {
        if (*line.start == '#')
            continue;
        if ((sampled == 0 && opens_rule(line)) || defines_graph(line, &seen))
            return true;
        sampled += bm_text_size(line);
    }
    return false;
}

bool bm_read_rule(bm_reader *reader, bm_variant variant) {
    (void)variant;
    const bm_input *input = &reader->input;
    bm_describe(reader, "rule");
    if (!bm_rule_parse(reader->run, input->name, input->text.start, bm_text_size(input->text),
                       reader->graph))
        return false;
    /* A certificate brings its own settings, so whoever verifies one must see them. */
    size_t count = 0;
    const bm_setting *settings = bm_rule_settings(reader->graph->rule, &count);
    for (size_t at = 0; at < count; at++)
        bm_describe(reader, "%s%s=%s", at == 0 ? " with " : ", ", settings[at].name,
                    settings[at].value);
    return true;
}
