/* What the numbers of a table mean. A cell is first read by itself, and 1,234 then counts as about
 * one. If other cells show that its mark groups thousands, the table is read a second time. */
#include "io/table/figure.h"
#include "io/table/table.h"

static char other_mark(char mark) {
    return mark == '.' ? ',' : '.';
}

static bool scan_plain(const bm_scanner *scanner, bm_text text, char mark, bm_value *value) {
    return bm_scan_number(scanner, text.start, mark, value) == text.end;
}

static bool scan_with(const bm_scanner *scanner, bm_text text, char mark, bm_value *value) {
    return scan_plain(scanner, text, mark, value) || bm_scan_figure(scanner, text, mark, value);
}

static bool scan_with_any_mark(const bm_scanner *scanner, bm_text text, bm_value *value) {
    if (scan_plain(scanner, text, ',', value))
        return true;
    if (!bm_scan_figure(scanner, text, '.', value))
        return bm_scan_figure(scanner, text, ',', value);
    bm_value with_comma;
    if (value->mark && bm_scan_figure(scanner, text, ',', &with_comma)) {
        if (value->style & BM_STYLE_GROUPED)
            *value = with_comma;
        value->style |= BM_STYLE_DOUBTFUL;
    }
    return true;
}

bm_value bm_table_value(const bm_table *table, bm_text text) {
    const bm_scanner *scanner = &table->reader->scanner;
    bm_value value = bm_scan_value(scanner, text);
    if (value.kind != BM_VALUE_TEXT && !(value.mark && table->decimal == ','))
        return value;
    if (table->decimal ? scan_with(scanner, text, table->decimal, &value)
                       : scan_with_any_mark(scanner, text, &value))
        return value;
    /* As text it would pass for a label, and change the shape of the table. */
    if (table->decimal && scan_with(scanner, text, other_mark(table->decimal), &value))
        return (bm_value){.as.real = bm_value_real(value), .kind = BM_VALUE_WRONG_MARK};
    return (bm_value){.kind = bm_is_dash(text) ? BM_VALUE_MISSING : BM_VALUE_TEXT};
}

static bool may_be_thousands(const bm_table_cell *cell) {
    if (cell->value.style)
        return cell->value.style & BM_STYLE_DOUBTFUL;
    const char *first = cell->text.start + (*cell->text.start == '-' || *cell->text.start == '+');
    const char *end = cell->text.end;
    return end - first >= 5 && end - first <= 7 && *first != '0' && end[-4] == cell->value.mark &&
           bm_is_digit(end[-3]) && bm_is_digit(end[-2]);
}

void bm_table_note_spelling(bm_table *table, const bm_table_cell *cell) {
    bm_number_use *use = &table->numbers;
    use->styles |= cell->value.style;
    if (cell->value.currency && !use->currency) {
        use->currency = cell->value.currency;
        use->amounts[0] = cell->text;
    } else if (cell->value.currency && cell->value.currency != use->currency) {
        use->amounts[1] = use->amounts[1].start ? use->amounts[1] : cell->text;
    }
    if (!cell->value.mark)
        return;
    bm_mark_use *mark = cell->value.mark == '.' ? &use->points : &use->commas;
    if (mark->certain.start)
        return;
    if (!may_be_thousands(cell))
        mark->certain = cell->text;
    else if (!mark->doubtful.start)
        mark->doubtful = cell->text;
}

/* Semicolons and euros come from the countries where a point groups thousands. */
static bool trusts_points(const bm_table *table) {
    bm_text text = table->numbers.points.doubtful;
    return table->separator != ';' && !bm_text_holds(text, "€");
}

static bool settle_mark(bm_table *table) {
    const bm_input *input = &table->reader->input;
    bm_mark_use points = table->numbers.points;
    bm_mark_use commas = table->numbers.commas;
    if (points.certain.start && commas.certain.start)
        return bm_input_fail(input, BM_MAX(points.certain.start, commas.certain.start),
                             "%s has a point and %s a comma for its decimal mark; use only one",
                             bm_excerpt_of(points.certain).text,
                             bm_excerpt_of(commas.certain).text);
    table->decimal = commas.certain.start ? ',' : '.';
    if (points.certain.start || commas.certain.start)
        return true;
    if (!commas.doubtful.start && (!points.doubtful.start || trusts_points(table)))
        return true;
    bm_text doubtful = commas.doubtful.start ? commas.doubtful : points.doubtful;
    return bm_input_fail(input, doubtful.start,
                         "the mark in %s may be a decimal mark or a thousands separator; settle "
                         "it with --decimal point or --decimal comma",
                         bm_excerpt_of(doubtful).text);
}

static const bm_mark_use *use_of(const bm_table *table, char mark) {
    return mark == '.' ? &table->numbers.points : &table->numbers.commas;
}

static void describe_numbers(const bm_table *table) {
    const bm_number_use *use = &table->numbers;
    const bm_mark_use *mark = use_of(table, table->decimal);
    bool doubtful = mark->doubtful.start && !mark->certain.start;
    if (doubtful || (table->decimal == ',' && mark->certain.start))
        bm_describe(table->reader, ", decimal %s", table->decimal == ',' ? "commas" : "points");
    bm_describe(table->reader, "%s%s%s%s",
                use->styles & BM_STYLE_GROUPED ? ", thousands separators" : "",
                use->styles & BM_STYLE_PERCENT ? ", percentages as fractions" : "",
                use->styles & BM_STYLE_CURRENCY ? ", currency signs" : "",
                use->styles & BM_STYLE_BRACKETED ? ", negatives in parentheses" : "");
}

bool bm_table_read(bm_table *table, bm_table_pass pass, void *data) {
    bm_table start = *table;
    if (!pass(data) || (!table->decimal && !settle_mark(table)))
        return false;
    if (use_of(table, other_mark(table->decimal))->doubtful.start) {
        start.decimal = table->decimal;
        *table = start;
        if (!pass(data))
            return false;
    }
    const bm_text *amounts = table->numbers.amounts;
    if (amounts[1].start)
        return bm_input_fail(&table->reader->input, amounts[1].start,
                             "%s and %s have different currency signs; use only one",
                             bm_excerpt_of(amounts[0]).text, bm_excerpt_of(amounts[1]).text);
    describe_numbers(table);
    return true;
}
