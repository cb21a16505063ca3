#include "faults/job.h"

#include "core/number.h"
#include "support/solving.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_NODES = 1 << 13,
    MOST_CELLS = 1 << 21,
    DEGREE = 12
};

static struct {
    double reals[MOST_CELLS];
    int64_t integers[MOST_CELLS];
    uint8_t missing[MOST_CELLS];
    int32_t ends[2][MOST_NODES * DEGREE];
    int64_t row_start[MOST_NODES + 1];
} arrays;

typedef struct session {
    const job *task;
    bimatch_options *options;
    bimatch_graph *graph;
    bimatch_result *result;
    outcome done;
} session;

void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

/* Products make every row want the same columns. */
static double cost_of(int64_t row, int64_t column) {
    uint64_t seed = (uint64_t)(row * MOST_NODES + column);
    return (double)(row * column + random_below(&seed, 50));
}

static void prepare_edges(const job *task, uint64_t *seed) {
    int width = task->columns / DEGREE;
    for (int edge = 0; edge < task->rows * DEGREE; edge++) {
        int row = edge / DEGREE;
        int column = (DEGREE - 1 - edge % DEGREE) * width + (int)random_below(seed, width);
        arrays.ends[BIMATCH_ROWS][edge] = row;
        arrays.ends[BIMATCH_COLUMNS][edge] = column;
        arrays.reals[edge] = cost_of(row, column);
        arrays.row_start[row + 1] = edge + 1;
    }
}

static void prepare_matrix(const job *task) {
    assert_true(task->rows * task->columns <= MOST_CELLS);
    for (int cell = 0; cell < task->rows * task->columns; cell++) {
        int row = cell / task->columns;
        int column = cell % task->columns;
        arrays.reals[cell] = cost_of(row, column / BM_MAX(task->copies, 1));
        arrays.integers[cell] = INT64_MAX - (int64_t)arrays.reals[cell];
        arrays.missing[cell] = row % 2 == 0 && column % 4 != 0;
    }
}

void job_prepare(const job *task) {
    uint64_t seed = 1;
    write_file("input", task->text ? task->text : "");
    write_file("capacities", task->capacities ? task->capacities : "");
    if (task->source == FROM_EDGES || task->source == FROM_UNSORTED_ROWS)
        prepare_edges(task, &seed);
    else if (task->source == FROM_POINTS)
        for (int at = 0; at < (task->rows + task->columns) * task->dimensions; at++)
            arrays.reals[at] = random_unit(&seed) + (at < task->rows * task->dimensions ? 0 : 0.5);
    else
        prepare_matrix(task);
}

static bool goes_on(const bimatch_progress *progress, void *data) {
    (void)progress, (void)data;
    return !fault_strikes(FAULT_INTERRUPTION);
}

static bool compute(const int64_t *rows, int64_t row_count, const int64_t *columns,
                    int64_t column_count, double *weights, void *data) {
    (void)data;
    for (int64_t row = 0; row < row_count; row++)
        for (int64_t column = 0; column < column_count; column++)
            *weights++ = cost_of(rows[row], columns[column]);
    return !fault_strikes(FAULT_CALLBACK);
}

static bimatch_status set_options(session *work) {
    const char *const *words = work->task->options;
    bimatch_error *error = &work->done.error;
    work->options = bimatch_options_new();
    if (!work->options) {
        *error = (bimatch_error){"no memory for options"};
        return BIMATCH_MEMORY_LIMIT;
    }
    bimatch_options_set_progress(work->options, goes_on, NULL);
    bimatch_options_set(work->options, "threads", "1", NULL);
    bimatch_status status =
        bimatch_options_set_real(work->options, "time-limit", FAULT_SECONDS, error);
    for (size_t at = 0; status == BIMATCH_OK && at < BM_LENGTH(work->task->options) && words[at];
         at += 2)
        status = bimatch_options_set(work->options, words[at], words[at + 1], error);
    return status;
}

static bimatch_status make_graph(session *work) {
    const job *task = work->task;
    bimatch_graph **graph = &work->graph;
    bimatch_error *error = &work->done.error;
    int64_t rows = task->rows;
    int64_t columns = task->columns;
    switch (task->source) {
    case FROM_FILE:
        return bimatch_graph_read(task->path ? task->path : "input", work->options, graph, error);
    case FROM_RULE:
        return bimatch_graph_from_rule(task->text, work->options, graph, error);
    case FROM_INTEGERS:
        return bimatch_graph_from_matrix(rows, columns, BIMATCH_INT64, arrays.integers, 8 * columns,
                                         8, graph, error);
    case FROM_EDGES:
        return bimatch_graph_from_edges(rows, columns, rows * DEGREE, arrays.ends[0],
                                        arrays.ends[1], BIMATCH_FLOAT64, arrays.reals, graph,
                                        error);
    case FROM_UNSORTED_ROWS:
        return bimatch_graph_from_csr(rows, columns, arrays.row_start, arrays.ends[1],
                                      BIMATCH_FLOAT64, arrays.reals, graph, error);
    case FROM_POINTS:
        return bimatch_graph_from_points(rows, columns, task->dimensions, arrays.reals,
                                         arrays.reals + rows * task->dimensions, "sqeuclidean",
                                         graph, error);
    case FROM_CALLBACK:
        return bimatch_graph_from_callback(rows, columns, compute, NULL, graph, error);
    default:
        return bimatch_graph_from_matrix(rows, columns, BIMATCH_FLOAT64, arrays.reals, 8 * columns,
                                         8, graph, error);
    }
}

