#include "io/table/sample.h"

#include <math.h>

static const char NOTHING[] = "";
static const bm_table_cell EMPTY = {{NOTHING, NOTHING}, {.kind = BM_VALUE_MISSING}};

static int64_t first_filled(const bm_record *record) {
    int64_t at = 0;
    while (bm_cell_is_empty(&record->cells[at]))
        at++;
    return at;
}

static bool ends_in_text(const bm_record *record) {
    return bm_cell_is_text(&record->cells[record->filled - 1]);
}

static int64_t widest(const bm_sample *sample, int64_t first_record) {
    int64_t width = 0;
    for (int64_t row = first_record; row < sample->count; row++)
        width = BM_MAX(width, sample->records[row].filled);
    return width;
}

/* One cell of text above wider records, or a line of words that is cut differently from them and
 * cannot be their header. */
static bool is_title(const bm_sample *sample, int64_t row, char separator) {
    const bm_record *record = &sample->records[row];
    const bm_record *next = record + 1;
    int64_t width = widest(sample, row + 1);
    if (!bm_cell_is_text(&record->cells[0]) || width < 2)
        return false;
    if (record->filled == 1)
        return record->count > 1 || width > 2 || separator != ' ' || ends_in_text(next);
    const bm_record *last = &sample->records[sample->count - 1];
    return record->count != last->count && next->count == last->count && ends_in_text(next) &&
           !ends_in_text(last);
}

static void drop_title(bm_sample *sample, char separator) {
    int64_t titles = 0;
    while (titles + 1 < sample->count && is_title(sample, titles, separator))
        titles++;
    sample->has_title = titles > 0;
    sample->title_fills_row = sample->records[0].count == sample->records[titles].count;
    sample->count -= titles;
    memmove(sample->records, sample->records + titles, (size_t)sample->count * sizeof(bm_record));
    memmove(sample->starts, sample->starts + titles, (size_t)sample->count * sizeof(const char *));
}

/* Among bare numbers an empty column is a node with no edge, not a margin. */
static int64_t find_margin(const bm_sample *sample) {
    int64_t margin = INT64_MAX;
    bool has_text = false;
    for (int64_t row = 0; row < sample->count; row++) {
        const bm_record *record = &sample->records[row];
        int64_t first = first_filled(record);
        margin = BM_MIN(margin, first);
        has_text |= bm_cell_is_text(&record->cells[first]);
    }
    return has_text ? margin : 0;
}

bool bm_sample_take(bm_sample *sample, bm_table table, bool skip_title) {
    *sample = (bm_sample){0};
    while (sample->count < BM_SAMPLE_RECORDS) {
        sample->starts[sample->count] = table.next;
        if (!bm_table_next(&table, &sample->records[sample->count]))
            break;
        sample->count += sample->records[sample->count].filled > 0;
    }
    if (!bm_ok(table.reader->run))
        return false;
    if (skip_title)
        drop_title(sample, table.separator);
    sample->margin = find_margin(sample);
    sample->width = widest(sample, 0) - sample->margin;
    return true;
}

const bm_table_cell *bm_sample_cell(const bm_sample *sample, int64_t row, int64_t column) {
    column += sample->margin;
    bool exists = row < sample->count && column < sample->records[row].count;
    return exists ? &sample->records[row].cells[column] : &EMPTY;
}

bm_strip bm_top_strip(const bm_sample *sample, int64_t column) {
    return (bm_strip){sample, 0, column, true, sample->width - column};
}

bm_strip bm_column_strip(const bm_sample *sample, int64_t column, int64_t row) {
    return (bm_strip){sample, row, column, false, sample->count - row};
}

static const bm_table_cell *strip_cell(bm_strip strip, int64_t at) {
    return bm_sample_cell(strip.sample, strip.row + (strip.across ? 0 : at),
                          strip.column + (strip.across ? at : 0));
}

double bm_cell_number(const bm_table_cell *cell) {
    return bm_cell_is_number(cell) ? bm_value_real(cell->value) : (double)NAN;
}

static bool same_text(const bm_table_cell *one, const bm_table_cell *other) {
    return !bm_cell_is_empty(one) && bm_text_equal(one->text, other->text);
}

bm_strip_facts bm_strip_facts_of(bm_strip strip) {
    bm_strip_facts facts = {.all_whole = true, .ascends = true, .counts = true};
    double previous = 0;
    for (int64_t at = 0; at < strip.length; at++) {
        const bm_table_cell *cell = strip_cell(strip, at);
        double number = bm_cell_number(cell);
        facts.texts += bm_cell_is_text(cell);
        facts.numbers += bm_cell_is_number(cell);
        facts.all_whole &= isfinite(number) && number >= 0 && number == floor(number);
        facts.ascends &= at == 0 || number > previous;
        facts.counts &= at == 0 || number == previous + 1;
        for (int64_t earlier = 0; at < BM_SAMPLE_RECORDS && earlier < at; earlier++)
            facts.repeats |= same_text(cell, strip_cell(strip, earlier));
        previous = number;
    }
    return facts;
}

bool bm_strip_blends_in(bm_strip strip) {
    const bm_sample *sample = strip.sample;
    double least = INFINITY;
    double most = -INFINITY;
    for (int64_t row = 1; row < sample->count; row++)
        for (int64_t column = 1; column < sample->width; column++) {
            double number = bm_cell_number(bm_sample_cell(sample, row, column));
            least = fmin(least, number);
            most = fmax(most, number);
        }
    for (int64_t at = 0; at < strip.length; at++) {
        double number = bm_cell_number(strip_cell(strip, at));
        if (number >= least && number <= most)
            return true;
    }
    return false;
}

bool bm_sample_top_recurs(const bm_sample *sample, int64_t column) {
    for (int64_t row = 1; row < sample->count; row++)
        if (same_text(bm_sample_cell(sample, 0, column), bm_sample_cell(sample, row, column)))
            return true;
    return false;
}

bool bm_cell_is_among(const bm_table_cell *cell, const char *words) {
    bm_text rest = bm_text_of(words);
    for (bm_text word; bm_next_word(&rest, &word);)
        if (bm_text_size(word) == bm_text_size(cell->text) &&
            bm_text_is(cell->text, bm_excerpt_of(word).text))
            return true;
    return false;
}

bool bm_cell_is_name(const bm_table_cell *cell) {
    if (!bm_cell_is_text(cell))
        return false;
    bool has_digit = false;
    int64_t letters = 0;
    for (const char *at = cell->text.start; at < cell->text.end; at++) {
        char lower = (char)(*at | ' ');
        unsigned char byte = (unsigned char)*at;
        /* UTF-8 begins signs and spaces with 0xC2 or 0xE2, and full-width digits with 0xEF. */
        bool is_letter =
            (lower >= 'a' && lower <= 'z') || (byte > 0xC2 && byte != 0xE2 && byte != 0xEF);
        if (is_letter && !has_digit)
            return true;
        has_digit |= bm_is_digit(*at);
        letters += is_letter;
    }
    return (!has_digit && *cell->text.start != '\xEF') || letters > 1;
}
