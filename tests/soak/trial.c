#include "trial.h"

#include "core/number.h"
#include "support/solving.h"
#include "support/testing.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A hundredth of what the checker lets pass. */
static const double SANE_GAP = 1e-11;
static const double LARGEST_COMPUTED_WEIGHT = 1e280;
static const char *const KERNELS[] = {"portable", "avx2", "avx512"};

static const struct route_entry {
    const char *name;
    const char *engine;
    const char *method;
    int one_in[BAND_COUNT]; /* how often it is taken; 0 for never */
    bool takes_capacities;
} ROUTES[ROUTE_COUNT] = {
    {"dense", "dense", "auto", {1, 1, 1}, true},
    {"dense kuhn-munkres", "dense", "kuhn-munkres", {2, 2, 8}, true},
    {"dense cost-scaling", "dense", "cost-scaling", {1, 1, 0}, false},
    {"sparse", "sparse", "auto", {1, 1, 1}, true},
    {"sparse kuhn-munkres", "sparse", "kuhn-munkres", {0, 0, 16}, true},
    {"sparse cost-scaling", "sparse", "cost-scaling", {1, 1, 3}, false},
    {"symbolic", "symbolic", "auto", {16, 100, 0}, false},
    {"classes", "classes", "auto", {8, 50, 0}, false},
    {"points", "auto", "auto", {1, 1, 1}, false},
    {"callback", "auto", "auto", {2, 2, 2}, false},
};

/* What two optima must share. */
typedef struct outcome {
    route way;
    bimatch_status status;
    int64_t pairs;
    bm_int128 integer;  /* the objective, where it is exact */
    long double real;   /* and where it is not */
    long double leeway; /* how far `real` may be from the optimum */
} outcome;

typedef struct trial {
    uint64_t seed, state;
    question asked;
    tally *counts;
    bool is_exact;
    long double threshold;
    long double best;    /* the magnitude of the best weight */
    long double largest; /* of any weight */
    sample_graph forms[LAYOUT_COUNT];
    sample_layout layout;
    const char *kernels;
} trial;

const char *route_name(route way) {
    return ROUTES[way].name;
}

__attribute__((format(printf, 3, 4))) static bool complain(const trial *work, route way,
                                                           const char *format, ...) {
    const question *asked = &work->asked;
    printf("seed %" PRIu64 ": %s, %s kernels, layout %d: ", work->seed, route_name(way),
           work->kernels, work->layout);
    va_list values;
    va_start(values, format);
    vprintf(format, values);
    va_end(values);
    printf("\n  %d x %d, %s; %s, size %s %s%s\n", asked->table.rows, asked->table.columns,
           asked->description, asked->sense == BIMATCH_MAXIMIZE ? "maximize" : "minimize",
           asked->size, asked->threshold,
           asked->capacities[0] || asked->capacities[1] ? ", capacities" : "");
    return false;
}

static void survey_weights(trial *work) {
    const question *asked = &work->asked;
    const sample *table = &asked->table;
    int sign = asked->sense == BIMATCH_MAXIMIZE ? 1 : -1;
    long double best = -INFINITY;
    for (int cell = 0; cell < table->rows * table->columns; cell++)
        if (table->present[cell]) {
            best = BM_MAX(best, sign * weight_of(table, cell));
            work->largest = BM_MAX(work->largest, fabsl(weight_of(table, cell)));
        }
    work->best = isinf(best) ? 0 : fabsl(best);
    work->is_exact = sample_is_integer(table) && !strchr(asked->threshold, '.');
    work->threshold = strtod(asked->threshold, NULL);
}

/* ---- Graphs and options ---- */

static bool look_up(const int64_t *rows, int64_t row_count, const int64_t *columns,
                    int64_t column_count, double *weights, void *data) {
    const question *asked = data;
    double missing = asked->sense == BIMATCH_MAXIMIZE ? -INFINITY : INFINITY;
    for (int64_t row = 0; row < row_count; row++)
        for (int64_t column = 0; column < column_count; column++) {
            int64_t cell = rows[row] * asked->table.columns + columns[column];
            *weights++ = asked->table.present[cell] ? asked->table.reals[cell] : missing;
        }
    return true;
}

static bimatch_graph *computed_graph(question *asked, route way) {
    const sample *table = &asked->table;
    bimatch_graph *graph = NULL;
    if (way == ROUTE_POINTS)
        bimatch_graph_from_points(table->rows, table->columns, asked->dimensions, asked->points[0],
                                  asked->points[1], asked->metric, &graph, NULL);
    else
        bimatch_graph_from_callback(table->rows, table->columns, look_up, asked, &graph, NULL);
    return graph;
}

