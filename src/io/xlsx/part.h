/* One XML part of a workbook, streamed from its zip entry through zlib and expat. */
#ifndef BM_IO_XLSX_PART_H
#define BM_IO_XLSX_PART_H

#include "io/input.h"

/* Names come without their prefix. A handler stops the reading by failing the run, and all but
 * `open` may be NULL. */
typedef struct bm_xml_handlers {
    void (*open)(void *data, const char *name, const char **attributes);
    void (*close)(void *data, const char *name);
    void (*text)(void *data, bm_text text);
} bm_xml_handlers;

bool bm_read_part(const bm_input *input, const char *name, const bm_xml_handlers *handlers,
                  void *data);

/* "" if there is none. */
const char *bm_xml_attribute(const char **attributes, const char *name);

/* Fails if a part or a sheet's text of this size is out of all proportion to the workbook. */
bool bm_check_unpacked_size(const bm_input *input, uint64_t size);

#endif
