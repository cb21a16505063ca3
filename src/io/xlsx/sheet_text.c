/* Lays the cells of a sheet out as CSV. */
#include "core/number.h"
#include "io/xlsx/part.h"
#include "io/xlsx/sheet.h"

/* Excel spells a carriage return, and the underscore that would begin such a spelling, in hex. */
static char *put_quoted(char *to, bm_text text) {
    *to++ = '"';
    while (text.start < text.end) {
        bool is_return = bm_text_begins(text, "_x000d_");
        bool is_escape = is_return || bm_text_begins(text, "_x005f_");
        if (*text.start == '"')
            *to++ = '"';
        *to++ = (char)(is_return ? '\r' : *text.start);
        text.start += is_escape ? strlen("_x000d_") : 1;
    }
    *to++ = '"';
    return to;
}

static char *put_cell(char *to, const bm_sheet *sheet, size_t index) {
    bm_text text = bm_strings_at(&sheet->texts, index);
    if (!sheet->cells[index].is_number)
        return put_quoted(to, text);
    memcpy(to, text.start, bm_text_size(text));
    return to + bm_text_size(text);
}

static char *put_rows(char *to, const bm_sheet *sheet, int64_t left, int64_t right) {
    const bm_sheet_cell *cells = sheet->cells;
    size_t count = sheet->texts.count;
    bm_run *run = sheet->texts.input->run;
    memset(to, '\n', (size_t)cells[0].row);
    to += cells[0].row;
    size_t next = 0;
    for (int64_t row = cells[0].row; next < count && bm_poll(run, right - left + 1); row++)
        for (int64_t column = left; column <= right; column++) {
            if (next < count && cells[next].row == row && cells[next].column == column)
                to = put_cell(to, sheet, next++);
            *to++ = column < right ? ',' : '\n';
        }
    return to;
}

bool bm_sheet_to_text(const bm_sheet *sheet, bm_input *input) {
    size_t count = sheet->texts.count;
    if (count == 0)
        return bm_input_fail(input, NULL, "the sheet is empty");
    int64_t left = INT32_MAX;
    int64_t right = 0;
    for (size_t at = 0; at < count; at++) {
        left = BM_MIN(left, sheet->cells[at].column);
        right = BM_MAX(right, sheet->cells[at].column);
    }
    uint64_t area = (uint64_t)(sheet->cells[count - 1].row + 1) * (uint64_t)(right - left + 1);
    if (!bm_check_unpacked_size(input, area + sheet->texts.size))
        return false;
    bm_pool pool = {0};
    /* Any byte may be a quote to double, and any cell may need two more. */
    char *bytes =
        BM_NEW(input->run, &pool, char, area + 2 * (sheet->texts.size + count) + BM_INPUT_PADDING);
    if (!bytes)
        return false;
    bm_input_replace(input, pool, bytes, (size_t)(put_rows(bytes, sheet, left, right) - bytes));
    input->is_sheet = true;
    input->first_column = left;
    return bm_ok(input->run);
}
