#include "io/xlsx/string_list.h"

#include "io/xlsx/part.h"

void bm_strings_append(bm_strings *strings, bm_text text) {
    size_t size = strings->size + bm_text_size(text);
    if (!bm_check_unpacked_size(strings->input, size))
        return;
    strings->bytes = bm_reserve(strings->input->run, strings->pool, strings->bytes,
                                &strings->capacity, size + 1, 1);
    if (!strings->bytes)
        return;
    memcpy(strings->bytes + strings->size, text.start, bm_text_size(text));
    strings->bytes[size] = '\0';
    strings->size = size;
}

void bm_strings_finish(bm_strings *strings) {
    strings->ends = bm_reserve(strings->input->run, strings->pool, strings->ends,
                               &strings->ends_capacity, strings->count + 1, sizeof *strings->ends);
    if (strings->ends)
        strings->ends[strings->count++] = strings->size;
}

bm_text bm_strings_at(const bm_strings *strings, size_t index) {
    if (!strings->bytes)
        return bm_text_of("");
    return (bm_text){strings->bytes + (index > 0 ? strings->ends[index - 1] : 0),
                     strings->bytes +
                         (index < strings->count ? strings->ends[index] : strings->size)};
}

void bm_strings_follow(bm_strings *strings, const char *element, bool opens) {
    if (strcmp(element, "t") == 0 || strcmp(element, "v") == 0)
        strings->in_text = opens;
    else if (strcmp(element, "rPh") == 0)
        strings->in_reading_aid = opens;
}

void bm_strings_gather(bm_strings *strings, bm_text text) {
    if (strings->in_text && !strings->in_reading_aid)
        bm_strings_append(strings, text);
}

static void on_open(void *data, const char *name, const char **attributes) {
    (void)attributes;
    bm_strings_follow(data, name, true);
}

static void on_close(void *data, const char *name) {
    bm_strings_follow(data, name, false);
    if (strcmp(name, "si") == 0)
        bm_strings_finish(data);
}

static void on_text(void *data, bm_text text) {
    bm_strings_gather(data, text);
}

bool bm_read_shared_strings(bm_strings *strings, const char *part) {
    static const bm_xml_handlers HANDLERS = {on_open, on_close, on_text};
    return bm_read_part(strings->input, part, &HANDLERS, strings);
}
