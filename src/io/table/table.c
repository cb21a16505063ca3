/* Splits records into cells. Most cells are bare numbers, which are read as they are split. */
#include "io/table/table.h"

#include "io/xlsx/workbook.h"

#include <inttypes.h>
#include <string.h>

static inline bool ends_cell(const bm_table *table, char byte) {
    return byte == table->separator || bm_is_line_end(byte) || byte == '\0' ||
           (byte == '\t' && table->separator == ' ');
}

static const char *skip_padding(const bm_table *table, const char *at) {
    while (*at == ' ' || (*at == '\t' && table->separator != '\t'))
        at++;
    return at;
}

static const char *cell_end(const bm_table *table, const char *at) {
    while (!ends_cell(table, *at))
        at++;
    return at;
}

/* Returns the end of the cell, or NULL if its quotes are wrong. */
static const char *split_quoted(const bm_table *table, const char *open, bm_text *text) {
    const char *close = strchr(open + 1, '"');
    while (close && close[1] == '"')
        close = strchr(close + 2, '"');
    const char *end = close ? close + 1 : NULL;
    if (end && table->separator != ' ')
        end = skip_padding(table, end);
    if (end && ends_cell(table, *end)) {
        *text = (bm_text){open + 1, close};
        return end;
    }
    if (!table->tolerant)
        bm_input_record_failure(&table->reader->input, BIMATCH_BAD_INPUT, open,
                                close ? "a quoted cell goes on after its closing quote"
                                      : "a quote is never closed");
    return NULL;
}

static const char *split_cell(const bm_table *table, const char *start, bm_table_cell *cell) {
    /* The bare numbers of a sheet are stored ones, which no locale has touched. */
    bool is_stored = table->reader->input.is_sheet;
    const char *end = bm_scan_number(&table->reader->scanner, start, '.', &cell->value);
    if (end && ends_cell(table, *end) &&
        (is_stored || table->decimal != ',' || !cell->value.mark)) {
        cell->text = (bm_text){start, end};
        if (is_stored)
            cell->value.mark = 0;
        return end;
    }
    bm_text text = {start, start};
    if (*start == '"')
        end = split_quoted(table, start, &text);
    else
        end = text.end = cell_end(table, start);
    cell->text = bm_text_trimmed(text);
    cell->value = bm_table_value(table, cell->text);
    return end;
}

static const char *skip_blank_lines(const char *at) {
    for (const char *line = at;; at++) {
        if (bm_is_line_end(*at))
            line = at + 1;
        else if (!bm_is_blank(*at))
            return *at == '\0' ? at : line;
    }
}

/* A line of tabs is a record where tabs separate. */
static const char *record_start(const bm_table *table) {
    const char *at = table->next;
    if (table->separator != '\t')
        return skip_blank_lines(at);
    return at + strspn(at, " \r\n");
}

static bool grow(bm_reader *reader, bm_record *record) {
    if (record->count >= BM_MAX_LINE_CELLS)
        return bm_input_fail(&reader->input, record->cells[0].text.start,
                             "a line has at most %d cells; save a wider matrix as .npy",
                             BM_MAX_LINE_CELLS);
    record->cells = bm_reserve(reader->run, &reader->scratch, record->cells, &record->capacity,
                               record->capacity + 1, sizeof *record->cells);
    return record->cells && bm_poll(reader->run, record->count);
}

bool bm_table_next(bm_table *table, bm_record *record) {
    bm_reader *reader = table->reader;
    const char *at = record_start(table);
    record->count = 0;
    if (*at == '\0' || !bm_ok(reader->run))
        return false;
    for (at = skip_padding(table, at);;) {
        if ((size_t)record->count == record->capacity && !grow(reader, record))
            return false;
        at = split_cell(table, at, &record->cells[record->count++]);
        if (!at)
            return false;
        if (table->separator == ' ')
            at = skip_padding(table, at);
        if (bm_is_line_end(*at) || *at == '\0')
            break;
        if (table->separator != ' ')
            at = skip_padding(table, at + 1);
    }
    record->filled = record->count;
    while (record->filled > 0 && bm_cell_is_empty(&record->cells[record->filled - 1]))
        record->filled--;
    ptrdiff_t size = at - table->next;
    table->next = at;
    return bm_poll(reader->run, size);
}

bool bm_table_next_filled(bm_table *table, bm_record *record) {
    while (bm_table_next(table, record))
        if (record->filled > 0)
            return true;
    return false;
}

bool bm_table_check_width(const bm_table *table, const bm_record *record, int64_t first,
                          int64_t end) {
    const bm_input *input = &table->reader->input;
    const char *place = record->cells[0].text.start;
    if (input->is_sheet && record->filled > end)
        return bm_input_fail(input, place, "\"%s\" stands to the right of the table",
                             bm_excerpt_of(record->cells[record->filled - 1].text).text);
    if (record->count < end || record->filled > end)
        return bm_input_fail(
            input, place,
            "this line has %" PRId64 " cell%s separated by %s, but the table has %" PRId64,
            record->count, record->count == 1 ? "" : "s", bm_table_separator_name(table), end);
    for (int64_t at = 0; at < first; at++)
        if (!bm_cell_is_empty(&record->cells[at]))
            return bm_input_fail(input, place, "\"%s\" stands to the left of the table",
                                 bm_excerpt_of(record->cells[at].text).text);
    return true;
}

void bm_table_explain_cell(const bm_table *table, const bm_table_cell *cell, int64_t column) {
    const bm_input *input = &table->reader->input;
    int64_t row = bm_input_line(input, cell->text.start) - 1;
    if (input->is_sheet)
        bm_explain(input->run, " (cell %s)",
                   bm_cell_reference(row, input->first_column + column).text);
    else
        bm_explain(input->run, " (cell %" PRId64 " of the line)", column + 1);
}
