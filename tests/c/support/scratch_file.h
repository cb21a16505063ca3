/* A file for a group of tests to write to: pass these two to cmocka_run_group_tests. */
#ifndef TESTS_SUPPORT_SCRATCH_FILE_H
#define TESTS_SUPPORT_SCRATCH_FILE_H

#include <stdlib.h>
#include <unistd.h>

static char path[] = "scratch-XXXXXX";

static inline int make_file(void **state) {
    (void)state;
    return close(mkstemp(path));
}

static inline int remove_file(void **state) {
    (void)state;
    return unlink(path);
}

#endif
