/* Truth tables, the oracle for decision diagrams: two levels of branches above the tiles. */
#ifndef TESTS_SUPPORT_TABLES_H
#define TESTS_SUPPORT_TABLES_H

#include "dd/weights.h"

enum {
    TABLE_LEVELS = 2,
    TABLE_SIZE = BM_TILE << TABLE_LEVELS
};

typedef struct set_table {
    bool has[TABLE_SIZE];
} set_table;

typedef struct relation_table {
    bool has[TABLE_SIZE][TABLE_SIZE];
} relation_table;

typedef struct weight_table {
    relation_table support;
    int64_t value[TABLE_SIZE][TABLE_SIZE];
} weight_table;

/* Each ignores some bits of its indices, so that diagrams skip levels and share nodes. */
void random_set(uint64_t *seed, set_table *set);
void random_relation(uint64_t *seed, relation_table *relation);
void random_weights(uint64_t *seed, const relation_table *support, weight_table *weights);

bm_node set_from_table(bm_dd *dd, const set_table *set);
bm_node relation_from_table(bm_dd *dd, const relation_table *relation);
bm_node weights_from_table(bm_dd *dd, const weight_table *weights);

#endif
