/* The XML parts of a workbook, packed into a sound zip archive so that they pass its checksums. */
#include "support/harness.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    PARTS = 4,
    ROOM_FOR_RECORDS = 1024
};

static const char *const NAMES[PARTS] = {"xl/sheet.xml", "xl/strings.xml", "xl/workbook.xml",
                                         "xl/_rels/workbook.xml.rels"};

static uint8_t *put_bytes(uint8_t *to, const void *from, size_t size) {
    return (uint8_t *)memcpy(to, from, size) + size;
}

static uint8_t *put_word(uint8_t *to, size_t word) {
    for (int at = 0; at < 4; at++)
        *to++ = (uint8_t)(word >> 8 * at);
    return to;
}

/* What a part's header and its entry in the directory share. The fields left out stay zero. */
static uint8_t *put_facts(uint8_t *to, const char *name, bytes part) {
    to = put_word(to + 10, crc32(0, part.start, (uInt)part.size));
    return put_word(put_word(put_word(to, part.size), part.size), strlen(name));
}

static bytes pack(bytes input, uint8_t *archive) {
    bytes parts[PARTS];
    size_t offsets[PARTS];
    uint8_t *to = archive;
    for (int at = 0; at < PARTS; at++) {
        parts[at] = take_part(&input);
        offsets[at] = (size_t)(to - archive);
        to = put_facts(put_bytes(to, "PK\3\4", 4), NAMES[at], parts[at]);
        to = put_bytes(to, NAMES[at], strlen(NAMES[at]));
        to = put_bytes(to, parts[at].start, parts[at].size);
    }
    size_t directory = (size_t)(to - archive);
    for (int at = 0; at < PARTS; at++) {
        to = put_facts(put_bytes(to, "PK\1\2", 4) + 2, NAMES[at], parts[at]);
        to = put_bytes(put_word(to + 10, offsets[at]), NAMES[at], strlen(NAMES[at]));
    }
    to = put_word(put_bytes(to, "PK\5\6", 4) + 12, directory) + 2;
    return (bytes){archive, (size_t)(to - archive)};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bytes input = {data, size};
    bimatch_options *options = take_options(&input, "auto");
    uint8_t *archive = calloc(size + ROOM_FOR_RECORDS, 1);
    bimatch_graph *graph = archive ? read_graph(pack(input, archive), options) : NULL;
    exercise(graph, options);
    bimatch_graph_free(graph);
    bimatch_options_free(options);
    free(archive);
    return 0;
}
