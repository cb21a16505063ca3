#include "question.h"

#include "support/testing.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LENGTH(array) ((int64_t)(sizeof(array) / sizeof *(array)))
#define PICK(seed, ...)                                                                            \
    ((double[]){__VA_ARGS__}[random_below(seed, LENGTH(((double[]){__VA_ARGS__})))])

typedef enum pattern {
    UNIFORM,
    PRODUCT,
    DISTANCE,
    SUM_AND_NOISE,
    REPEATED_LINES,
    MOSTLY_EQUAL,
    PATTERN_COUNT
} pattern;

typedef enum outline {
    SCATTERED,
    BANDED,
    TRIANGULAR,
    CROWDED, /* many rows share few columns */
    OUTLINE_COUNT
} outline;

typedef enum scale {
    PLAIN,
    TINY,
    HUGE,
    AT_THE_LIMIT,
    OFFSET, /* small differences between large weights */
    MIXED,
    STAND_INS, /* large costs in place of missing edges */
    SCALE_COUNT
} scale;

static const char *const PATTERNS[] = {"uniform", "product",  "distance",
                                       "sum",     "repeated", "mostly equal"};
static const char *const OUTLINES[] = {"scattered", "banded", "triangular", "crowded"};
static const char *const SCALES[] = {"plain",  "tiny",  "huge",     "at the limit",
                                     "offset", "mixed", "stand-ins"};
static const char *const TYPES[] = {"float64", "float32", "int64", "int32"};
static const char *const METRICS[] = {"euclidean", "sqeuclidean", "manhattan", "cosine", "dot"};

typedef struct recipe {
    pattern pattern;
    outline outline;
    scale scale;
    double density;
    double levels; /* weights take so many values; 0 for no ties */
    double shift;
    double factor;
    double stand_in, stand_in_share;
    int repeats;
    double *traits[2]; /* by node, in [0, 1) */
} recipe;

int nodes_of(const sample *table, bimatch_side side) {
    return side == BIMATCH_ROWS ? table->rows : table->columns;
}

long double weight_of(const sample *table, int64_t cell) {
    return sample_is_integer(table) ? (long double)table->integers[cell] : table->reals[cell];
}

static void *zeroed(int count, size_t size) {
    void *memory = calloc((size_t)count + 1, size);
    if (!memory)
        abort();
    return memory;
}

static int between(uint64_t *seed, int least, int most) {
    return least + (int)random_below(seed, most - least + 1);
}

static bool one_in(uint64_t *seed, int count) {
    return random_below(seed, count) == 0;
}

static void draw_table(uint64_t *seed, question *asked, bimatch_type type) {
    static const int RANGES[BAND_COUNT][2] = {{0, 10}, {11, 70}, {300, 460}};
    int64_t lot = random_below(seed, 1000);
    asked->band = (size_band)((lot < 50) + (lot < 2));
    int least = RANGES[asked->band][0];
    int most = RANGES[asked->band][1];
    int rows = between(seed, least, most);
    int columns = between(seed, least, most);
    if (one_in(seed, 2)) {
        columns = rows + (one_in(seed, 3) ? between(seed, 1, 3) : 0);
    } else if (one_in(seed, 6)) {
        rows = 1 + rows / 8;
        columns *= asked->band == BAND_LARGE ? 16 : 4;
    }
    asked->table = one_in(seed, 2) ? sample_new(rows, columns, type) // NOLINT: transposed
                                   : sample_new(columns, rows, type);
}

/* ---- Listed weights ---- */

static bool is_edge(uint64_t *seed, const recipe *plan, const sample *table, int row, int column) {
    if (plan->outline == BANDED && abs(row - column) > plan->repeats)
        return false;
    if (plan->outline == TRIANGULAR && row > column)
        return false;
    if (plan->outline == CROWDED && 2 * row < table->rows && 3 * column > table->columns)
        return false;
    return plan->density >= 1 || random_unit(seed) < plan->density;
}

