/* NumPy .npy matrices. A mapped file of a type the engines take is borrowed as it lies; any other
 * is copied into the narrowest such type that holds it. */
#include "io/formats/formats.h"
#include "io/formats/npy_header.h"
#include "io/reading/collect.h"
#include "io/reading/magnitudes.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    STEP = 1 << 14 /* cells between two polls */
};

typedef union raw_cell {
    unsigned char bytes[sizeof(long double)];
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
    float f32;
    double f64;
    long double extended;
} raw_cell;

static bimatch_type type_for(const bm_npy *array) {
    if (array->kind == 'f' || array->kind == 'c')
        return array->size <= 4 ? BIMATCH_FLOAT32 : BIMATCH_FLOAT64;
    return array->size < 4 || (array->size == 4 && array->kind == 'i') ? BIMATCH_INT32
                                                                       : BIMATCH_INT64;
}

static bool fail_at(bm_reader *reader, const bm_npy *array, int64_t index, bimatch_status status,
                    const char *cause) {
    int64_t inner = array->shape[!array->by_columns];
    int64_t place[2] = {index / inner, index % inner};
    bm_input_record_failure(&reader->input, status, NULL,
                            "the weight in row %" PRId64 ", column %" PRId64 " %s",
                            place[array->by_columns], place[!array->by_columns], cause);
    return false;
}

static raw_cell load(const bm_npy *array, int64_t index) {
    raw_cell cell = {{0}};
    const unsigned char *bytes = (const unsigned char *)array->cells + (size_t)index * array->size;
    for (size_t at = 0; at < array->size; at++)
        cell.bytes[at] = bytes[array->swapped ? array->size - 1 - at : at];
    return cell;
}

static float from_half(uint16_t bits) {
    int exponent = bits >> 10 & 31;
    int fraction = bits & 1023;
    float magnitude = fraction ? NAN : INFINITY;
    if (exponent < 31)
        magnitude = ldexpf((float)(exponent ? fraction + 1024 : 2 * fraction), exponent - 25);
    return bits >> 15 ? -magnitude : magnitude;
}

/* These two return false for a value that the target cannot hold. */
static bool store_real(const bm_npy *array, raw_cell cell, void *target) {
    if (array->size <= 4)
        *(float *)target = array->size == 2 ? from_half(cell.u16) : cell.f32;
    else
        *(double *)target = array->size == 8 ? cell.f64 : (double)cell.extended;
    return array->size <= 8 || !isinf(*(double *)target) || isinf(cell.extended);
}

static bool store_integer(const bm_npy *array, raw_cell cell, void *target) {
    uint64_t narrow = array->size == 1 ? cell.u8 : cell.u16;
    uint64_t wide = array->size == 4 ? cell.u32 : cell.u64;
    uint64_t sign = array->kind == 'i' ? (uint64_t)1 << (8 * array->size - 1) : 0;
    int64_t value = (int64_t)(((array->size <= 2 ? narrow : wide) ^ sign) - sign);
    if (type_for(array) == BIMATCH_INT32)
        *(int32_t *)target = (int32_t)value;
    else
        *(int64_t *)target = value;
    return array->kind == 'i' || value >= 0;
}

/* The two parts lie side by side like the cells of a real array. */
static bool store_magnitude(const bm_npy *array, int64_t index, double *target) {
    bm_npy halves = *array;
    halves.size /= 2;
    double parts[2] = {0};
    for (int part = 0; part < 2; part++) {
        raw_cell cell = load(&halves, 2 * index + part);
        if (halves.size == sizeof cell.f32)
            parts[part] = (double)cell.f32;
        else if (!store_real(&halves, cell, &parts[part]))
            return false;
    }
    *target = isnan(parts[0]) || isnan(parts[1]) ? (double)NAN : hypot(parts[0], parts[1]);
    return !isinf(*target) || isinf(parts[0]) || isinf(parts[1]);
}

static bool store(const bm_npy *array, int64_t index, void *target) {
    if (array->kind == 'c')
        return store_magnitude(array, index, target);
    raw_cell cell = load(array, index);
    return array->kind == 'f' ? store_real(array, cell, target)
                              : store_integer(array, cell, target);
}

double bm_npy_real(const bm_npy *array, int64_t index) {
    union {
        float f32;
        double f64;
        int32_t i32;
        int64_t i64;
    } stored = {0};
    if (!store(array, index, &stored) && array->kind == 'u')
        return (double)load(array, index).u64;
    return bm_load_real(type_for(array), &stored);
}

static bool convert_cells(bm_reader *reader, const bm_npy *array, int64_t count, char *cells) {
    size_t size = bm_type_size(reader->graph->type);
    bool real = !bm_type_is_integer(reader->graph->type);
    for (int64_t index = 0; index < count && bm_poll(reader->run, 1); index++, cells += size) {
        if (!store(array, index, cells))
            return fail_at(reader, array, index, BIMATCH_BAD_INPUT,
                           real ? "is too large for a double"
                                : "does not fit a signed 64-bit integer");
    }
    return bm_ok(reader->run);
}

static bool set_cells(bm_reader *reader, const bm_npy *array, int64_t count) {
    bimatch_graph *graph = reader->graph;
    size_t size = bm_type_size(graph->type);
    bool native =
        !array->swapped && array->size == size && array->kind != 'u' && array->kind != 'c';
    if (native && reader->input.mapping && (uintptr_t)array->cells % size == 0) {
        graph->matrix.cells = array->cells;
        graph->mapping = reader->input.mapping;
        graph->mapping_size = reader->input.mapping_size;
        reader->input.mapping = NULL;
        return true;
    }
    char *cells = bm_alloc(reader->run, &graph->pool, (size_t)count, size);
    graph->matrix.cells = cells;
    if (cells && native)
        memcpy(cells, array->cells, (size_t)count * size);
    return cells && (native || convert_cells(reader, array, count, cells));
}

static bool refuse_nan(bm_reader *reader, const bm_npy *array, int64_t count) {
    const bimatch_graph *graph = reader->graph;
    size_t size = bm_type_size(graph->type);
    for (int64_t first = 0; first < count && bm_poll(reader->run, STEP); first += STEP)
        for (int64_t index = first; index < BM_MIN(first + STEP, count); index++)
            if (isnan(bm_load_real(graph->type, graph->matrix.cells + (size_t)index * size)))
                return fail_at(reader, array, index, BIMATCH_BAD_WEIGHT,
                               "is NaN, which is neither a weight nor a missing edge");
    return bm_ok(reader->run);
}

bool bm_read_npy(bm_reader *reader, bm_variant variant) {
    (void)variant;
    bm_npy array;
    if (!bm_read_npy_header(reader, &array, false) ||
        (array.kind == 'c' && !bm_allow_complex(reader, NULL)) ||
        !bm_set_sides(reader, NULL, array.shape[0], array.shape[1], 0))
        return false;
    bimatch_graph *graph = reader->graph;
    int64_t count = array.shape[0] * array.shape[1];
    graph->type = type_for(&array);
    bm_packed_strides(graph, array.by_columns, bm_type_size(graph->type), graph->matrix.stride);
    bm_describe(reader, "NumPy array of %c%zu", array.kind, array.size);
    return set_cells(reader, &array, count) &&
           (bm_type_is_integer(graph->type) || refuse_nan(reader, &array, count));
}
