/* Each job is run again for each occasion on which something can go wrong. It must then give the
 * status for that fault or the right answer, and leave nothing behind. */
#include "core/number.h"
#include "faults/job.h"
#include "support/testing.h"

#include <dirent.h>
#include <iconv.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SHIFTS                                                                                     \
    "worker,shift,cost\nAna,early,3\nBen,early,1\nCy,early,2\nCy,late,5\nCy,night,4\nDi,late,7\n"
#define CROWDED "worker,shift,cost\nAna,early,3\nBen,early,1\nCy,late,5\nCy,night,4\n"
#define BAND "rows = 200; columns = 190; edge = abs(x - y) <= 2; weight = (3 * x + y % 4) % 5"
#define RESIDUES "bits = 12\nrows = 2**bits\ncolumns = rows - 9\nweight = (x % 3) * (y % 5)\n"
#define FEW_NODES "rows = 8; columns = 7; edge = x != y; weight = (x ^ y) & 3"

static const job ENGINES[] = {
    {"small, on the stack", FROM_MATRIX, .rows = 9, .columns = 9},
    {"small", FROM_MATRIX, .rows = 70, .columns = 80},
    {"small, tall", FROM_MATRIX, .rows = 400, .columns = 20},
    {"searches", FROM_MATRIX, .rows = 50, .columns = 40, .options = {"method", "kuhn-munkres"}},
    {"searches, 128 bits", FROM_INTEGERS, .rows = 30, .columns = 30},
    {"searches, two parts", FROM_MASKED, .rows = 40, .columns = 40},
    {"searches, size K", FROM_MATRIX, .rows = 40, .columns = 40, .options = {"size", "25"}},
    {"searches, a shortage", FROM_MASKED, .rows = 40, .columns = 40, .options = {"size", "full"},
     .is_infeasible = true},
    {"market", FROM_MATRIX, .rows = 300, .columns = 300, .counter = "samples"},
    {"market, tall", FROM_MATRIX, .rows = 310, .columns = 300, .counter = "samples"},
    {"market, two parts", FROM_MASKED, .rows = 90, .columns = 90,
     .options = {"method", "cost-scaling"}, .counter = "bids"},
    {"market, a shortage", FROM_MASKED, .rows = 90, .columns = 90,
     .options = {"method", "cost-scaling", "size", "full"}, .is_infeasible = true},
    {"market, size K", FROM_MATRIX, .rows = 100, .columns = 100,
     .options = {"method", "cost-scaling", "size", "95"}, .counter = "bids"},
    {"market, a threshold", FROM_MATRIX, .rows = 90, .columns = 90,
     .options = {"method", "cost-scaling", "size", "any", "threshold", "1500"}, .counter = "bids"},
    {"twins", FROM_MATRIX, .rows = 70, .columns = 2000, .copies = 40, .counter = "groups"},
    {"sparse searches", FROM_UNSORTED_ROWS, .rows = 70, .columns = 60},
    {"sparse, size K", FROM_EDGES, .rows = 60, .columns = 60, .options = {"size", "40"}},
    {"sparse, a matrix", FROM_INTEGERS, .rows = 30, .columns = 25, .options = {"engine", "sparse"}},
    {"dense, edges", FROM_EDGES, .rows = 70, .columns = 60, .options = {"engine", "dense"}},
    {"scaling", FROM_EDGES, .rows = 420, .columns = 420, .counter = "bids"},
    {"scaling, after a trial", FROM_EDGES, .rows = 400, .columns = 432, .options = {"size", "full"},
     .counter = "bids"},
    {"scaling, a threshold", FROM_EDGES, .rows = 420, .columns = 420,
     .options = {"size", "any", "threshold", "40000"}},
    {"scaling, two parts", FROM_MASKED, .rows = 40, .columns = 40,
     .options = {"engine", "sparse", "method", "cost-scaling"}, .counter = "bids"},
    {"capacities, a matrix", FROM_MATRIX, .rows = 60, .columns = 25, .capacity = 2},
    {"capacities, integers", FROM_INTEGERS, .rows = 30, .columns = 12, .capacity = 3},
    {"capacities, edges", FROM_EDGES, .rows = 60, .columns = 24, .capacity = 2,
     .options = {"size", "30"}},
    {"capacities, a shortage", FROM_MASKED, .rows = 40, .columns = 16, .capacity = 2,
     .options = {"size", "full"}, .is_infeasible = true},
    {"symbolic, reals", FROM_MASKED, .rows = 8, .columns = 8, .options = {"engine", "symbolic"}},
    {"symbolic, integers", FROM_FILE, .text = SHIFTS, .options = {"engine", "symbolic"}},
    {"classes, listed", FROM_FILE, .text = SHIFTS, .options = {"engine", "classes"}},
    {"rule, symbolic", FROM_RULE, .text = BAND, .options = {"engine", "symbolic"}},
    {"rule, classes", FROM_RULE, .text = RESIDUES, .options = {"set", "bits=10"}},
    {"rule, auto", FROM_RULE, .text = BAND},
    {"rule, listed", FROM_RULE, .text = BAND, .options = {"engine", "sparse"}},
    {"rule, a shortage", FROM_RULE, .text = "rows = 100; columns = 100; edge = y < x; weight = 1",
     .options = {"size", "full"}, .is_infeasible = true},
    {"rule, tables", FROM_RULE,
     .text =
         "rows = 70; columns = 70; t = [[1, 2], [4, 3]]; weight = t[x % 2][y // 35] + popcount(x)"},
    {"points in a tree", FROM_POINTS, .rows = 300, .columns = 310, .dimensions = 2,
     .counter = "bids"},
    {"points", FROM_POINTS, .rows = 90, .columns = 80, .dimensions = 9},
    {"callback", FROM_CALLBACK, .rows = 90, .columns = 100, .counter = "bids"},
    {"callback, size K", FROM_CALLBACK, .rows = 50, .columns = 40, .options = {"size", "30"}},
};

