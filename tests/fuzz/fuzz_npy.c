/* NumPy arrays. */
#include "support/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_reader((bytes){data, size}, "npy");
    return 0;
}
