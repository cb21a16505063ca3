/* Which separator and which decimal mark a table uses. */
#include "io/table.h"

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
    bool has_text;   /* below the first record */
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
            found.has_text |= records > 0 && bm_cell_is_text(&record->cells[at]);
        }
    }
    found.splits = split > 0 && 2 * split >= records;
    return found;
}

/* The one that lays bare the most numbers. Labels hold spaces too often for those to win over
 * another separator where there is any text. */
static char find_separator(const bm_table *table) {
    bm_record record = {0};
    char best = ',';
    int64_t most = -1;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        trial found = try_separator(*table, *separator, &record);
        bool may_win = *separator != ' ' || most <= 0 || !found.has_text;
        if (found.splits && may_win && found.numbers > most) {
            best = *separator;
            most = found.numbers;
        }
    }
    bm_free(table->reader->run, &table->reader->scratch, record.cells);
    return best;
}

/* "#" may also be a corner cell, and "#1" a label. */
static bool is_comment(bm_text line) {
    return bm_text_is(line, "#") || bm_text_begins(line, "# ") || bm_text_begins(line, "##");
}

bool bm_table_open(bm_table *table, bm_reader *reader) {
    bm_text rest = reader->input.text;
    *table = (bm_table){.reader = reader, .next = rest.start};
    for (bm_text line; bm_next_filled_line(reader, &rest, &line); table->next = rest.start) {
        /* Excel's own way to name the separator. */
        if (bm_text_begins(line, "sep=") && bm_text_size(line) <= 5 && line.start[4] != '\0' &&
            strchr(SEPARATORS, line.start[4]))
            table->separator = line.start[4];
        else if (!is_comment(line))
            break;
    }
    if (!table->separator)
        table->separator = find_separator(table);
    return bm_ok(reader->run);
}

const char *bm_table_separator_name(const bm_table *table) {
    return SEPARATOR_NAMES[strchr(SEPARATORS, table->separator) - SEPARATORS];
}

static bool may_be_thousands(const bm_table_cell *cell) {
    const char *first = cell->text.start + (*cell->text.start == '-' || *cell->text.start == '+');
    const char *end = cell->text.end;
    return end - first >= 5 && end - first <= 7 && *first != '0' && end[-4] == cell->value.mark &&
           bm_is_digit(end[-3]) && bm_is_digit(end[-2]);
}

void bm_table_note_mark(bm_table *table, const bm_table_cell *cell) {
    bm_mark_use *use = cell->value.mark == '.' ? &table->points : &table->commas;
    if (!cell->value.mark || use->is_decimal)
        return;
    if (!use->first.start)
        use->first = cell->text;
    use->is_decimal = !may_be_thousands(cell);
}

bool bm_table_check_marks(bm_table *table) {
    const bm_input *input = &table->reader->input;
    bm_text point = table->points.first;
    bm_text comma = table->commas.first;
    if (point.start && comma.start)
        return bm_input_fail(input, BM_MAX(point.start, comma.start),
                             "%s has a point and %s a comma; use one decimal mark and no "
                             "thousands separators",
                             bm_excerpt_of(point).text, bm_excerpt_of(comma).text);
    const bm_mark_use *use = comma.start ? &table->commas : &table->points;
    /* Semicolons come from the countries where a point groups thousands. */
    if (use->first.start && !use->is_decimal && (comma.start || table->separator == ';'))
        return bm_input_fail(input, use->first.start,
                             "the mark in %s may be a decimal mark or a thousands separator; "
                             "remove thousands separators, or give one number a fourth decimal",
                             bm_excerpt_of(use->first).text);
    if (comma.start)
        bm_describe(table->reader, ", decimal commas");
    return true;
}
