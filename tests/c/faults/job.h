/* All that a caller does, from making a graph to writing its answer, in the current folder. */
#ifndef TESTS_FAULTS_JOB_H
#define TESTS_FAULTS_JOB_H

#include "faults/injection.h"

#include "bimatch.h"

#define JOB_OUTPUT "output"

typedef enum source {
    FROM_FILE, /* at `path`, or else with `text` as its content */
    FROM_RULE,
    FROM_MATRIX,
    FROM_INTEGERS, /* a matrix that needs 128-bit sums */
    FROM_MASKED,   /* a matrix in which half the rows share few columns */
    FROM_EDGES,
    FROM_UNSORTED_ROWS,
    FROM_POINTS,
    FROM_CALLBACK
} source;

typedef struct job {
    const char *name;
    source source;
    const char *text, *path;
    int rows, columns;
    int copies;             /* of each column of a matrix, unless 0 */
    int dimensions;         /* of points */
    int64_t capacity;       /* of each column, unless 0 */
    const char *capacities; /* the content of a file that has them */
    const char *options[6]; /* names and values */
    bool is_infeasible;
    const char *counter; /* must be above 0, which shows that the job takes the path it is for */
    /* A format, "draw PICTURE", "pairs", "weights" or "unmatched"; or "reloaded" to write a
     * certificate and check it anew. With an output, faults begin only after the first check. */
    const char *output;
} job;

typedef struct outcome {
    bimatch_status status; /* of the first call that failed */
    bimatch_error error;
    int64_t pairs;
    bimatch_number weight;
    int64_t occasions;
} outcome;

/* Writes the job's input files. */
void job_prepare(const job *task);

outcome job_run(const job *task, fault kind, int64_t occasion);

void write_file(const char *path, const char *text);

#endif
