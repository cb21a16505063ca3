/* Partitions of the indices of a block, as a diagram of their own.
 *
 * A partition is that of its lower half, that of its upper half, and the class into which each of
 * their classes falls. Classes are numbered in the order of their least members, so a partition has
 * one form and is stored once. One of a lower level stands for its own repetition. */
#ifndef BM_CLASSES_PARTITION_H
#define BM_CLASSES_PARTITION_H

#include "classes/table.h"
#include "dd/store.h"

typedef struct bm_partition bm_partition;

/* A partition with a different key for each class. */
typedef struct bm_keyed {
    bm_partition *partition;
    int32_t count;
    uint64_t keys[];
} bm_keyed;

typedef struct bm_partitions {
    bm_run *run;
    bm_pool pool; /* holds all that the functions below return */
    int64_t most_classes;
    bm_table unique;
    bm_table meets;
    uint64_t *work;
    size_t work_capacity;
} bm_partitions;

/* These return NULL if the run has failed, or rather than exceed `most_classes`. */

/* The indices of a tile, by their keys. */
bm_keyed *bm_partition_tile(bm_partitions *store, const uint64_t keys[BM_TILE]);

/* The indices of a block at `level`, by the pair of keys that each has in `parts[its half]`. Those
 * keys have 32 bits, and the result's hold the first above the second. */
bm_keyed *bm_partition_block(bm_partitions *store, int level, const bm_keyed *parts[2][2]);

/* Each class as a set of `dd`. */
const bm_node *bm_partition_members(bm_partitions *store, bm_partition *partition, bm_dd *dd);

#endif
