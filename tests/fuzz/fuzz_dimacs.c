/* DIMACS assignment files. */
#include "support/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_reader((bytes){data, size}, "dimacs");
    return 0;
}