/* In [0, 1). */
static double pattern_at(uint64_t *seed, const recipe *plan, int row, int column) {
    const double *rows = plan->traits[BIMATCH_ROWS];
    const double *columns = plan->traits[BIMATCH_COLUMNS];
    switch (plan->pattern) {
    case PRODUCT:
        return rows[row] * columns[column];
    case DISTANCE:
        return fabs(rows[row] - columns[column]);
    case SUM_AND_NOISE:
        return 0.49 * (rows[row] + columns[column]) + 0.01 * random_unit(seed);
    case REPEATED_LINES: {
        double mixed = 1000 * rows[row / plan->repeats] * columns[column / plan->repeats];
        return mixed - floor(mixed);
    }
    case MOSTLY_EQUAL:
        return one_in(seed, 8 * plan->repeats) ? random_unit(seed) : 0.5;
    default:
        return random_unit(seed);
    }
}

/* `unit` is in [-1, 1]. */
static int64_t integer_weight(uint64_t *seed, const recipe *plan, bimatch_type type, double unit) {
    int64_t highest = type == BIMATCH_INT32 ? INT32_MAX : INT64_MAX;
    int64_t small = (int64_t)(unit * (plan->levels > 0 ? plan->levels : 1e6));
    switch (plan->scale) {
    case HUGE:
        return (int64_t)(unit * plan->factor) + (plan->levels > 0 ? 0 : random_below(seed, 3));
    case AT_THE_LIMIT:
        return small < 0 ? -highest - 1 - (small + 1) : highest - small;
    case OFFSET:
        return (int64_t)plan->factor + small;
    case MIXED:
        return (int64_t)ldexp(unit, between(seed, 0, type == BIMATCH_INT32 ? 30 : 62));
    default:
        return small;
    }
}

static double real_weight(uint64_t *seed, const recipe *plan, double unit) {
    if (plan->scale == OFFSET)
        return plan->factor + unit;
    if (plan->scale == MIXED)
        return ldexp(unit, between(seed, -(int)plan->factor, (int)plan->factor));
    return unit * plan->factor;
}

/* Duals can be as large as a sum of weights, and a certificate holds them as doubles. */
static double largest_real(const sample *table) {
    return table->type == BIMATCH_FLOAT32 ? FLT_MAX
                                          : DBL_MAX / 4 / (1 + table->rows + table->columns);
}

static double draw_factor(uint64_t *seed, const sample *table, scale kind) {
    bool is_narrow = table->type == BIMATCH_FLOAT32;
    if (sample_is_integer(table))
        return ldexp(1,
                     table->type == BIMATCH_INT32 ? between(seed, 20, 30) : between(seed, 36, 62));
    switch (kind) {
    case TINY:
        return is_narrow ? PICK(seed, 1e-10, 1e-36, 1e-42) : PICK(seed, 1e-20, 1e-300, 1e-318);
    case HUGE:
        return is_narrow ? PICK(seed, 1e10, 1e30) : PICK(seed, 1e18, 1e40, 1e160, 1e295);
    case AT_THE_LIMIT:
        return largest_real(table);
    case OFFSET:
        return PICK(seed, 1e3, -1e6, 1e9, -1e12, 1e15);
    case MIXED:
        return is_narrow ? PICK(seed, 10, 120) : PICK(seed, 10, 60, 900);
    default:
        return PICK(seed, 1, 1, 1000);
    }
}

static double draw_stand_in(uint64_t *seed, const sample *table) {
    if (table->type == BIMATCH_INT32)
        return PICK(seed, 1e7, INT32_MAX);
    if (table->type == BIMATCH_INT64)
        return PICK(seed, 1e9, 1e15, 1e18, 0x1p63 - 1024);
    return PICK(seed, 1e5, 1e9, 1e18, largest_real(table));
}