static const job READERS[] = {
    {"edge list", FROM_FILE, .text = SHIFTS, .options = {"fields", "worker,shift,cost"}},
    {"matrix", FROM_FILE, .text = "1 2.5 3\n4 5 7\n9 8 2\n"},
    {"labelled matrix", FROM_FILE, .text = ";a;\"b \"\"c\"\"\"\nx;1,5;\ny;2;1.000,25\n"},
    {"Windows-1252", FROM_FILE, .text = "row,column,weight\nZo\xEB,a,1\nRen\xE9,b,2\n"},
    {"a named encoding", FROM_FILE, .text = "row,column,weight\n\xC1\xC2,a,1\n\xD7,b,2\n",
     .options = {"encoding", "KOI8-R"}},
    {"UTF-16", FROM_FILE, .path = TEST_DATA "/utf-16.csv"},
    {"Matrix Market", FROM_FILE,
     .text = "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 -1.5\n3 1 2\n3 3 4\n",
     .options = {"weights", "log-abs"}},
    {"Matrix Market array", FROM_FILE,
     .text = "%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n5\n"},
    {"DIMACS", FROM_FILE, .text = "p asn 4 3\nn 1\nn 3\na 1 2 5\na 3 4 1\na 1 4 2\n"},
    {"OR-Library", FROM_FILE, .text = "3\n1 2 3 4\n5 7 9 8 2\n",
     .options = {"format", "orlib-dense"}},
    {"OR-Library, sparse", FROM_FILE, .text = "2\n1 1 5\n2 2 1\n1 2 2\n"},
    {"NumPy", FROM_FILE, .path = TEST_DATA "/big-endian.npy"},
    {"gzip", FROM_FILE, .path = TEST_DATA "/two-members.csv.gz"},
    {"workbook", FROM_FILE, .path = TEST_DATA "/shifts.xlsx"},
    {"rule", FROM_FILE, .text = RESIDUES, .options = {"set", "bits=7"}},
    {"capacities", FROM_FILE, .text = SHIFTS,
     .capacities = "shift,seats\nearly,2\nlate,1\nnight,0\n"},
};

/* Each of these writes each output. */
static const job WRITERS[] = {
    {"labels", FROM_FILE, .text = CROWDED, .options = {"separator", "comma"}},
    {"reals", FROM_MATRIX, .rows = 6, .columns = 5},
    {"capacities", FROM_FILE, .text = SHIFTS, .capacity = 2},
    {"diagrams", FROM_RULE, .text = FEW_NODES, .options = {"engine", "symbolic"}},
    {"classes", FROM_FILE, .text = FEW_NODES, .options = {"engine", "classes"}},
    {"points", FROM_POINTS, .rows = 4, .columns = 5, .dimensions = 2},
    {"callback", FROM_CALLBACK, .rows = 5, .columns = 4},
};

static const char *const OUTPUTS[] = {"csv",        "json",         "html",          "certificate",
                                      "reloaded",   "pairs",        "weights",       "unmatched",
                                      "draw edges", "draw weights", "draw matching", "draw graph"};

static const char OLD_OUTPUT[] = "an earlier answer";
static char folder[] = "faults-XXXXXX";