/* Each engine mostly gets the form that it was made for. */
static const bimatch_graph *listed_graph(trial *work, route way) {
    const question *asked = &work->asked;
    sample_layout usual = way >= ROUTE_SPARSE ? LAYOUT_EDGES : (sample_layout)(work->seed % 2);
    work->layout = random_below(&work->state, 3) > 0
                       ? usual
                       : (sample_layout)random_below(&work->state, LAYOUT_COUNT);
    sample_graph *form = &work->forms[work->layout];
    if (form->graph)
        return form->graph;
    *form = sample_graph_new(&asked->table, work->layout, asked->sense);
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
        if (asked->capacities[side])
            assert_int_equal(bimatch_graph_set_capacities(form->graph, side,
                                                          asked->capacities[side],
                                                          nodes_of(&asked->table, side), NULL),
                             BIMATCH_OK);
    return form->graph;
}

static int64_t runnable_kernels(void) {
    static int64_t count;
    if (count == 0)
        count = 1 + processor_runs(KERNELS[1]) + processor_runs(KERNELS[2]);
    return count;
}

static bimatch_options *draw_options(trial *work, route way) {
    const question *asked = &work->asked;
    work->kernels = KERNELS[random_below(&work->state, runnable_kernels())];
    bimatch_options *options =
        options_for(&(solve_request){.size = asked->size,
                                     .threshold = *asked->threshold ? asked->threshold : NULL,
                                     .engine = ROUTES[way].engine,
                                     .method = ROUTES[way].method,
                                     .kernels = work->kernels});
    bimatch_options_set(options, "threads", random_below(&work->state, 4) ? "1" : "3", NULL);
    bimatch_options_set(options, "proximity", random_below(&work->state, 2) ? "relative" : "datum",
                        NULL);
    return options;
}

/* ---- Judging ---- */

static bool respects_capacities(const question *asked, const bimatch_result *result,
                                bimatch_side side) {
    const int64_t *nodes = bimatch_result_nodes(result, side);
    int64_t *loads = calloc((size_t)nodes_of(&asked->table, side) + 1, sizeof *loads);
    bool fits = loads != NULL;
    for (int64_t pair = 0; fits && pair < bimatch_result_pairs(result); pair++)
        fits = ++loads[nodes[pair]] <=
               (asked->capacities[side] ? asked->capacities[side][nodes[pair]] : 1);
    free(loads);
    return fits;
}

/* Adds up the pairs from the table, without the library. */
static bool weigh(trial *work, const bimatch_result *result, outcome *found) {
    const question *asked = &work->asked;
    const sample *table = &asked->table;
    const int64_t *rows = bimatch_result_nodes(result, BIMATCH_ROWS);
    const int64_t *columns = bimatch_result_nodes(result, BIMATCH_COLUMNS);
    long double scale = BM_MAX(work->best, fabsl(work->threshold));
    for (int64_t pair = 0; pair < found->pairs; pair++) {
        int64_t cell = rows[pair] * table->columns + columns[pair];
        if (!table->present[cell])
            return complain(work, found->way, "a pair is not an edge");
        found->integer += table->integers[cell];
        found->real += weight_of(table, cell);
        scale = BM_MAX(scale, fabsl(weight_of(table, cell)));
    }
    long double pairs = (long double)BM_MAX(found->pairs, 1);
    long double rounding = pairs * (4 * DBL_EPSILON * scale + DBL_TRUE_MIN);
    /* The library has its own formulas, and cosines are rounded before they are taken from 1. */
    if (found->way == ROUTE_POINTS) {
        long double size = strcmp(asked->metric, "cosine") == 0 ? 1 : work->largest;
        rounding = BM_MIN(table->rows, table->columns) * 64 * DBL_EPSILON * size + rounding;
        scale = BM_MAX(scale, size * DBL_EPSILON);
    }
    bimatch_number total = bimatch_result_weight(result);
    if (total.is_integer ? bm_integer_of(total) != found->integer
                         : !(fabsl(total.real - found->real) <= rounding))
        return complain(work, found->way, "the total is %.17g, but the pairs weigh %.17Lg",
                        total.real, found->real);
    double gap = bimatch_result_gap(result);
    if (!(gap >= 0 && gap <= (work->is_exact ? 0 : pairs * (SANE_GAP * scale + 8 * DBL_TRUE_MIN))))
        return complain(work, found->way, "the gap is %g at a scale of %Lg", gap, scale);
    if (scale > DBL_MIN / DBL_EPSILON)
        work->counts->worst_gap = fmax(work->counts->worst_gap, (double)(gap / pairs / scale));
    found->integer -= (bm_int128)strtoll(asked->threshold, NULL, 10) * found->pairs;
    found->real -= work->threshold * (long double)found->pairs;
    found->leeway = gap + rounding;
    return true;
}

