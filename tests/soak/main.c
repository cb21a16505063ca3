/* Usage: soak GRAPHS [FIRST_SEED]
 *
 * Runs the trial of each seed in a child process, so that a crash, a hang or a sanitizer's report
 * is also put down to its seed, and the run goes on. Ctrl-C ends it early, with the figures so far.
 */
#include "trial.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SECONDS_THAT_MEAN_A_HANG = 120,
    MOST_FAILURES = 100
};

/* Shared with the child. */
typedef struct progress {
    uint64_t seed, end;
    volatile sig_atomic_t is_stopped;
    int64_t failures;
    tally counts;
} progress;

static progress *shared;

static void stop(int number) {
    (void)number;
    shared->is_stopped = true;
}

static bool goes_on(const progress *run) {
    return !run->is_stopped && run->seed < run->end && run->failures < MOST_FAILURES;
}

static void count_failure(progress *run) {
    printf("  repeat it with: make soak GRAPHS=1 SEED=%" PRIu64 "\n", run->seed);
    run->failures++;
}

static void run_trials(progress *run) {
    for (; goes_on(run); run->seed++) {
        alarm(SECONDS_THAT_MEAN_A_HANG);
        if (!trial_passes(run->seed, &run->counts))
            count_failure(run);
    }
}

static void report_death(progress *run, int status) {
    if (WIFEXITED(status) && !goes_on(run)) {
        printf("the trials ended badly, as after a leak\n");
        run->failures++;
        return;
    }
    bool hung = WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM;
    printf("seed %" PRIu64 ": %s\n", run->seed, hung ? "hung" : "crashed");
    count_failure(run);
    run->seed++;
}

static void print_tally(const tally *counts) {
    int64_t solves = 0;
    printf("graphs: %" PRId64 " tiny, %" PRId64 " medium, %" PRId64 " large; %" PRId64
           " with capacities\n",
           counts->graphs[BAND_TINY], counts->graphs[BAND_MEDIUM], counts->graphs[BAND_LARGE],
           counts->with_capacities);
    for (route way = 0; way < ROUTE_COUNT; way++) {
        printf("%10" PRId64 " %s\n", counts->solves[way], route_name(way));
        solves += counts->solves[way];
    }
    printf("%10" PRId64 " certificates accepted; %" PRId64 " of no matching, %" PRId64
           " after an auction\n",
           solves, counts->infeasible, counts->auctions);
    printf("largest relative gap for each pair: %.2g\n", counts->worst_gap);
}

static bool read_count(const char *text, uint64_t *count) {
    char *end = NULL;
    *count = strtoull(text, &end, 10);
    return end != text && *end == '\0' && *count <= INT64_MAX;
}

int main(int count, char **arguments) {
    uint64_t graphs = 0;
    uint64_t first = 0;
    if (count < 2 || count > 3 || !read_count(arguments[1], &graphs) ||
        (count == 3 && !read_count(arguments[2], &first))) {
        (void)fputs("usage: soak GRAPHS [FIRST_SEED]\n", stderr);
        return 2;
    }
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    progress *run =
        mmap(NULL, sizeof *run, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (run == MAP_FAILED) {
        perror("soak");
        return 2;
    }
    *run = (progress){.seed = first, .end = first + graphs};
    shared = run;
    (void)sigaction(SIGINT, &(struct sigaction){.sa_handler = stop, .sa_flags = SA_RESTART}, NULL);
    while (goes_on(run)) {
        int status = 0;
        pid_t child = fork();
        if (child == 0) {
            run_trials(run);
            return 0;
        }
        if (child < 0 || waitpid(child, &status, 0) < 0) {
            perror("soak");
            return 2;
        }
        if (status != 0)
            report_death(run, status);
    }
    print_tally(&run->counts);
    printf("%" PRIu64 " graphs, %" PRId64 " failures\n", run->seed - first, run->failures);
    return run->failures > 0;
}
