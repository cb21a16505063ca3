/* Preloaded into the command: a clock that gains a second each time it is read, and raises SIGINT
 * at the reading that INTERRUPT_AT names. Ctrl-C then arrives at a point that repeats exactly. */
#include <signal.h>
#include <stdlib.h>
#include <time.h>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved
int clock_gettime(clockid_t clock, struct timespec *time) {
    static long readings;
    const char *chosen = getenv("INTERRUPT_AT");
    (void)clock;
    *time = (struct timespec){.tv_sec = ++readings};
    return chosen && readings == strtol(chosen, NULL, 10) ? raise(SIGINT) : 0;
}