static bool is_repeatable(trial *work, route way, const bimatch_result *result) {
    const char *first_kernels = work->kernels;
    bimatch_options *options = draw_options(work, way);
    bimatch_result *again = NULL;
    bimatch_solve(bimatch_result_graph(result), work->asked.sense, options, &again, NULL);
    int64_t pairs = bimatch_result_pairs(result);
    bool same = again && bimatch_result_pairs(again) == pairs;
    for (bimatch_side side = BIMATCH_ROWS; same && pairs > 0 && side <= BIMATCH_COLUMNS; side++)
        same = memcmp(bimatch_result_nodes(result, side), bimatch_result_nodes(again, side),
                      (size_t)pairs * sizeof(int64_t)) == 0;
    bimatch_result_free(again);
    bimatch_options_free(options);
    return same || complain(work, way, "the pairs are not those of %s kernels", first_kernels);
}

static bool judge(trial *work, const bimatch_result *result, outcome *found) {
    route way = found->way;
    found->pairs = bimatch_result_pairs(result);
    work->counts->solves[way]++;
    work->counts->infeasible += found->status == BIMATCH_INFEASIBLE;
    work->counts->auctions += counter_of(result, "bids") > 0;
    if (found->status == BIMATCH_INFEASIBLE)
        return true;
    if (!respects_capacities(&work->asked, result, BIMATCH_ROWS) ||
        !respects_capacities(&work->asked, result, BIMATCH_COLUMNS))
        return complain(work, way, "a node is in too many pairs");
    bool repeats = way != ROUTE_SYMBOLIC && random_below(&work->state, 8) == 0;
    return weigh(work, result, found) && (!repeats || is_repeatable(work, way, result));
}

static bool solve(trial *work, outcome *found) {
    route way = found->way;
    bimatch_graph *computed = way >= ROUTE_POINTS ? computed_graph(&work->asked, way) : NULL;
    const bimatch_graph *graph = way >= ROUTE_POINTS ? computed : listed_graph(work, way);
    bimatch_options *options = draw_options(work, way);
    bimatch_result *result = NULL;
    bimatch_error error;
    found->status = bimatch_solve(graph, work->asked.sense, options, &result, &error);
    bool passed = result && bimatch_verify(result, options, &error) == BIMATCH_OK
                      ? judge(work, result, found)
                      : complain(work, way, "%s", error.message);
    bimatch_result_free(result);
    bimatch_options_free(options);
    bimatch_graph_free(computed);
    return passed;
}

static bool agree(const trial *work, const outcome *first, const outcome *second) {
    bool same_size = first->pairs == second->pairs || strcmp(work->asked.size, "any") == 0;
    bool same_value = work->is_exact
                          ? first->integer == second->integer
                          : fabsl(first->real - second->real) <= first->leeway + second->leeway;
    return (first->status == second->status && same_size && same_value) ||
           complain(work, second->way,
                    "status %d, %" PRId64 " pairs, worth %.20Lg; but %s has status %d, %" PRId64
                    " pairs, worth %.20Lg",
                    second->status, second->pairs, second->real, route_name(first->way),
                    first->status, first->pairs, first->real);
}

static bool takes_route(trial *work, route way) {
    const question *asked = &work->asked;
    int one_in = ROUTES[way].one_in[asked->band];
    if ((asked->capacities[0] || asked->capacities[1]) && !ROUTES[way].takes_capacities)
        return false;
    if ((way == ROUTE_POINTS && !asked->metric) || (way == ROUTE_CLASSES && !work->is_exact) ||
        (way == ROUTE_CALLBACK &&
         (sample_is_integer(&asked->table) || work->largest > LARGEST_COMPUTED_WEIGHT)))
        return false;
    return one_in > 0 && random_below(&work->state, one_in) == 0;
}

bool trial_passes(uint64_t seed, tally *counts) {
    trial work = {.seed = seed, .state = seed, .counts = counts};
    work.asked = question_new(&work.state);
    counts->graphs[work.asked.band]++;
    counts->with_capacities += work.asked.capacities[0] || work.asked.capacities[1];
    survey_weights(&work);
    outcome first = {.way = ROUTE_DENSE};
    bool passed = solve(&work, &first);
    for (route way = ROUTE_DENSE + 1; passed && way < ROUTE_COUNT; way++) {
        outcome other = {.way = way};
        passed = !takes_route(&work, way) || (solve(&work, &other) && agree(&work, &first, &other));
    }
    for (int layout = 0; layout < LAYOUT_COUNT; layout++)
        sample_graph_free(&work.forms[layout]);
    question_free(&work.asked);
    return passed;
}
