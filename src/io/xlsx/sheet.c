#include "io/xlsx/sheet.h"

#include "io/xlsx/part.h"
#include "io/xlsx/workbook.h"

typedef enum cell_type {
    NUMBER,
    SHARED,
    ERROR,
    TRUTH,
    TEXT
} cell_type;

typedef struct sheet_part {
    bm_sheet *sheet;
    const bm_strings *shared;
    int64_t row;
    int64_t column;
    cell_type type;
    bool has_formula;
} sheet_part;

/* Negative unless the text is a number below `end`. */
static int64_t number_below(bm_text text, int64_t end) {
    int64_t number = 0;
    for (const char *at = text.start; at < text.end && number < end; at++)
        number = bm_is_digit(*at) ? number * 10 + (*at - '0') : end;
    return text.start < text.end && number < end ? number : -1;
}

static cell_type type_named(const char *name) {
    static const char *const NAMES[] = {"n", "s", "e", "b"};
    cell_type type = NUMBER;
    while (*name != '\0' && type < TEXT && strcmp(name, NAMES[type]) != 0)
        type++;
    return type;
}

static void fail_order(const sheet_part *part) {
    bm_input_record_failure(part->sheet->texts.input, BIMATCH_BAD_INPUT, NULL,
                            "the workbook is damaged: a cell is out of order or off the sheet");
}

/* A row or a cell without a reference follows the one before. */
static void open_row(sheet_part *part, const char *reference) {
    int64_t row =
        *reference ? number_below(bm_text_of(reference), BM_MAX_SHEET_ROWS + 1) - 1 : part->row + 1;
    if (row <= part->row || row >= BM_MAX_SHEET_ROWS)
        fail_order(part);
    part->row = row;
    part->column = -1;
}

static void open_cell(sheet_part *part, const char **attributes) {
    const char *reference = bm_xml_attribute(attributes, "r");
    int64_t number = *reference ? 0 : part->column + 2;
    for (; *reference >= 'A' && *reference <= 'Z' && number <= BM_MAX_SHEET_COLUMNS; reference++)
        number = number * 26 + (*reference - 'A' + 1);
    if (part->row < 0 || number - 1 <= part->column || number > BM_MAX_SHEET_COLUMNS)
        fail_order(part);
    part->column = number - 1;
    part->type = type_named(bm_xml_attribute(attributes, "t"));
    part->has_formula = false;
}

static void on_open(void *data, const char *name, const char **attributes) {
    sheet_part *part = data;
    if (strcmp(name, "c") == 0)
        open_cell(part, attributes);
    else if (strcmp(name, "row") == 0)
        open_row(part, bm_xml_attribute(attributes, "r"));
    else if (strcmp(name, "f") == 0)
        part->has_formula = true;
    else
        bm_strings_follow(&part->sheet->texts, name, true);
}

static bool fail_cell(const sheet_part *part, const char *cause, bm_text value) {
    return bm_input_fail(part->sheet->texts.input, NULL, "cell %s %s%s",
                         bm_cell_reference(part->row, part->column).text, cause,
                         bm_excerpt_of(value).text);
}

/* Turns what the cell stores into what it shows. */
static bool resolve(sheet_part *part) {
    bm_strings *texts = &part->sheet->texts;
    bm_text stored = bm_strings_at(texts, texts->count);
    if (part->type == ERROR)
        return fail_cell(part, "holds the error ", stored);
    if (stored.start == stored.end)
        return part->type == TEXT || !part->has_formula ||
               fail_cell(part,
                         "has a formula with no saved value; open the workbook in a spreadsheet "
                         "program and save it again",
                         stored);
    if (part->type == NUMBER && strspn(stored.start, "0123456789+-.eE") < bm_text_size(stored))
        part->type = TEXT;
    if (part->type == NUMBER || part->type == TEXT)
        return true;
    int64_t index = number_below(stored, part->type == TRUTH ? 2 : (int64_t)part->shared->count);
    if (index < 0)
        return fail_cell(part, "is damaged: it holds ", stored);
    texts->size -= bm_text_size(stored);
    bm_strings_append(texts, part->type == TRUTH ? bm_text_of(index ? "TRUE" : "FALSE")
                                                 : bm_strings_at(part->shared, (size_t)index));
    return bm_ok(texts->input->run);
}

static bool follows_last(const sheet_part *part) {
    const bm_sheet *sheet = part->sheet;
    if (sheet->texts.count == 0)
        return part->column >= 0;
    bm_sheet_cell last = sheet->cells[sheet->texts.count - 1];
    return part->column > (part->row == last.row ? last.column : -1);
}

static void close_cell(sheet_part *part) {
    bm_sheet *sheet = part->sheet;
    bm_strings *texts = &sheet->texts;
    if (!resolve(part) || bm_text_size(bm_strings_at(texts, texts->count)) == 0)
        return;
    if (!follows_last(part))
        fail_order(part);
    sheet->cells = bm_reserve(texts->input->run, texts->pool, sheet->cells, &sheet->capacity,
                              texts->count + 1, sizeof *sheet->cells);
    if (!sheet->cells)
        return;
    sheet->cells[texts->count] =
        (bm_sheet_cell){(int32_t)part->row, (int32_t)part->column, part->type == NUMBER};
    bm_strings_finish(texts);
}

static void on_close(void *data, const char *name) {
    sheet_part *part = data;
    if (strcmp(name, "c") == 0)
        close_cell(part);
    else
        bm_strings_follow(&part->sheet->texts, name, false);
}

static void on_text(void *data, bm_text text) {
    sheet_part *part = data;
    bm_strings_gather(&part->sheet->texts, text);
}

bool bm_read_sheet(bm_sheet *sheet, const char *part, const bm_strings *shared) {
    static const bm_xml_handlers HANDLERS = {on_open, on_close, on_text};
    sheet_part state = {.sheet = sheet, .shared = shared, .row = -1, .column = -1};
    return bm_read_part(sheet->texts.input, part, &HANDLERS, &state);
}
