#include "io/xlsx/part.h"

#include "core/limits.h"
#include "core/number.h"
#include "io/xlsx/zip.h"

#include <inttypes.h>

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *bm_xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(*attributes), name) == 0)
            return attributes[1];
    return "";
}

bool bm_check_unpacked_size(const bm_input *input, uint64_t size) {
    uint64_t bytes = bm_text_size(input->text);
    uint64_t most = BM_MIN(BM_WORKBOOK_FREE_BYTES + BM_MAX_WORKBOOK_GROWTH * bytes,
                           (uint64_t)BM_MAX_WORKBOOK_BYTES);
    return size <= most || bm_input_fail(input, NULL,
                                         "this unpacks to over %" PRIu64 " bytes, the limit for a "
                                         "workbook of %" PRIu64 "; save the sheet as CSV",
                                         most, bytes);
}

#if defined(BM_HAVE_ZLIB) && defined(BM_HAVE_EXPAT)
#define ZLIB_CONST
#include <expat.h>
#include <zlib.h>

enum {
    STEP = 1 << 20
};

typedef struct part {
    const bm_input *input;
    const char *name;
    const bm_xml_handlers *handlers;
    void *data;
    bm_zip_entry entry;
    XML_Parser parser;
    uint64_t size;
    uLong checksum;
    int depth;
    size_t unparsed; /* the bytes fed since the step in which expat last finished something */
} part;

static void on_open(void *data, const char *name, const char **attributes) {
    part *file = data;
    file->unparsed = 0;
    if (++file->depth > BM_MAX_XML_DEPTH) {
        bm_input_record_failure(file->input, BIMATCH_BAD_INPUT, NULL,
                                "the workbook's XML is nested more than %d deep", BM_MAX_XML_DEPTH);
        XML_StopParser(file->parser, XML_FALSE);
    }
    if (bm_ok(file->input->run))
        file->handlers->open(file->data, local_name(name), attributes);
}

static void on_close(void *data, const char *name) {
    part *file = data;
    file->depth--;
    if (bm_ok(file->input->run) && file->handlers->close)
        file->handlers->close(file->data, local_name(name));
}

static void on_text(void *data, const char *text, int size) {
    part *file = data;
    file->unparsed = 0;
    if (bm_ok(file->input->run) && file->handlers->text)
        file->handlers->text(file->data, (bm_text){text, text + size});
}

static bool fail_damaged(const part *file, const char *cause) {
    return bm_input_fail(file->input, NULL, "the workbook is damaged in %s: %s",
                         bm_excerpt_of(bm_text_of(file->name)).text, cause);
}

static bool fail_for_memory(bm_run *run) {
    return bm_fail(run, BIMATCH_MEMORY_LIMIT, "memory ran out while %s", run->stage);
}

/* Workbooks have none, and its entities could get around the limit on size. */
static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    part *file = data;
    fail_damaged(file, "it declares a document type");
    XML_StopParser(file->parser, XML_FALSE);
}

static bool feed(part *file, const char *bytes, size_t size, bool is_last) {
    file->size += size;
    file->checksum = crc32(file->checksum, (const Bytef *)bytes, (uInt)size);
    if (file->size > file->entry.size || (is_last && file->checksum != file->entry.checksum))
        return fail_damaged(file, "its size or checksum is wrong");
    /* expat may put off a long tag until twice as much has come. */
    if (file->unparsed > (size_t)2 * BM_MAX_XML_TAG_MEGABYTES << 20)
        return bm_input_fail(file->input, NULL, "the workbook's XML has a tag of over %d MiB",
                             BM_MAX_XML_TAG_MEGABYTES);
    file->unparsed += size;
    if (XML_Parse(file->parser, bytes, (int)size, is_last) != XML_STATUS_ERROR)
        return bm_check_in(file->input->run);
    enum XML_Error fault = XML_GetErrorCode(file->parser);
    return fault == XML_ERROR_NO_MEMORY ? fail_for_memory(file->input->run)
                                        : fail_damaged(file, XML_ErrorString(fault));
}

static void feed_stored(part *file) {
    bm_text rest = file->entry.packed;
    for (bool more = true; more;) {
        size_t size = BM_MIN(bm_text_size(rest), (size_t)STEP);
        more = size < bm_text_size(rest);
        more &= feed(file, rest.start, size, !more);
        rest.start += size;
    }
}

static void feed_deflated(part *file) {
    bm_run *run = file->input->run;
    bm_pool pool = {0};
    char *bytes = BM_NEW(run, &pool, char, STEP);
    z_stream stream = {.next_in = (const Bytef *)file->entry.packed.start,
                       .avail_in = (uInt)bm_text_size(file->entry.packed)};
    int outcome = inflateInit2(&stream, -MAX_WBITS);
    while (outcome == Z_OK && bm_ok(run)) {
        stream.next_out = (Bytef *)bytes;
        stream.avail_out = STEP;
        outcome = inflate(&stream, Z_NO_FLUSH);
        if (outcome == Z_OK || outcome == Z_STREAM_END)
            feed(file, bytes, STEP - stream.avail_out, outcome == Z_STREAM_END);
    }
    if (outcome == Z_MEM_ERROR)
        fail_for_memory(run);
    else if (outcome != Z_STREAM_END)
        fail_damaged(file, "it cannot be unpacked");
    inflateEnd(&stream);
    bm_pool_release(run, &pool);
}

bool bm_read_part(const bm_input *input, const char *name, const bm_xml_handlers *handlers,
                  void *data) {
    part file = {.input = input, .name = name, .handlers = handlers, .data = data};
    if (!bm_zip_find(input, name, &file.entry))
        return fail_damaged(&file, "it is missing");
    if (!bm_check_unpacked_size(input, file.entry.size))
        return false;
    file.parser = XML_ParserCreate(NULL);
    if (!file.parser)
        return fail_for_memory(input->run);
    XML_SetUserData(file.parser, &file);
    XML_SetElementHandler(file.parser, on_open, on_close);
    XML_SetCharacterDataHandler(file.parser, on_text);
    XML_SetStartDoctypeDeclHandler(file.parser, on_doctype);
    if (file.entry.deflated)
        feed_deflated(&file);
    else
        feed_stored(&file);
    XML_ParserFree(file.parser);
    return bm_ok(input->run);
}
#else
bool bm_read_part(const bm_input *input, const char *name, const bm_xml_handlers *handlers,
                  void *data) {
    (void)name, (void)handlers, (void)data;
    return bm_input_fail(input, NULL,
                         "this is an .xlsx workbook, and bimatch was built without expat or zlib; "
                         "save the sheet as CSV, or install their headers (Debian: libexpat1-dev "
                         "zlib1g-dev) and build bimatch again (with pip: --force-reinstall "
                         "--no-cache-dir)");
}
#endif