static recipe draw_recipe(uint64_t *seed, const sample *table) {
    recipe plan = {0};
    double few = 1 / (1 + fmax(table->rows, table->columns));
    plan.pattern = one_in(seed, 3) ? UNIFORM : (pattern)random_below(seed, PATTERN_COUNT);
    plan.outline = one_in(seed, 3) ? (outline)random_below(seed, OUTLINE_COUNT) : SCATTERED;
    plan.scale = one_in(seed, 4) ? PLAIN : (scale)random_below(seed, SCALE_COUNT);
    plan.density = plan.outline == BANDED
                       ? PICK(seed, 1, 0.8)
                       : PICK(seed, 1, 1, 1, 1, 0.9, 0.5, 0.2, 2 * few, 4 * few, 12 * few);
    plan.levels = PICK(seed, 0, 0, 0, 0, 1, 2, 3, 10, 100, 10000);
    plan.shift = PICK(seed, 0, 0, -0.5, -1);
    plan.factor = draw_factor(seed, table, plan.scale);
    plan.stand_in = draw_stand_in(seed, table);
    plan.stand_in_share = plan.scale == STAND_INS ? PICK(seed, 0.05, 0.5, 0.9, 0.99) : 0;
    plan.repeats = between(seed, 1, 6);
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++) {
        int nodes = nodes_of(table, side);
        bool ascends = one_in(seed, 3);
        plan.traits[side] = zeroed(nodes, sizeof(double));
        for (int node = 0; node < nodes; node++)
            plan.traits[side][node] = ascends ? (double)node / nodes : random_unit(seed);
    }
    return plan;
}

static void draw_edge(uint64_t *seed, const recipe *plan, question *asked, int row, int column) {
    sample *table = &asked->table;
    double unit = pattern_at(seed, plan, row, column);
    unit = plan->shift + (plan->levels > 0 ? floor(unit * plan->levels) / plan->levels : unit);
    if (plan->stand_in_share > 0 && random_unit(seed) < plan->stand_in_share) {
        sample_set(table, row, column,
                   asked->sense == BIMATCH_MINIMIZE ? plan->stand_in : -plan->stand_in);
    } else if (sample_is_integer(table)) {
        int cell = row * table->columns + column;
        table->present[cell] = true;
        table->integers[cell] = integer_weight(seed, plan, table->type, unit);
    } else {
        sample_set(table, row, column, real_weight(seed, plan, unit));
    }
}

static void draw_weights(uint64_t *seed, question *asked) {
    const sample *table = &asked->table;
    recipe plan = draw_recipe(seed, table);
    for (int row = 0; row < table->rows; row++)
        for (int column = 0; column < table->columns; column++)
            if (is_edge(seed, &plan, table, row, column))
                draw_edge(seed, &plan, asked, row, column);
    (void)snprintf(asked->description, sizeof asked->description,
                   "%s, %s, %s, density %.2g, %s (%g), %g levels", TYPES[table->type],
                   PATTERNS[plan.pattern], OUTLINES[plan.outline], plan.density, SCALES[plan.scale],
                   plan.scale == STAND_INS ? plan.stand_in : plan.factor, plan.levels);
    free(plan.traits[BIMATCH_ROWS]);
    free(plan.traits[BIMATCH_COLUMNS]);
}

/* ---- Points ---- */

static double measure(int64_t metric, const double *first, const double *second, int dimensions) {
    double squares = 0;
    double steps = 0;
    double dot = 0;
    double norms[2] = {0, 0};
    for (int axis = 0; axis < dimensions; axis++) {
        squares += (first[axis] - second[axis]) * (first[axis] - second[axis]);
        steps += fabs(first[axis] - second[axis]);
        dot += first[axis] * second[axis];
        norms[0] += first[axis] * first[axis];
        norms[1] += second[axis] * second[axis];
    }
    double cosine = dot / sqrt(norms[0]) / sqrt(norms[1]);
    return (double[]){sqrt(squares), squares, steps, 1 - cosine, dot}[metric];
}

