#include "twins/find.h"

#include "paths/transpose.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_COPIES = 3, /* below this, the market is as fast */
    PROBES = 3,
    ROWS_IN_A_PROBE = 48
};

/* A row of the matrix, or a column. */
static bm_row line_of(const bimatch_graph *matrix, bool is_row, int64_t line) {
    const bimatch_graph lines = is_row ? *matrix : bm_transposed_matrix(matrix);
    return bm_graph_row(&lines, line);
}

/* Equal for equal cells. A masked cell equals one rare NaN or integer. */
static inline uint64_t bits_at(const bm_row *line, bool is_wide, int64_t at) {
    const void *cell = bm_row_weight(line, at);
    uint64_t wide = 0xFFF9E3779B97F4A7U;
    uint32_t narrow = 0;
    if (cell && !is_wide) {
        memcpy(&narrow, cell, sizeof narrow);
        return narrow;
    }
    if (cell)
        memcpy(&wide, cell, sizeof wide);
    return wide;
}

static inline bool has_wide_cells(const bimatch_graph *matrix) {
    return bm_type_size(matrix->type) == sizeof(uint64_t);
}

/* A line's cells as adjacent words, which the passes over the whole matrix can vectorise. */
static void load_bits(const bimatch_graph *matrix, const bm_row *line, uint64_t *restrict bits) {
    const bm_row own = *line; /* which no store can alias */
    if (!own.missing && own.stride == sizeof *bits && has_wide_cells(matrix))
        memcpy(bits, own.weights, (size_t)own.length * sizeof *bits);
    else
        for (int64_t at = 0; at < own.length; at++)
            bits[at] = bits_at(&own, has_wide_cells(matrix), at);
}

/* A row's best weight is seldom the one that fills the matrix, so few columns share it by chance.
 */
static int32_t best_column(const bimatch_graph *matrix, int sign, int64_t row) {
    const bm_row line = bm_graph_row(matrix, row);
    int32_t best = 0;
    double most = -INFINITY;
    for (int32_t column = 0; column < line.length; column++) {
        const void *weight = bm_row_weight(&line, column);
        if (weight && sign * bm_load_real(matrix->type, weight) > most) {
            most = sign * bm_load_real(matrix->type, weight);
            best = column;
        }
    }
    return best;
}

/* A constant matrix is left to the market, which gives the identity, as SciPy does. */
static bool seems_copied(const bimatch_graph *matrix, int sign, int64_t first_row, int32_t *alike) {
    int32_t model = best_column(matrix, sign, first_row);
    int32_t count = (int32_t)matrix->nodes[BIMATCH_COLUMNS];
    for (int32_t column = 0; column < count; column++)
        alike[column] = column;
    int64_t rows = matrix->nodes[BIMATCH_ROWS];
    bool is_constant = true;
    uint64_t previous = 0;
    for (int64_t step = 0; step < ROWS_IN_A_PROBE && count >= FEWEST_COPIES; step++) {
        const bm_row row = bm_graph_row(matrix, (first_row + step * rows / ROWS_IN_A_PROBE) % rows);
        uint64_t wanted = bits_at(&row, has_wide_cells(matrix), model);
        int32_t kept = 0;
        for (int32_t at = 0; at < count; at++) {
            alike[kept] = alike[at];
            kept += bits_at(&row, has_wide_cells(matrix), alike[at]) == wanted;
        }
        is_constant &= kept == count && (step == 0 || wanted == previous);
        previous = wanted;
        count = kept;
    }
    return count >= FEWEST_COPIES && !is_constant;
}

static bool most_probes_hit(const bimatch_graph *matrix, int sign, int32_t *scratch) {
    int votes[2] = {0, 0};
    for (int64_t probe = 1; BM_MAX(votes[0], votes[1]) <= PROBES / 2; probe++)
        votes[seems_copied(matrix, sign, matrix->nodes[BIMATCH_ROWS] * probe / (PROBES + 1),
                           scratch)]++;
    return votes[true] > votes[false];
}

/* A pass over the cells in the order of memory. */
typedef struct pass {
    bm_run *run;
    const bimatch_graph *matrix;
    bool by_rows;
    int64_t lines;
    int64_t length;
    uint64_t *bits; /* room for two lines */
} pass;

static inline uint64_t mixed(uint64_t bits, int64_t row) {
    uint64_t product = (bits ^ bits >> 32) * ((uint64_t)row * 2 * 0x9E3779B97F4A7C15U + 1);
    return product ^ product >> 29;
}

