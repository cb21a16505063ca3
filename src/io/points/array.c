/* Points from a .npy array: one in each row, or in each cell of a vector. */
#include "io/formats/npy_header.h"
#include "io/points/point_file.h"

#include <inttypes.h>

static bool read_point(bm_point_file *file, const bm_npy *array, int64_t node) {
    const bm_input *input = &file->reader.input;
    double *point = file->coordinates + node * file->dimensions;
    for (int64_t axis = 0; axis < file->dimensions; axis++) {
        point[axis] = bm_npy_real(array, array->by_columns ? axis * file->count + node
                                                           : node * file->dimensions + axis);
        const char *fault = bm_coordinate_fault(point[axis]);
        if (fault)
            return bm_input_fail(input, NULL, "coordinate %" PRId64 " of point %" PRId64 " %s",
                                 axis, node, fault);
    }
    const char *fault = bm_point_fault(file, point);
    return !fault || bm_input_fail(input, NULL, "point %" PRId64 " %s", node, fault);
}

bool bm_read_point_array(bm_point_file *file) {
    bm_reader *reader = &file->reader;
    bm_npy array;
    if (!bm_read_npy_header(reader, &array, true) ||
        !bm_check_node_count(reader, NULL, array.shape[0]))
        return false;
    if (array.kind == 'c')
        return bm_input_fail(&reader->input, NULL, "coordinates must be real, not complex");
    if (array.shape[1] == 0)
        return bm_input_fail(&reader->input, NULL, "the points have no coordinates");
    file->count = array.shape[0];
    file->dimensions = array.shape[1];
    file->coordinates =
        BM_NEW(reader->run, &reader->scratch, double, file->count * file->dimensions);
    for (int64_t node = 0; node < file->count && bm_poll(reader->run, file->dimensions); node++)
        read_point(file, &array, node);
    bm_describe(reader, "%" PRId64 " in %" PRId64 "-D, NumPy array of %c%zu", file->count,
                file->dimensions, array.kind, array.size);
    return bm_ok(reader->run);
}
