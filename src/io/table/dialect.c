/* Which separator a table uses. */
#include "io/table/table.h"

#include <string.h>

enum {
    TRIAL_RECORDS = 20
};

/* Among equals the earlier wins, so that "1,5;2,5" has decimal commas. */
static const char SEPARATORS[] = "\t;|, ";
static const char *const SEPARATOR_NAMES[] = {"tabs", "semicolons", "bars", "commas", "spaces"};

typedef struct trial {
    bool splits;     /* at least half the records have several cells */
    int64_t numbers; /* in those records */
    int64_t texts;   /* below the first record */
    bool groups;     /* a number has thousands separators */
} trial;

static trial try_separator(bm_table table, char separator, bm_record *record) {
    trial found = {0};
    int records = 0;
    int split = 0;
    table.separator = separator;
    table.tolerant = true;
    for (; records < TRIAL_RECORDS && bm_table_next(&table, record); records++) {
        split += record->count > 1;
        for (int64_t at = 0; at < record->count; at++) {
            found.numbers += record->count > 1 && bm_cell_is_number(&record->cells[at]);
            found.texts += records > 0 && bm_cell_is_text(&record->cells[at]);
            found.groups |= record->cells[at].value.style & BM_STYLE_GROUPED;
        }
    }
    found.splits = split > 0 && 2 * split >= records;
    return found;
}

/* The one that lays bare the most numbers. But commas and spaces also cut numbers and labels in
 * pieces, which leaves text behind. */
static bool beats(trial found, char separator, trial best) {
    if (!found.splits || !best.splits)
        return found.splits;
    bool cuts = found.texts > 0 && (separator == ' ' || found.texts >= best.texts);
    return found.numbers > best.numbers && (best.numbers == 0 || !cuts);
}

static char find_separator(const bm_table *table, bm_record *record) {
    char chosen = ',';
    trial best = {0};
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        trial found = try_separator(*table, *separator, record);
        /* Such as "1 234,5 678". */
        if (*separator == ' ' && chosen == ',' && best.groups && found.splits && found.texts == 0 &&
            found.numbers >= best.numbers)
            bm_input_record_failure(&table->reader->input, BIMATCH_BAD_INPUT, table->next,
                                    "the cells can be separated by commas or by spaces; settle it "
                                    "with --separator comma or --separator space");
        if (beats(found, *separator, best)) {
            chosen = *separator;
            best = found;
        }
    }
    return chosen;
}

/* Its name in the options is the singular. */
static char named_separator(const char *name) {
    for (size_t at = 0; name && at < BM_LENGTH(SEPARATOR_NAMES); at++)
        if (bm_text_begins(bm_text_of(SEPARATOR_NAMES[at]), name))
            return SEPARATORS[at];
    return 0;
}

static void choose_separator(bm_table *table, bool is_graph) {
    bm_reader *reader = table->reader;
    bm_record record = {0};
    char named = named_separator(reader->run->options->reading[BM_READ_SEPARATOR]);
    if (reader->input.is_sheet)
        table->separator = ',';
    else if (named && (is_graph || try_separator(*table, named, &record).splits))
        table->separator = named;
    else if (!table->separator)
        table->separator = find_separator(table, &record);
    bm_free(reader->run, &reader->scratch, record.cells);
}

/* "#" may also be a corner cell, and "#1" a label. */
static bool is_comment(bm_text line) {
    return bm_text_is(line, "#") || bm_text_begins(line, "# ") || bm_text_begins(line, "##");
}

bool bm_table_open(bm_table *table, bm_reader *reader, bool is_graph) {
    const char *decimal = reader->run->options->reading[BM_READ_DECIMAL];
    bm_text rest = reader->input.text;
    *table = (bm_table){.reader = reader, .next = rest.start};
    if (decimal)
        table->decimal = strcmp(decimal, "comma") == 0 ? ',' : '.';
    for (bm_text line; bm_next_filled_line(reader, &rest, &line); table->next = rest.start) {
        /* Excel's own way to name the separator. */
        if (bm_text_begins(line, "sep=") && bm_text_size(line) <= 5 && line.start[4] != '\0' &&
            strchr(SEPARATORS, line.start[4]))
            table->separator = line.start[4];
        else if (!is_comment(line))
            break;
    }
    choose_separator(table, is_graph);
    return bm_ok(reader->run);
}

const char *bm_table_separator_name(const bm_table *table) {
    return SEPARATOR_NAMES[strchr(SEPARATORS, table->separator) - SEPARATORS];
}

void bm_table_describe(const bm_table *table, bool has_title) {
    if (has_title)
        bm_describe(table->reader, " below a title");
    if (!table->reader->input.is_sheet)
        bm_describe(table->reader, ", separated by %s", bm_table_separator_name(table));
}
