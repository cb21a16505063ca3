/* The directory of a zip archive that lies in memory. */
#ifndef BM_IO_XLSX_ZIP_H
#define BM_IO_XLSX_ZIP_H

#include "io/input.h"

typedef struct bm_zip_entry {
    bm_text packed;
    bool deflated; /* or else stored */
    uint32_t size;
    uint32_t checksum;
} bm_zip_entry;

bool bm_is_zip(const bm_input *input);

/* False if there is no such entry, and if the archive is damaged, which fails the run. */
bool bm_zip_find(const bm_input *input, const char *name, bm_zip_entry *entry);

#endif
