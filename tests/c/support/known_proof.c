#include "support/known_proof.h"

#include "support/testing.h"

#include <float.h>
#include <math.h>

proof_shape proof_random_shape(uint64_t *seed, int32_t most) {
    proof_shape shape = {.unit = 1};
    shape.rows = 3 + (int32_t)random_below(seed, most - 2);
    shape.columns = 3 + (int32_t)random_below(seed, most - 2);
    shape.type = (bimatch_type)random_below(seed, 4);
    shape.layout = (proof_layout)random_below(seed, PROOF_LAYOUTS);
    shape.sign = random_below(seed, 2) ? 1 : -1;
    shape.size = (bm_size)random_below(seed, 4);
    bool lacks_edges = !bm_type_is_integer(shape.type) || shape.layout >= PROOF_MASKED;
    if (shape.size == BM_SIZE_MAX && !lacks_edges)
        shape.size = BM_SIZE_EXACTLY;
    int32_t smaller = BM_MIN(shape.rows, shape.columns);
    shape.pairs =
        shape.size == BM_SIZE_FULL ? smaller : 2 + (int32_t)random_below(seed, smaller - 2);
    static const double UNITS[] = {1, 0.1, 1e-300, DBL_TRUE_MIN, 1e300, DBL_MAX / 100};
    if (shape.type == BIMATCH_FLOAT64)
        shape.unit = UNITS[random_below(seed, BM_LENGTH(UNITS))];
    return shape;
}

static bimatch_number in_units(const known_proof *proof, double amount) {
    return bm_type_is_integer(proof->shape.type) ? bm_integer((bm_int128)amount)
                                                 : bm_real(amount * proof->shape.unit);
}

static void store(const known_proof *proof, void *cell, double gain) {
    double weight = proof->shape.sign * gain * proof->shape.unit;
    if (proof->shape.type == BIMATCH_FLOAT64)
        *(double *)cell = weight;
    else if (proof->shape.type == BIMATCH_FLOAT32)
        *(float *)cell = (float)weight;
    else if (proof->shape.type == BIMATCH_INT64)
        *(int64_t *)cell = (int64_t)weight;
    else
        *(int32_t *)cell = (int32_t)weight;
}

void proof_set_gain(known_proof *proof, int64_t row, int64_t column, double gain) {
    void *cell = (void *)bm_graph_find(proof->graph, row, column);
    assert_non_null(cell);
    if (cell)
        store(proof, cell, gain);
}

void proof_add_to_dual(known_proof *proof, bimatch_side side, int64_t node, double amount) {
    if (proof->result->problem.exact)
        proof->result->exact_duals[side][node] += (bm_int128)amount;
    else
        proof->result->real_duals[side][node] += amount * proof->shape.unit;
}

void proof_add_to_price(known_proof *proof, double amount) {
    bimatch_number *price = &proof->result->price;
    *price = price->is_integer ? bm_integer(bm_integer_of(*price) + (bm_int128)amount)
                               : bm_real(price->real + amount * proof->shape.unit);
}

double proof_bound(const known_proof *proof, int64_t row, int64_t column) {
    double unit = proof->shape.unit;
    return round(proof->result->price.real / unit +
                 bm_result_dual(proof->result, BIMATCH_ROWS, row).real / unit +
                 bm_result_dual(proof->result, BIMATCH_COLUMNS, column).real / unit);
}

/* Under size max the matched rows are the cover, so the other rows have no edge. */
static int32_t rows_with_edges(const proof_shape *shape) {
    return shape->size == BM_SIZE_MAX ? shape->pairs : shape->rows;
}

static void make_edges(known_proof *proof) {
    const proof_shape *shape = &proof->shape;
    int64_t count = (int64_t)rows_with_edges(shape) * shape->columns;
    int64_t *row_start = BM_NEW(&proof->run, &proof->pool, int64_t, shape->rows + 1);
    int32_t *columns = BM_NEW(&proof->run, &proof->pool, int32_t, count);
    for (int64_t row = 0; row <= shape->rows; row++)
        row_start[row] = BM_MIN(row * shape->columns, count);
    for (int64_t at = 0; at < count; at++)
        columns[at] = (int32_t)(at % shape->columns);
    assert_int_equal(bimatch_graph_from_csr(shape->rows, shape->columns, row_start, columns,
                                            shape->type,
                                            BM_NEW_ZEROED(&proof->run, &proof->pool, double, count),
                                            &proof->graph, NULL),
                     BIMATCH_OK);
}

