/* The diagrams of a certificate, as tables of numbered nodes: one table for each type of diagram.
 *
 * A node names only earlier nodes of its own table, so a file can hold neither a cycle nor a child
 * of the wrong type. Nodes are numbered in the order that a walk from the roots finishes them,
 * which does not depend on their handles. Number 0 is BM_NONE. */
#ifndef BM_IO_CERTIFICATE_TABLE_H
#define BM_IO_CERTIFICATE_TABLE_H

#include "dd/store.h"
#include "io/certificate/certificate.h"

typedef enum bm_table_type {
    BM_TABLE_SETS,
    BM_TABLE_LABELS,
    BM_TABLE_RELATIONS
} bm_table_type;

static inline const char *bm_table_key(bm_table_type type) {
    static const char *const KEYS[] = {"set-nodes", "dual-nodes", "pair-nodes"};
    return KEYS[type];
}

static inline int bm_table_children(bm_table_type type) {
    return type == BM_TABLE_RELATIONS ? 4 : 2;
}

typedef struct bm_node_table {
    bm_run *run;
    bm_pool *pool;
    bm_dd *dd; /* only read when writing */
    bm_table_type type;
    bm_node *nodes; /* node k is at k - 1 */
    size_t count;
    size_t capacity;
    uint32_t *numbers; /* by handle, when writing */
} bm_node_table;

static inline bool bm_table_append(bm_node_table *table, bm_node node) {
    table->nodes = bm_reserve(table->run, table->pool, table->nodes, &table->capacity,
                              table->count + 1, sizeof *table->nodes);
    if (table->nodes)
        table->nodes[table->count++] = node;
    return table->nodes != NULL;
}

/* Rebuilds each node through the store's constructors, from text that may hold anything. */
bool bm_read_node_table(bm_certificate *certificate, bm_node_table *table);

/* Takes the number of a node that the table has. */
bool bm_read_node(bm_certificate *certificate, const bm_node_table *table, bm_node *node);

#endif
