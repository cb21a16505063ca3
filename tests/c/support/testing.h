/* cmocka with the headers it needs first, and seeded random numbers. */
#ifndef TESTS_SUPPORT_TESTING_H
#define TESTS_SUPPORT_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* The sanitizers make a test five to ten times slower, so the longest do a share of the work there.
 */
#ifdef __SANITIZE_ADDRESS__
#define SHARE_OF(amount) ((amount) / 4)
#else
#define SHARE_OF(amount) (amount)
#endif

/* SplitMix64: the state is the seed. */
static inline uint64_t random_word(uint64_t *state) {
    uint64_t mixed = *state += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
    return mixed ^ mixed >> 31;
}

static inline int64_t random_below(uint64_t *state, int64_t bound) {
    return (int64_t)(random_word(state) % (uint64_t)bound);
}

static inline double random_unit(uint64_t *state) {
    return (double)(random_word(state) >> 11) * 0x1p-53;
}

#endif