static void make_matrix(known_proof *proof) {
    const proof_shape *shape = &proof->shape;
    int64_t count = (int64_t)shape->rows * shape->columns;
    ptrdiff_t size = (ptrdiff_t)bm_type_size(shape->type);
    char *cells = (char *)BM_NEW_ZEROED(&proof->run, &proof->pool, double, 2 * count);
    ptrdiff_t step = size;
    if (shape->layout == PROOF_STRIDED) {
        cells += 2 * size * (count - 1);
        step = -2 * size;
    }
    bool by_columns = shape->layout == PROOF_BY_COLUMNS || shape->layout == PROOF_MASKED;
    assert_int_equal(bimatch_graph_from_matrix(shape->rows, shape->columns, shape->type, cells,
                                               by_columns ? step : step * shape->columns,
                                               by_columns ? step * shape->rows : step,
                                               &proof->graph, NULL),
                     BIMATCH_OK);
}

/* What a mask hides would break the proof if it were seen. */
static void remove_edges(known_proof *proof) {
    const proof_shape *shape = &proof->shape;
    bool masks = shape->layout == PROOF_MASKED;
    uint8_t *mask = BM_NEW_ZEROED(&proof->run, &proof->pool, uint8_t, shape->rows);
    for (int32_t row = rows_with_edges(shape); row < shape->rows; row++) {
        mask[row] = 1;
        for (int32_t column = 0; column < shape->columns; column++)
            proof_set_gain(proof, row, column, masks ? 99 : -INFINITY);
    }
    if (masks)
        assert_int_equal(bimatch_graph_set_missing(proof->graph, mask, 1, 0, NULL), BIMATCH_OK);
}

static void make_certificate(known_proof *proof, uint64_t *seed) {
    const proof_shape *shape = &proof->shape;
    double price = (double)random_below(seed, 41) - 30;
    bm_problem problem;
    assert_true(bm_problem_init(&proof->run, &problem, proof->graph, shape->sign, shape->size,
                                shape->size == BM_SIZE_EXACTLY ? shape->pairs : 0,
                                in_units(proof, shape->sign * price)));
    proof->result = bm_result_new(&proof->run, &problem);
    assert_true(bm_result_add_duals(&proof->run, proof->result));
    proof_add_to_price(proof, price);
    if (shape->size == BM_SIZE_MAX)
        assert_true(bm_result_add_cover(&proof->run, proof->result));
    for (int32_t node = 0; node < shape->pairs; node++) {
        proof_add_to_dual(proof, BIMATCH_ROWS, node, (double)(1 + random_below(seed, 20)));
        proof_add_to_dual(proof, BIMATCH_COLUMNS, node, (double)(1 + random_below(seed, 20)));
        if (shape->size == BM_SIZE_MAX)
            proof->result->cover[BIMATCH_ROWS][node] = 1;
    }
}

static int32_t partner_of(const proof_shape *shape, int32_t row) {
    return row < shape->pairs ? (row + 1) % shape->pairs : -1;
}

void proof_set_pairs(known_proof *proof) {
    int32_t *partners = BM_NEW(&proof->run, &proof->pool, int32_t, proof->shape.rows);
    for (int32_t row = 0; row < proof->shape.rows; row++)
        partners[row] = partner_of(&proof->shape, row);
    assert_true(bm_result_set_pairs(&proof->run, proof->result, partners));
}

void proof_make(known_proof *proof, proof_shape shape, uint64_t *seed) {
    *proof = (known_proof){.shape = shape};
    bm_run_start(&proof->run, NULL, NULL, "testing");
    if (shape.layout == PROOF_EDGES)
        make_edges(proof);
    else
        make_matrix(proof);
    make_certificate(proof, seed);
    for (int32_t row = 0; row < rows_with_edges(&shape); row++)
        for (int32_t column = 0; column < shape.columns; column++) {
            int64_t slack = column == partner_of(&shape, row) ? 0 : 1 + random_below(seed, 3);
            proof_set_gain(proof, row, column, proof_bound(proof, row, column) - (double)slack);
        }
    if (shape.layout != PROOF_EDGES)
        remove_edges(proof);
    proof_set_pairs(proof);
}

void proof_free(known_proof *proof) {
    bimatch_result_free(proof->result);
    bimatch_graph_free(proof->graph);
    bm_pool_release(NULL, &proof->pool);
}

bimatch_status proof_verify(known_proof *proof) {
    return bimatch_verify(proof->result, NULL, &proof->error);
}
