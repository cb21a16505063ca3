#include "io/xlsx/workbook.h"

#include "io/xlsx/part.h"
#include "io/xlsx/sheet.h"
#include "io/xlsx/zip.h"

#include <inttypes.h>
#include <stdio.h>

#define WORKBOOK_PART "xl/workbook.xml"

typedef struct workbook {
    bm_reader *reader;
    const char *wanted; /* NULL: the first visible sheet */
    int64_t sheets;
    char names[200]; /* as many as fit a message */
    bm_excerpt name; /* these three of the chosen sheet */
    const char *id;
    const char *sheet_part;
    const char *strings_part;
} workbook;

bm_excerpt bm_cell_reference(int64_t row, int64_t column) {
    char letters[16] = {0};
    char *first = letters + sizeof letters - 1;
    for (int64_t rest = column + 1; rest > 0; rest = (rest - 1) / 26)
        *--first = (char)('A' + (rest - 1) % 26);
    bm_excerpt reference;
    (void)snprintf(reference.text, sizeof reference.text, "%s%" PRId64, first, row + 1);
    return reference;
}

/* NULL on failure. */
static const char *joined(bm_reader *reader, const char *start, const char *end) {
    size_t size = strlen(start) + strlen(end) + 1;
    char *text = BM_NEW(reader->run, &reader->scratch, char, size);
    if (text)
        (void)snprintf(text, size, "%s%s", start, end);
    return text;
}

static void note_name(workbook *book, bm_text name) {
    size_t used = strlen(book->names);
    bm_excerpt excerpt = bm_excerpt_of(name);
    if (used + strlen(excerpt.text) + sizeof ", \"\"" <= sizeof book->names)
        (void)snprintf(book->names + used, sizeof book->names - used, "%s\"%s\"", used ? ", " : "",
                       excerpt.text);
}

/* A name wins over a number, as a sheet may be called 2. */
static void on_sheet(void *data, const char *element, const char **attributes) {
    workbook *book = data;
    if (strcmp(element, "sheet") != 0)
        return;
    bm_text name = bm_text_trimmed(bm_text_of(bm_xml_attribute(attributes, "name")));
    const char *state = bm_xml_attribute(attributes, "state");
    char number[BIMATCH_TEXT_SIZE];
    bm_number_text(bm_integer(++book->sheets), number);
    note_name(book, name);
    bool named = book->wanted && bm_text_equal(bm_text_trimmed(bm_text_of(book->wanted)), name);
    bool fits = book->wanted ? strcmp(book->wanted, number) == 0
                             : *state == '\0' || strcmp(state, "visible") == 0;
    if (named || (fits && !book->id)) {
        book->name = bm_excerpt_of(name);
        book->id = joined(book->reader, bm_xml_attribute(attributes, "id"), "");
    }
}

static void on_relationship(void *data, const char *element, const char **attributes) {
    workbook *book = data;
    const char *target = bm_xml_attribute(attributes, "Target");
    const char *type = strrchr(bm_xml_attribute(attributes, "Type"), '/');
    bool is_sheet = strcmp(bm_xml_attribute(attributes, "Id"), book->id) == 0;
    bool is_strings = type && strcmp(type, "/sharedStrings") == 0;
    if (strcmp(element, "Relationship") != 0 || (!is_sheet && !is_strings))
        return;
    *(is_sheet ? &book->sheet_part : &book->strings_part) =
        *target == '/' ? joined(book->reader, "", target + 1) : joined(book->reader, "xl/", target);
}

static bool check_kind(const bm_input *input) {
    bm_zip_entry entry;
    if (bm_zip_find(input, WORKBOOK_PART, &entry))
        return true;
    if (bm_zip_find(input, "content.xml", &entry))
        return bm_input_fail(input, NULL,
                             "this is an OpenDocument file (.ods); save it as .xlsx or CSV");
    if (bm_zip_find(input, "xl/workbook.bin", &entry))
        return bm_input_fail(input, NULL,
                             "this is a binary workbook (.xlsb); save it as .xlsx or CSV");
    return bm_input_fail(input, NULL,
                         "this is a zip archive (.npz or .zip) and no .xlsx workbook; unpack it");
}

static bool find_sheet(workbook *book, bm_reading_option option) {
    static const bm_xml_handlers SHEETS = {.open = on_sheet};
    static const bm_xml_handlers RELATIONSHIPS = {.open = on_relationship};
    const bm_input *input = &book->reader->input;
    if (!check_kind(input) || !bm_read_part(input, WORKBOOK_PART, &SHEETS, book))
        return false;
    if (!book->id)
        return bm_input_fail(input, NULL,
                             "there is no sheet \"%s\"; give --%s a number up to %" PRId64
                             " or a name: %s",
                             bm_excerpt_of(bm_text_of(book->wanted ? book->wanted : "")).text,
                             bm_reading_name(option), book->sheets, book->names);
    return bm_read_part(input, "xl/_rels/workbook.xml.rels", &RELATIONSHIPS, book) &&
           (book->sheet_part ||
            bm_input_fail(input, NULL, "the workbook is damaged: the sheet has no part"));
}

/* From here on, messages name the sheet beside the file. */
static bool name_sheet(const workbook *book, bm_reading_option option) {
    bm_reader *reader = book->reader;
    bm_excerpt name = book->name;
    char suffix[sizeof name.text + sizeof "[]"];
    (void)snprintf(suffix, sizeof suffix, "[%s]", name.text);
    const char *place = joined(reader, reader->input.name, suffix);
    if (place)
        reader->input.name = place;
    if (book->sheets > 1 && !book->wanted)
        reader->sheet_flag = bm_reading_name(option);
    bm_describe(reader, "sheet \"%s\"", name.text);
    if (book->sheets > 1)
        bm_describe(reader, " of %" PRId64, book->sheets);
    bm_describe(reader, ", ");
    return place != NULL;
}

static bool read_cells(const workbook *book) {
    bm_input *input = &book->reader->input;
    bm_pool pool = {0};
    bm_strings shared = {.input = input, .pool = &pool};
    bm_sheet sheet = {.texts = shared};
    bool read = (!book->strings_part || bm_read_shared_strings(&shared, book->strings_part)) &&
                bm_read_sheet(&sheet, book->sheet_part, &shared) && bm_sheet_to_text(&sheet, input);
    bm_pool_release(input->run, &pool);
    return read;
}

bool bm_open_text(bm_reader *reader, bm_reading_option option) {
    workbook book = {.reader = reader, .wanted = reader->run->options->reading[option]};
    if (bm_is_zip(&reader->input))
        return find_sheet(&book, option) && name_sheet(&book, option) && read_cells(&book);
    return bm_input_decode(&reader->input) &&
           (!book.wanted ||
            bm_input_fail(&reader->input, NULL, "--%s is for .xlsx workbooks, and this is not one",
                          bm_reading_name(option)));
}