static bool hash_columns(const pass *walk, uint64_t *restrict hashes) {
    const uint64_t *bits = walk->bits;
    int64_t length = walk->length;
    for (int64_t line = 0; line < walk->lines && bm_poll(walk->run, length); line++) {
        const bm_row cells = line_of(walk->matrix, walk->by_rows, line);
        load_bits(walk->matrix, &cells, walk->bits);
        if (walk->by_rows)
            for (int64_t at = 0; at < length; at++)
                hashes[at] += mixed(bits[at], line);
        else
            for (int64_t at = 0; at < length; at++)
                hashes[line] += mixed(bits[at], at);
    }
    return bm_ok(walk->run);
}

static bool line_equals_its_model(const pass *walk, int64_t line, const int32_t *models) {
    const bm_row own = line_of(walk->matrix, walk->by_rows, line);
    const bm_row model = walk->by_rows ? own : line_of(walk->matrix, false, models[line]);
    uint64_t *bits = walk->bits;
    uint64_t differs = 0;
    load_bits(walk->matrix, &own, bits);
    if (walk->by_rows) {
        for (int64_t at = 0; at < own.length; at++)
            differs |= bits[at] ^ bits[models[at]];
    } else {
        load_bits(walk->matrix, &model, bits + own.length);
        differs = memcmp(bits, bits + own.length, (size_t)own.length * sizeof *bits) != 0;
    }
    for (int64_t at = 0; own.missing && at < own.length; at++)
        differs |=
            !bm_row_weight(&own, at) != !bm_row_weight(&model, walk->by_rows ? models[at] : at);
    return differs == 0;
}

typedef struct print {
    uint64_t hash;
    int32_t column;
} print;

static int compare_prints(const void *a, const void *b) {
    const print *one = a;
    const print *other = b;
    if (one->hash != other->hash)
        return one->hash < other->hash ? -1 : 1;
    return one->column - other->column;
}

/* A column's model is the first with its hash. Returns the number of models, or 0 on failure. */
static int32_t choose_models(const pass *walk, bm_pool *pool, int32_t *models) {
    int32_t columns = (int32_t)walk->matrix->nodes[BIMATCH_COLUMNS];
    uint64_t *hashes = BM_NEW_ZEROED(walk->run, pool, uint64_t, columns);
    print *prints = BM_NEW(walk->run, pool, print, columns);
    if (!prints || !hash_columns(walk, hashes))
        return 0;
    for (int32_t column = 0; column < columns; column++)
        prints[column] = (print){hashes[column], column};
    qsort(prints, (size_t)columns, sizeof *prints, compare_prints);
    int32_t count = 0;
    for (int32_t at = 0, first = 0; at < columns; at++) {
        first = prints[at].hash == prints[first].hash ? first : at;
        count += first == at;
        models[prints[at].column] = prints[first].column;
    }
    return count;
}

bool bm_find_twins(bm_run *run, bm_pool *pool, int sign, const bimatch_graph *matrix,
                   bm_twins *twins) {
    int32_t columns = (int32_t)matrix->nodes[BIMATCH_COLUMNS];
    int32_t *models = BM_NEW(run, pool, int32_t, columns);
    if (!models || !most_probes_hit(matrix, sign, models))
        return false;
    bool by_rows = bm_closer_packed_side(matrix) == BIMATCH_ROWS;
    int64_t length = matrix->nodes[by_rows ? BIMATCH_COLUMNS : BIMATCH_ROWS];
    const pass walk = {run,     matrix,
                       by_rows, matrix->nodes[by_rows ? BIMATCH_ROWS : BIMATCH_COLUMNS],
                       length,  BM_NEW(run, pool, uint64_t, 2 * length)};
    int32_t groups = choose_models(&walk, pool, models);
    if (groups > columns / FEWEST_COPIES)
        return false;
    for (int64_t line = 0; line < walk.lines; line++)
        if (!bm_poll(run, length) || !line_equals_its_model(&walk, line, models))
            return false;
    *twins = (bm_twins){.group_of = models, .first_of = BM_NEW(run, pool, int32_t, groups)};
    for (int32_t column = 0; column < columns && twins->first_of; column++)
        if (models[column] == column) {
            twins->first_of[twins->groups] = column;
            twins->group_of[column] = twins->groups++;
        } else {
            twins->group_of[column] = twins->group_of[models[column]];
        }
    return bm_ok(run);
}
