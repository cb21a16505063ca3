/* Stands in for libFuzzer: runs a target once on each file that is named. */
#include "harness.h"

#include <stdio.h>

enum {
    LARGEST_INPUT = 1 << 16
};

int main(int count, char **arguments) {
    static uint8_t input[LARGEST_INPUT];
    for (int at = 1; at < count; at++) {
        (void)fprintf(stderr, "%s\n", arguments[at]);
        FILE *file = fopen(arguments[at], "rb");
        size_t size = file ? fread(input, 1, sizeof input, file) : 0;
        require(file && feof(file) && fclose(file) == 0, "the input can be read whole", NULL);
        LLVMFuzzerTestOneInput(input, size);
    }
    return count > 1 ? 0 : 1;
}
