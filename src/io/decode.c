/* Bytes to UTF-8. A byte-order mark settles the encoding, UTF-16 shows by its zero bytes, and
 * other text that is not UTF-8 has the encoding that the options name, or else
 * Windows-1252 if it looks Western. */
#include "io/input.h"

#include "core/number.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

enum {
    STEP = 1 << 20,
    MOST_ACCENTS_IN_A_ROW = 3,
    MOST_GROWTH = 3 /* bytes of UTF-8 for a byte of any other encoding */
};

typedef struct signature {
    const char *bytes;
    size_t size;
    const char *name;
} signature;

static const signature MARKS[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},     {"\xEF\xBB\xBF", 3, NULL},
};

static const signature CONTAINERS[] = {
    {"PK\3\4", 4, "a zip archive (.xlsx, .npz or .zip)"},
    {"\xFD\x37zXZ", 5, "xz data"},
    {"\x28\xB5\x2F\xFD", 4, "zstd data"},
    {"BZh91AY", 7, "bzip2 data"},
    {"\x1F\x8B", 2, "gzip data inside gzip data"},
    {"\x93NUMPY", 6, "a NumPy array"},
};

static const signature OLD_WORKBOOK = {"\xD0\xCF\x11\xE0", 4,
                                       "an Excel 97 workbook (.xls) or an encrypted one"};

static const signature *find_signature(bm_text text, const signature *known, size_t count) {
    for (size_t at = 0; at < count; at++)
        if (bm_text_size(text) >= known[at].size &&
            memcmp(text.start, known[at].bytes, known[at].size) == 0)
            return &known[at];
    return NULL;
}

static const char *unmarked_utf16(bm_text text) {
    const char *at = text.start;
    if (bm_text_size(text) < 4)
        return NULL;
    if (at[0] && !at[1] && at[2] && !at[3])
        return "UTF-16LE";
    return !at[0] && at[1] && !at[2] && at[3] ? "UTF-16BE" : NULL;
}

/* The bytes of the UTF-8 character at `start`, or 0 if there is none. */
static int character_size(const char *start) {
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)start;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return 0;
    int size = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x7FU >> size);
    for (int at = 1; at < size; at++) {
        if ((bytes[at] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[at] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= LEAST[size] && code <= 0x10FFFF && !surrogate ? size : 0;
}

static bool is_plain_ascii(const char *bytes, size_t size) {
    unsigned char seen = 0;
    for (size_t at = 0; at < size; at++)
        seen |= (unsigned char)(bytes[at] | (bytes[at] - 1));
    return seen < 0x80;
}

/* The first byte that is zero or not UTF-8; the end if there is none or the run has failed. */
static const char *first_fault(const bm_input *input) {
    const char *at = input->text.start;
    while (at < input->text.end && bm_poll(input->run, STEP)) {
        const char *stop = at + BM_MIN(input->text.end - at, STEP);
        if (is_plain_ascii(at, (size_t)(stop - at)))
            at = stop;
        for (; at < stop; at += character_size(at))
            if (*at == '\0' || character_size(at) == 0)
                return at;
    }
    return input->text.end;
}

/* Western text has its accented letters few at a time, and they do not spell UTF-8. */
static bool may_be_western(const bm_input *input) {
    int in_a_row = 0;
    for (const char *at = input->text.start; at < input->text.end && bm_poll(input->run, 1); at++) {
        in_a_row = (unsigned char)*at < 0x80 ? 0 : in_a_row + 1;
        if (in_a_row > MOST_ACCENTS_IN_A_ROW || character_size(at) > 1)
            return false;
    }
    return true;
}

/* On a fault the text ends there, so that its end is the place to report. */
static bool convert_with(bm_input *input, iconv_t converter) {
    bm_pool pool = {0};
    size_t left = bm_text_size(input->text);
    size_t room = MOST_GROWTH * left;
    char *bytes = bm_alloc(input->run, &pool, room + BM_INPUT_PADDING, 1);
    if (!bytes)
        return false;
    char *from = (char *)input->text.start;
    char *to = bytes;
    for (size_t taken = 1; left > 0 && taken > 0 && bm_poll(input->run, STEP); left -= taken) {
        size_t offered = BM_MIN(left, STEP);
        size_t unread = offered;
        iconv(converter, &from, &unread, &to, &room);
        taken = offered - unread;
    }
    if (left > 0)
        *to++ = '?';
    bm_input_replace(input, pool, bytes, (size_t)(to - bytes));
    return left == 0 || bm_input_fail(input, input->text.end,
                                      "the text is neither UTF-8 nor %s; save it as UTF-8, or name "
                                      "its code page with --encoding",
                                      input->encoding);
}

static bool convert(bm_input *input, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno == ENOMEM)
        return bm_fail(input->run, BIMATCH_MEMORY_LIMIT, "memory ran out while %s",
                       input->run->stage);
    if ((intptr_t)converter == -1)
        return bm_input_fail(input, NULL, "cannot convert from %s: %s", encoding,
                             errno == EINVAL ? "--encoding takes the names that iconv -l lists"
                                             : strerror(errno));
    input->encoding = encoding;
    bool converted = convert_with(input, converter);
    iconv_close(converter);
    return converted;
}

bool bm_input_decode(bm_input *input) {
    bm_text *text = &input->text;
    if (find_signature(*text, &OLD_WORKBOOK, 1))
        return bm_input_fail(input, NULL,
                             "this is %s; save it as CSV, or as .xlsx with no password",
                             OLD_WORKBOOK.name);
    const signature *container = find_signature(*text, CONTAINERS, BM_LENGTH(CONTAINERS));
    if (container)
        return bm_input_fail(input, NULL, "this is %s, not text", container->name);
    const signature *mark = find_signature(*text, MARKS, BM_LENGTH(MARKS));
    const char *encoding = mark ? mark->name : unmarked_utf16(*text);
    text->start += mark ? mark->size : 0;
    if (encoding && !convert(input, encoding))
        return false;
    const char *fault = first_fault(input);
    const char *named = mark || encoding ? NULL : input->run->options->reading[BM_READ_ENCODING];
    if (fault < text->end && named) {
        if (!convert(input, named))
            return false;
        fault = first_fault(input);
    }
    if (fault == text->end)
        return bm_ok(input->run);
    const char *zero = memchr(fault, 0, (size_t)(text->end - fault));
    if (zero)
        return bm_input_fail(input, zero, "a zero byte: this is not a text file");
    if (mark || !may_be_western(input))
        return bm_input_fail(input, fault,
                             "this line is not UTF-8; save the file as UTF-8, or name its code "
                             "page, such as --encoding windows-1251");
    return convert(input, "Windows-1252");
}
