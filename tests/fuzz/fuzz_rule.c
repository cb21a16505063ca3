/* Rules: parsed, compiled and solved. */
#include "support/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_reader((bytes){data, size}, "rule");
    return 0;
}
