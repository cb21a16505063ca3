#include "io/xlsx/zip.h"

/* The sizes of the three kinds of record, and where their fields lie. */
enum {
    END_SIZE = 22,
    END_DIRECTORY = 16,
    LONGEST_COMMENT = 65535,
    ENTRY_SIZE = 46,
    ENTRY_FLAGS = 8,
    ENTRY_METHOD = 10,
    ENTRY_CHECKSUM = 16,
    ENTRY_PACKED = 20,
    ENTRY_UNPACKED = 24,
    ENTRY_LENGTHS = 28,
    ENTRY_HEADER = 42,
    HEADER_SIZE = 30,
    HEADER_LENGTHS = 26,
    DEFLATE = 8
};

static uint32_t load16(const char *at) {
    return (unsigned char)at[0] | (uint32_t)(unsigned char)at[1] << 8;
}

static uint32_t load32(const char *at) {
    return load16(at) | load16(at + 2) << 16;
}

static const char *record_at(bm_text file, size_t offset, size_t size, const char *signature) {
    bool fits = offset <= bm_text_size(file) && size <= bm_text_size(file) - offset;
    return fits && memcmp(file.start + offset, signature, 4) == 0 ? file.start + offset : NULL;
}

bool bm_is_zip(const bm_input *input) {
    return record_at(input->text, 0, 4, "PK\3\4") != NULL;
}

static bool fail_damaged(const bm_input *input) {
    return bm_input_fail(input, NULL, "the zip archive is damaged or cut short");
}

static const char *find_end(bm_text file) {
    size_t size = bm_text_size(file);
    for (size_t back = END_SIZE; back <= size && back <= END_SIZE + LONGEST_COMMENT; back++)
        if (record_at(file, size - back, END_SIZE, "PK\5\6"))
            return file.end - back;
    return NULL;
}

static bool check_32_bits(const bm_input *input, const char *field) {
    return load32(field) != UINT32_MAX ||
           bm_input_fail(input, NULL, "Zip64 archives are not read; save the sheet as CSV");
}

static bool read_entry(const bm_input *input, const char *record, bm_zip_entry *entry) {
    uint32_t method = load16(record + ENTRY_METHOD);
    if (load16(record + ENTRY_FLAGS) & 1 || (method != 0 && method != DEFLATE))
        return bm_input_fail(input, NULL, "the zip archive is encrypted, or packed in a rare way");
    if (!check_32_bits(input, record + ENTRY_PACKED) ||
        !check_32_bits(input, record + ENTRY_UNPACKED))
        return false;
    size_t offset = load32(record + ENTRY_HEADER);
    const char *header = record_at(input->text, offset, HEADER_SIZE, "PK\3\4");
    if (!header)
        return fail_damaged(input);
    offset += HEADER_SIZE + load16(header + HEADER_LENGTHS) + load16(header + HEADER_LENGTHS + 2);
    size_t packed = load32(record + ENTRY_PACKED);
    if (offset + packed > bm_text_size(input->text))
        return fail_damaged(input);
    const char *start = input->text.start + offset;
    *entry = (bm_zip_entry){.packed = {start, start + packed},
                            .deflated = method == DEFLATE,
                            .size = load32(record + ENTRY_UNPACKED),
                            .checksum = load32(record + ENTRY_CHECKSUM)};
    return true;
}

bool bm_zip_find(const bm_input *input, const char *name, bm_zip_entry *entry) {
    bm_text file = input->text;
    const char *end = find_end(file);
    if (!end)
        return fail_damaged(input);
    if (!check_32_bits(input, end + END_DIRECTORY))
        return false;
    size_t offset = load32(end + END_DIRECTORY);
    if (!record_at(file, offset, ENTRY_SIZE, "PK\1\2"))
        return fail_damaged(input);
    while (record_at(file, offset, ENTRY_SIZE, "PK\1\2") && bm_poll(input->run, ENTRY_SIZE)) {
        const char *record = file.start + offset;
        const char *lengths = record + ENTRY_LENGTHS;
        offset += ENTRY_SIZE + load16(lengths) + load16(lengths + 2) + load16(lengths + 4);
        if (offset > bm_text_size(file))
            return fail_damaged(input);
        bm_text found = {record + ENTRY_SIZE, record + ENTRY_SIZE + load16(lengths)};
        if (bm_text_equal(found, bm_text_of(name)))
            return read_entry(input, record, entry);
    }
    return false;
}