static bimatch_status adjust_graph(session *work) {
    const job *task = work->task;
    bimatch_error *error = &work->done.error;
    if (task->source == FROM_MASKED)
        bimatch_graph_set_missing(work->graph, arrays.missing, task->columns, 1, NULL);
    if (task->capacities)
        return bimatch_graph_read_capacities(work->graph, BIMATCH_COLUMNS, "capacities",
                                             work->options, error);
    if (task->capacity > 0)
        return bimatch_graph_set_capacities(work->graph, BIMATCH_COLUMNS, &task->capacity, 1,
                                            error);
    return BIMATCH_OK;
}

static bimatch_status accept_answer(session *work, bimatch_status status) {
    bimatch_status expected = work->task->is_infeasible ? BIMATCH_INFEASIBLE : BIMATCH_OK;
    if (status != BIMATCH_OK && status != BIMATCH_INFEASIBLE) {
        assert_null(work->result);
        return status;
    }
    assert_int_equal(status, expected);
    work->done.pairs = bimatch_result_pairs(work->result);
    work->done.weight = bimatch_result_weight(work->result);
    return BIMATCH_OK;
}

static bimatch_status solve(session *work) {
    return accept_answer(work, bimatch_solve(work->graph, BIMATCH_MINIMIZE, work->options,
                                             &work->result, &work->done.error));
}

/* A check that was stopped must not spoil the result for the next. */
static bimatch_status check(session *work) {
    bimatch_status status = bimatch_verify(work->result, work->options, &work->done.error);
    if (status != BIMATCH_OK)
        assert_int_equal(bimatch_verify(work->result, NULL, NULL), BIMATCH_OK);
    return status;
}

static bimatch_status reload(session *work) {
    bimatch_error *error = &work->done.error;
    const job *task = work->task;
    bimatch_status status =
        bimatch_result_write(work->result, "certificate", "certificate", work->options, error);
    if (status != BIMATCH_OK)
        return status;
    bimatch_result_free(work->result);
    work->result = NULL;
    if (task->source == FROM_FILE) {
        bimatch_graph_free(work->graph);
        work->graph = NULL;
        status = bimatch_result_read_with_graph(task->path ? task->path : "input", "certificate",
                                                work->options, &work->graph, &work->result, error);
    } else {
        status =
            bimatch_result_read(work->graph, "certificate", work->options, &work->result, error);
    }
    status = accept_answer(work, status);
    return status == BIMATCH_OK ? check(work) : status;
}

static bimatch_status write_output(session *work) {
    const char *output = work->task->output;
    const bimatch_result *result = work->result;
    const bimatch_options *options = work->options;
    bimatch_error *error = &work->done.error;
    if (strcmp(output, "reloaded") == 0)
        return reload(work);
    if (strcmp(output, "pairs") == 0)
        return bimatch_result_write_pairs(result, BIMATCH_COLUMNS, 1, 40, "json", JOB_OUTPUT,
                                          options, error);
    if (strcmp(output, "weights") == 0)
        return bimatch_result_write_weights(result, "csv", JOB_OUTPUT, options, error);
    if (strcmp(output, "unmatched") == 0)
        return bimatch_result_write_unmatched(result, "csv", JOB_OUTPUT, options, error);
    if (strncmp(output, "draw ", strlen("draw ")) == 0)
        return bimatch_draw(work->graph, result, output + strlen("draw "), JOB_OUTPUT, options,
                            error);
    return bimatch_result_write(result, output, JOB_OUTPUT, options, error);
}

outcome job_run(const job *task, fault kind, int64_t occasion) {
    static bimatch_status (*const STEPS[])(session *) = {set_options, make_graph, adjust_graph,
                                                         solve, check};
    session work = {.task = task};
    if (!task->output)
        fault_arm(kind, occasion);
    for (size_t step = 0; step < BM_LENGTH(STEPS) && work.done.status == BIMATCH_OK; step++)
        work.done.status = STEPS[step](&work);
    if (task->output && work.done.status == BIMATCH_OK) {
        fault_arm(kind, occasion);
        work.done.status = write_output(&work);
    }
    work.done.occasions = fault_disarm();
    if (occasion < 0 && task->counter && work.result && counter_of(work.result, task->counter) <= 0)
        fail_msg("%s: there were no %s", task->name, task->counter);
    bimatch_result_free(work.result);
    bimatch_graph_free(work.graph);
    bimatch_options_free(work.options);
    return work.done;
}
