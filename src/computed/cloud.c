#include "computed/cloud.h"

#include "core/number.h"

enum {
    PROBES = 64
};

typedef struct placed {
    double key;
    int32_t node;
} placed;

typedef struct sorter {
    bm_run *run;
    const double *coordinates;
    int32_t dimensions;
} sorter;

static double coordinate(const sorter *work, int32_t node, int32_t axis) {
    return work->coordinates[(int64_t)node * work->dimensions + axis];
}

/* Judged from a few of the points. */
static int32_t widest_axis(const sorter *work, const placed *items, int32_t count) {
    int32_t widest = 0;
    double greatest = 0;
    for (int32_t axis = 0; axis < work->dimensions; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (int32_t at = 0; at < count; at += count / PROBES + 1) {
            double value = coordinate(work, items[at].node, axis);
            low = BM_MIN(low, value);
            high = BM_MAX(high, value);
        }
        widest = high - low > greatest ? axis : widest;
        greatest = BM_MAX(high - low, greatest);
    }
    return widest;
}

/* Hoare's selection: puts the item of this rank in its place, and the lesser ones before it. */
static void select_rank(placed *items, int32_t count, int32_t rank) {
    uint32_t random = (uint32_t)count;
    for (int32_t low = 0, high = count - 1; low < high;) {
        random = random * 1664525U + 1013904223U;
        double pivot =
            items[low + (int32_t)((uint64_t)random * (uint64_t)(high - low + 1) >> 32)].key;
        int32_t left = low;
        int32_t right = high;
        while (left <= right) {
            while (items[left].key < pivot)
                left++;
            while (items[right].key > pivot)
                right--;
            if (left > right)
                break;
            placed swapped = items[left];
            items[left++] = items[right];
            items[right--] = swapped;
        }
        low = right < rank ? left : low;
        high = rank < left ? right : high;
    }
}

static void split(const sorter *work, placed *items, int32_t count) {
    if (count <= 2 || !bm_poll(work->run, 4 * (int64_t)count + PROBES * work->dimensions))
        return;
    int32_t axis = widest_axis(work, items, count);
    for (int32_t at = 0; at < count; at++)
        items[at].key = coordinate(work, items[at].node, axis);
    int32_t lower = 1 << (31 - __builtin_clz((unsigned)count - 1));
    select_rank(items, count, lower);
    split(work, items, lower);
    split(work, items + lower, count - lower);
}

static bool allocate(bm_run *run, bm_pool *pool, bm_cloud *cloud) {
    cloud->blocks = bm_alloc_aligned(run, pool, (size_t)bm_cloud_blocks(cloud) * BM_BLOCK,
                                     (size_t)cloud->dimensions * sizeof *cloud->blocks);
    return cloud->blocks != NULL;
}

static void place(const bm_cloud *cloud, int32_t point, const double *from, int64_t stride) {
    int64_t end = point + 1 < cloud->count ? point + 1 : (int64_t)bm_cloud_blocks(cloud) * BM_BLOCK;
    for (int64_t at = point; at < end; at++)
        for (int64_t axis = 0; axis < cloud->dimensions; axis++)
            bm_cloud_point(cloud, at)[axis * BM_BLOCK] = from[axis * stride];
}

bool bm_cloud_make(bm_run *run, bm_pool *pool, const double *coordinates, int32_t count,
                   int32_t dimensions, bm_cloud *cloud) {
    *cloud = (bm_cloud){count, dimensions, BM_NEW(run, pool, int32_t, count), NULL};
    placed *items = BM_NEW(run, pool, placed, count);
    if (!items || !allocate(run, pool, cloud))
        return false;
    for (int32_t node = 0; node < count; node++)
        items[node].node = node;
    split(&(sorter){run, coordinates, dimensions}, items, count);
    for (int32_t point = 0; point < count && bm_poll(run, dimensions); point++) {
        cloud->nodes[point] = items[point].node;
        place(cloud, point, coordinates + (int64_t)items[point].node * dimensions, 1);
    }
    bm_free(run, pool, items);
    return bm_ok(run);
}

bool bm_cloud_sample(bm_run *run, bm_pool *pool, const bm_cloud *whole, int32_t stride,
                     bm_cloud *sample) {
    *sample = (bm_cloud){(whole->count + stride - 1) / stride, whole->dimensions, NULL, NULL};
    if (!allocate(run, pool, sample))
        return false;
    for (int32_t point = 0; point < sample->count && bm_poll(run, whole->dimensions); point++) {
        /* The same corner of every cell would shift the whole sample. */
        uint64_t pick = (uint32_t)point * 0x9E3779B1U;
        int32_t choices = BM_MIN(stride, whole->count - point * stride);
        place(sample, point,
              bm_cloud_point(whole, point * stride + (int32_t)(pick * (uint64_t)choices >> 32)),
              BM_BLOCK);
    }
    return bm_ok(run);
}
