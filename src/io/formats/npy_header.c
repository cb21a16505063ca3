#include "io/formats/npy_header.h"

#include "io/formats/formats.h"

#include <inttypes.h>
#include <string.h>

enum {
    MAGIC_SIZE = sizeof BM_NPY_MAGIC - 1,
    LENGTH_OFFSET = MAGIC_SIZE + 2
};

bool bm_is_npy(bm_reader *reader) {
    return memcmp(reader->input.text.start, BM_NPY_MAGIC, MAGIC_SIZE) == 0;
}

static bool fail_header(const bm_reader *reader, const char *key) {
    return bm_input_fail(&reader->input, NULL, "the .npy header has no valid '%s'", key);
}

static bool find_dictionary(bm_reader *reader, bm_text *header) {
    bm_text file = reader->input.text;
    const unsigned char *bytes = (const unsigned char *)file.start;
    if (!bm_is_npy(reader))
        return bm_input_fail(&reader->input, NULL, "this does not begin as a .npy file does");
    int version = bytes[MAGIC_SIZE];
    size_t start = LENGTH_OFFSET + (version == 1 ? 2 : 4);
    size_t length = 0;
    for (size_t at = start; at > LENGTH_OFFSET; at--)
        length = length << 8 | bytes[at - 1];
    if (bm_text_size(file) >= start && (version < 1 || version > 3))
        return bm_input_fail(&reader->input, NULL, ".npy version %d is not known", version);
    if (start + length > bm_text_size(file))
        return bm_input_fail(&reader->input, NULL, "the .npy header is cut short");
    *header = (bm_text){file.start + start, file.start + start + length};
    return true;
}

/* Takes one of `symbols`, and the blanks around it, off the text. */
static bool take_symbol(bm_text *text, const char *symbols) {
    *text = bm_text_trimmed(*text);
    if (text->start == text->end || *text->start == '\0' || !strchr(symbols, *text->start))
        return false;
    *text = bm_text_trimmed((bm_text){text->start + 1, text->end});
    return true;
}

/* The text from the key's value to the end of the header; empty if there is no such key. */
static bm_text value_of(bm_text header, const char *key) {
    const char *found = memmem(header.start, bm_text_size(header), key, strlen(key));
    bm_text rest = {found ? found + strlen(key) : header.end, header.end};
    if (!take_symbol(&rest, "'\"") || !take_symbol(&rest, ":"))
        rest.start = rest.end;
    return rest;
}

static bool is_number_type(char kind, int64_t size) {
    bool wide = size == 2 || size == 4 || size == 8;
    if (kind == 'c')
        return size == 8 || size == 16 || size == 2 * sizeof(long double);
    if (kind == 'f')
        return wide || size == sizeof(long double);
    return kind == 'b' ? size == 1 : (kind == 'i' || kind == 'u') && (wide || size == 1);
}

static bool read_type(bm_reader *reader, bm_text text, bm_npy *array) {
    if (take_symbol(&text, "["))
        return bm_input_fail(&reader->input, NULL, "the array holds records, not numbers");
    if (!take_symbol(&text, "'\""))
        return fail_header(reader, "descr");
    array->swapped = *text.start == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '<' : '>');
    take_symbol(&text, "<>|=");
    array->kind = *text.start;
    bm_value size = {0};
    const char *end = bm_scan_number(&reader->scanner, text.start + 1, '.', &size);
    if (!end || end >= text.end || size.kind != BM_VALUE_INTEGER ||
        !is_number_type(array->kind, size.as.integer))
        return bm_input_fail(&reader->input, NULL,
                             "the array holds objects, text or dates, not numbers");
    array->size = (size_t)size.as.integer;
    return true;
}

static bool read_shape(bm_reader *reader, bm_text text, bm_npy *array, bool of_points) {
    int64_t dimensions = 0;
    if (!take_symbol(&text, "("))
        return fail_header(reader, "shape");
    for (; !take_symbol(&text, ")"); dimensions++) {
        bm_value length = {0};
        const char *end = bm_scan_number(&reader->scanner, text.start, '.', &length);
        if (!end || end >= text.end || length.kind != BM_VALUE_INTEGER || length.as.integer < 0)
            return fail_header(reader, "shape");
        array->shape[dimensions > 0] = length.as.integer;
        text.start = end;
        take_symbol(&text, "L"); /* as Python 2 wrote it */
        take_symbol(&text, ",");
    }
    if (dimensions == 1)
        array->shape[1] = 1;
    return dimensions == 2 || (dimensions == 1 && of_points) ||
           bm_input_fail(&reader->input, NULL,
                         "the array is %" PRId64 "-dimensional, but %s 2-dimensional", dimensions,
                         of_points ? "a set of points is 1- or" : "a matrix is");
}

static bool check_length(bm_reader *reader, const bm_npy *array) {
    size_t present = (size_t)(reader->input.text.end - array->cells);
    size_t needed = 0;
    if (__builtin_mul_overflow(array->shape[0], array->shape[1], &needed) ||
        __builtin_mul_overflow(needed, array->size, &needed))
        needed = SIZE_MAX;
    return needed == present || bm_input_fail(&reader->input, NULL,
                                              "%zu bytes of data are too %s for %" PRId64
                                              " x %" PRId64 " cells of %zu bytes",
                                              present, present < needed ? "few" : "many",
                                              array->shape[0], array->shape[1], array->size);
}

bool bm_read_npy_header(bm_reader *reader, bm_npy *array, bool of_points) {
    bm_text header;
    if (!find_dictionary(reader, &header))
        return false;
    bm_text order = value_of(header, "fortran_order");
    *array = (bm_npy){.by_columns = bm_text_begins(order, "true"), .cells = header.end};
    if (!array->by_columns && !bm_text_begins(order, "false"))
        return fail_header(reader, "fortran_order");
    return read_type(reader, value_of(header, "descr"), array) &&
           read_shape(reader, value_of(header, "shape"), array, of_points) &&
           check_length(reader, array);
}