static void draw_points(uint64_t *seed, question *asked) {
    sample *table = &asked->table;
    int64_t metric = random_below(seed, LENGTH(METRICS));
    int dimensions = (int)PICK(seed, 1, 2, 2, 2, 3, 6, 7, 19);
    double grid = PICK(seed, 2, 10, 0x1p40, 0x1p40);
    double factor = PICK(seed, 1, 1, 1000, 1e-100, 1e120);
    int clusters = (int)PICK(seed, 1, 1, 3);
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++) {
        int count = nodes_of(table, side) * dimensions;
        double shift = PICK(seed, 0, 0, -0.5, 2);
        asked->points[side] = zeroed(count, sizeof(double));
        /* Half a step keeps every point off the origin, which has no cosine. */
        for (int at = 0; at < count; at++) {
            double place = (floor(random_unit(seed) * grid) + 0.5) / grid + shift;
            asked->points[side][at] = factor * (place + 20 * between(seed, 0, clusters - 1));
        }
    }
    for (int row = 0; row < table->rows; row++)
        for (int column = 0; column < table->columns; column++)
            sample_set(table, row, column,
                       measure(metric, &asked->points[BIMATCH_ROWS][(ptrdiff_t)row * dimensions],
                               &asked->points[BIMATCH_COLUMNS][(ptrdiff_t)column * dimensions],
                               dimensions));
    asked->metric = METRICS[metric];
    asked->dimensions = dimensions;
    (void)snprintf(asked->description, sizeof asked->description,
                   "%s in %d dimensions, grid %g, scale %g, %d clusters", asked->metric, dimensions,
                   grid, factor, clusters);
}

/* ---- What is asked ---- */

static void draw_capacities(uint64_t *seed, question *asked) {
    int sides = between(seed, 1, 3);
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++) {
        if (!(sides >> side & 1))
            continue;
        int nodes = nodes_of(&asked->table, side);
        int most = (int)PICK(seed, 1, 2, 2, 3, 6);
        int least = one_in(seed, 3) ? most : between(seed, 0, 1);
        asked->capacities[side] = zeroed(nodes, sizeof(int64_t));
        for (int node = 0; node < nodes; node++)
            asked->capacities[side][node] =
                one_in(seed, 200) ? INT64_MAX : between(seed, least, most);
    }
}

/* At or beside the weight of some cell, so that it decides something. */
static void draw_threshold(uint64_t *seed, question *asked) {
    const sample *table = &asked->table;
    int64_t cells = (int64_t)table->rows * table->columns;
    int64_t cell = cells > 0 ? random_below(seed, cells) : 0;
    if (sample_is_integer(table))
        (void)snprintf(asked->threshold, sizeof asked->threshold, "%" PRId64 "%s",
                       table->integers[cell], one_in(seed, 8) ? ".5" : "");
    else
        (void)snprintf(asked->threshold, sizeof asked->threshold, "%.17g",
                       table->reals[cell] * PICK(seed, 1, 0.99, 0.1));
}

static void draw_size(uint64_t *seed, question *asked) {
    static const char *const SIZES[] = {"max", "max", "full", "any", "any", NULL};
    const char *size = SIZES[random_below(seed, LENGTH(SIZES))];
    int smaller = (int)fmin(asked->table.rows, asked->table.columns);
    int most = asked->capacities[BIMATCH_ROWS] ? 2 * smaller : smaller + 1;
    if (size)
        (void)snprintf(asked->size, sizeof asked->size, "%s", size);
    else
        (void)snprintf(asked->size, sizeof asked->size, "%d",
                       between(seed, one_in(seed, 2) ? 0 : smaller - smaller / 16, most));
    if (strcmp(asked->size, "any") == 0 && !one_in(seed, 4))
        draw_threshold(seed, asked);
}

question question_new(uint64_t *seed) {
    question asked = {.sense = one_in(seed, 2) ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE};
    bool has_points = one_in(seed, 10);
    bimatch_type type = (bimatch_type)PICK(seed, BIMATCH_FLOAT64, BIMATCH_FLOAT64, BIMATCH_FLOAT32,
                                           BIMATCH_INT64, BIMATCH_INT64, BIMATCH_INT32);
    draw_table(seed, &asked, has_points ? BIMATCH_FLOAT64 : type);
    (has_points ? draw_points : draw_weights)(seed, &asked);
    if (!has_points && one_in(seed, 6))
        draw_capacities(seed, &asked);
    draw_size(seed, &asked);
    return asked;
}

void question_free(question *asked) {
    sample_free(&asked->table);
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++) {
        free(asked->capacities[side]);
        free(asked->points[side]);
    }
}
