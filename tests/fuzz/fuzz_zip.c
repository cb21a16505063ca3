/* Whole .xlsx and gzip files, for the containers around the content. */
#include "support/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_reader((bytes){data, size}, "auto");
    return 0;
}
