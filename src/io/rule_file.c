/* Rule files. The language is in src/rule; this tells its files from tables. */
#include "io/formats.h"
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

/* A rule begins with a definition, or else soon defines one of the names of the graph. */
/* Spreadsheets write "sep=|" above a table. */
static bool is_separator_hint(bm_text name, bm_text value) {
    return bm_text_is(name, "sep") && bm_text_size(value) <= 1;
}

bool bm_is_rule(bm_reader *reader) {
    bm_text rest = reader->input.text;
    rest.end = rest.start + BM_MIN(bm_text_size(rest), (size_t)SAMPLE_BYTES);
    bool is_first = true;
    for (bm_text line, name, value; bm_next_line(&rest, &line);) {
        line = bm_text_trimmed(line);
        if (line.start == line.end || *line.start == '#')
            continue;
        if (is_definition(line, &name, &value)) {
            bool names_graph = bm_text_is(name, "rows") || bm_text_is(name, "columns") ||
                               bm_text_is(name, "weight");
            if ((is_first && !has_cells(value, ",;\t=") && !is_separator_hint(name, value)) ||
                (names_graph && !has_cells(value, ",") && bm_is_blank(*name.end)))
                return true;
        }
        is_first = false;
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