typedef struct sweep {
    fault kind;
    bimatch_status status; /* BIMATCH_OK if the library must get by */
    bool may_get_by;
    int64_t most_runs; /* for each job; beyond it, the occasions are sampled evenly */
    int64_t runs, refusals;
    char messages[4096]; /* the different ones */
} sweep;

static uint64_t hash_of_text(const char *text) {
    uint64_t hash = 0;
    for (; *text != '\0'; text++)
        hash = random_word(&(uint64_t){hash + (unsigned char)*text});
    return hash;
}

static uint64_t hash_of_output(void) {
    static char text[1 << 17];
    FILE *file = fopen(JOB_OUTPUT, "r");
    assert_non_null(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    assert_true(feof(file) && fclose(file) == 0);
    return hash_of_text(text);
}

static bool has_temporary_files(void) {
    DIR *listing = opendir(".");
    assert_non_null(listing);
    bool found = false;
    for (const struct dirent *entry = NULL; (entry = readdir(listing));)
        found |= strstr(entry->d_name, ".tmp") != NULL;
    closedir(listing);
    return found;
}

static void note_message(sweep *work, const char *message) {
    size_t used = strlen(work->messages);
    if (!strstr(work->messages, message))
        (void)snprintf(work->messages + used, sizeof work->messages - used, "%s\n", message);
}

/* What is wrong with an outcome, or NULL. */
static const char *objection(const sweep *work, const outcome *right, uint64_t right_output,
                             const outcome *found) {
    if (found->status != BIMATCH_OK && found->status != work->status)
        return "the wrong status";
    if (found->status != BIMATCH_OK && found->error.message[0] == '\0')
        return "no message";
    if (found->status != BIMATCH_OK)
        return hash_of_output() == hash_of_text(OLD_OUTPUT) ? NULL : "the old file is lost";
    if (!work->may_get_by)
        return "the fault went unnoticed";
    if (found->pairs != right->pairs || found->weight.real != right->weight.real ||
        found->weight.low != right->weight.low)
        return "a wrong answer";
    return hash_of_output() == right_output ? NULL : "a wrong output";
}

static void sweep_job(sweep *work, const job *task) {
    job_prepare(task);
    write_file(JOB_OUTPUT, OLD_OUTPUT);
    /* This run also fills the C library's caches, which would look like leaks. */
    const outcome right = job_run(task, work->kind, -1);
    const uint64_t right_output = hash_of_output();
    if (right.status != BIMATCH_OK)
        fail_msg("%s %s: %s", task->name, task->output ? task->output : "", right.error.message);
    int64_t runs = BM_MIN(right.occasions, work->most_runs);
    for (int64_t run = 0; run < runs; run++) {
        int64_t occasion = run * (right.occasions - 1) / BM_MAX(runs - 1, 1);
        if (task->output)
            write_file(JOB_OUTPUT, OLD_OUTPUT);
        int64_t blocks = live_blocks();
        int descriptors = open_descriptors();
        const outcome found = job_run(task, work->kind, occasion);
        const char *wrong = live_blocks() != blocks             ? "a leak of memory"
                            : open_descriptors() != descriptors ? "a leak of a descriptor"
                            : has_temporary_files()             ? "a temporary file is left"
                                                    : objection(work, &right, right_output, &found);
        if (wrong)
            fail_msg("%s %s, occasion %" PRId64 " of %" PRId64 ": %s (status %d: %s)", task->name,
                     task->output ? task->output : "", occasion, right.occasions, wrong,
                     found.status, found.error.message);
        work->runs++;
        work->refusals += found.status != BIMATCH_OK;
        note_message(work, found.error.message);
    }
}

static void sweep_jobs(sweep *work, const job *tasks, size_t count) {
    for (size_t at = 0; at < count; at++)
        sweep_job(work, &tasks[at]);
}

static void sweep_writers(sweep *work) {
    for (size_t at = 0; at < BM_LENGTH(WRITERS) * BM_LENGTH(OUTPUTS); at++) {
        job task = WRITERS[at / BM_LENGTH(OUTPUTS)];
        task.output = OUTPUTS[at % BM_LENGTH(OUTPUTS)];
        sweep_job(work, &task);
    }
}

static void sweep_everything(sweep *work) {
    sweep_jobs(work, ENGINES, BM_LENGTH(ENGINES));
    sweep_jobs(work, READERS, BM_LENGTH(READERS));
    sweep_writers(work);
}

/* Guards against an injection that no longer reaches the library. */
static void expect_runs(const sweep *work, int64_t least) {
    print_message("%" PRId64 " faults, %" PRId64 " reported\n", work->runs, work->refusals);
    assert_true((work->status == BIMATCH_OK ? work->runs : work->refusals) >= least);
}

static void each_allocation_fails(void **state) {
    (void)state;
    sweep work = {FAULT_ALLOCATION, BIMATCH_MEMORY_LIMIT, .may_get_by = true,
                  .most_runs = INT64_MAX};
    sweep_everything(&work);
    expect_runs(&work, 2000);
}

static void each_call_on_a_file_fails(void **state) {
    (void)state;
    sweep work = {FAULT_SYSTEM_CALL, BIMATCH_IO_ERROR, .most_runs = INT64_MAX};
    sweep_jobs(&work, READERS, BM_LENGTH(READERS));
    sweep_writers(&work);
    expect_runs(&work, 400);
    assert_non_null(strstr(work.messages, "cannot write output: No space left on device\n"));
    assert_non_null(strstr(work.messages, "input: Input/output error\n"));
}

static void expect_every_stage(const sweep *work) {
    static const char *const STAGES[] = {"while reading\n",
                                         "reading the capacities",
                                         "reading the certificate",
                                         "compiling the rule",
                                         "building the diagrams",
                                         "building the equality graph",
                                         "building a layered network",
                                         "building the matching",
                                         "updating the labels",
                                         "finding the classes",
                                         "matching the classes",
                                         "listing the edges",
                                         "solving",
                                         "checking",
                                         "writing",
                                         "drawing"};
    for (size_t at = 0; at < BM_LENGTH(STAGES); at++)
        if (!strstr(work->messages, STAGES[at]))
            fail_msg("nothing was stopped at \"%s\", only at:\n%s", STAGES[at], work->messages);
}

static void an_interruption_at_each_stage(void **state) {
    (void)state;
    sweep work = {FAULT_INTERRUPTION, BIMATCH_INTERRUPTED, .most_runs = 40};
    sweep_everything(&work);
    expect_runs(&work, 1000);
    expect_every_stage(&work);
}

static void the_time_limit_in_each_job(void **state) {
    (void)state;
    sweep work = {FAULT_TIME_LIMIT, BIMATCH_TIME_LIMIT, .most_runs = 7};
    sweep_everything(&work);
    expect_runs(&work, 300);
}

static void the_weight_callback_fails(void **state) {
    (void)state;
    sweep work = {FAULT_CALLBACK, BIMATCH_CALLBACK_FAILED, .most_runs = 60};
    sweep_everything(&work);
    expect_runs(&work, 100);
}

static void a_method_on_trial_runs_out(void **state) {
    (void)state;
    sweep work = {FAULT_ATTEMPT, BIMATCH_OK, .may_get_by = true, .most_runs = 30};
    sweep_jobs(&work, ENGINES, BM_LENGTH(ENGINES));
    expect_runs(&work, 60);
}

static void a_thread_cannot_start(void **state) {
    (void)state;
    sweep work = {FAULT_THREAD, BIMATCH_OK, .may_get_by = true, .most_runs = 4};
    job wide = {"threads", FROM_MATRIX, .rows = 256, .columns = 8192, .options = {"threads", "4"}};
    sweep_job(&work, &wide);
    expect_runs(&work, 3);
}

static int enter_folder(void **state) {
    (void)state;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_folder(void **state) {
    (void)state;
    static const char *const FILES[] = {"input", "capacities", "certificate", JOB_OUTPUT};
    for (size_t at = 0; at < BM_LENGTH(FILES); at++)
        (void)unlink(FILES[at]);
    return chdir("..") == 0 ? rmdir(folder) : -1;
}

int main(int count, char **arguments) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_allocation_fails),
        cmocka_unit_test(each_call_on_a_file_fails),
        cmocka_unit_test(an_interruption_at_each_stage),
        cmocka_unit_test(the_time_limit_in_each_job),
        cmocka_unit_test(the_weight_callback_fails),
        cmocka_unit_test(a_method_on_trial_runs_out),
        cmocka_unit_test(a_thread_cannot_start),
    };
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    /* The C library unloads an idle encoding when it pleases, which would upset the count of
     * blocks. */
    iconv_t loaded[] = {iconv_open("UTF-8", "Windows-1252"), iconv_open("UTF-8", "KOI8-R"),
                        iconv_open("UTF-8", "UTF-16LE")};
    int failures = cmocka_run_group_tests(tests, enter_folder, remove_folder);
    for (size_t at = 0; at < BM_LENGTH(loaded); at++)
        if ((intptr_t)loaded[at] != -1)
            iconv_close(loaded[at]);
    return failures;
}
