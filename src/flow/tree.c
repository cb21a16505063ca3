#include "flow/tree.h"

#include <assert.h>

bool bm_tree_init(bm_run *run, bm_pool *pool, bm_tree *tree, int32_t count) {
    tree->nodes = BM_NEW(run, pool, bm_tree_node, count);
    tree->moved = BM_NEW(run, pool, int32_t, count);
    if (!tree->nodes || !tree->moved)
        return false;
    for (int32_t node = 0; node < count; node++)
        tree->nodes[node] = (bm_tree_node){.parent = BM_NO_NODE, .first_child = BM_NO_NODE};
    return true;
}

void bm_tree_attach(bm_tree *tree, int32_t node, int32_t parent, bool points_up, int64_t flow) {
    bm_tree_node *nodes = tree->nodes;
    int32_t sibling = nodes[parent].first_child;
    nodes[node] = (bm_tree_node){.flow = flow,
                                 .parent = parent,
                                 .depth = nodes[parent].depth + 1,
                                 .first_child = nodes[node].first_child,
                                 .next_sibling = sibling,
                                 .previous_sibling = BM_NO_NODE,
                                 .points_up = points_up};
    if (sibling != BM_NO_NODE)
        nodes[sibling].previous_sibling = node;
    nodes[parent].first_child = node;
}

static void detach(bm_tree_node *nodes, int32_t node) {
    const bm_tree_node *old = &nodes[node];
    if (old->previous_sibling != BM_NO_NODE)
        nodes[old->previous_sibling].next_sibling = old->next_sibling;
    else
        nodes[old->parent].first_child = old->next_sibling;
    if (old->next_sibling != BM_NO_NODE)
        nodes[old->next_sibling].previous_sibling = old->previous_sibling;
}

/* The cycle runs from the apex down to the tail, along the new arc, and up from the head. */
typedef struct cycle {
    int32_t apex;
    int32_t leaving; /* the node below the arc that leaves */
    bool leaves_above_tail;
    int64_t amount;
} cycle;

/* Of the arcs that empty first, the last along the cycle leaves. */
static cycle trace_cycle(const bm_tree_node *nodes, int32_t tail, int32_t head) {
    cycle down = {.leaves_above_tail = true, .amount = INT64_MAX};
    cycle up = {.amount = INT64_MAX};
    while (tail != head)
        if (nodes[tail].depth > nodes[head].depth) {
            if (nodes[tail].points_up && nodes[tail].flow < down.amount) {
                down.amount = nodes[tail].flow;
                down.leaving = tail;
            }
            tail = nodes[tail].parent;
        } else {
            if (!nodes[head].points_up && nodes[head].flow <= up.amount) {
                up.amount = nodes[head].flow;
                up.leaving = head;
            }
            head = nodes[head].parent;
        }
    down.apex = up.apex = tail;
    return down.amount < up.amount ? down : up;
}

static void send_up(bm_tree_node *nodes, int32_t node, int32_t apex, int64_t amount) {
    for (; amount != 0 && node != apex; node = nodes[node].parent)
        nodes[node].flow += nodes[node].points_up ? amount : -amount;
}

/* Hangs `node` from `parent`, and reverses the path from it up to `last`, whose arc is dropped. */
static void rehang(bm_tree *tree, int32_t node, int32_t last, int32_t parent, bool points_up,
                   int64_t flow) {
    while (parent != last) {
        const bm_tree_node old = tree->nodes[node];
        detach(tree->nodes, node);
        bm_tree_attach(tree, node, parent, points_up, flow);
        parent = node;
        node = old.parent;
        points_up = !old.points_up;
        flow = old.flow;
    }
}

static void list_subtree(bm_tree *tree, int32_t top) {
    bm_tree_node *nodes = tree->nodes;
    int32_t *moved = tree->moved;
    int32_t count = 0;
    moved[count++] = top;
    for (int32_t at = 0; at < count; at++) {
        const bm_tree_node *above = &nodes[moved[at]];
        for (int32_t node = above->first_child; node != BM_NO_NODE;
             node = nodes[node].next_sibling) {
            nodes[node].depth = above->depth + 1;
            moved[count++] = node;
        }
    }
    tree->moved_count = count;
}

void bm_tree_pivot(bm_tree *tree, int32_t tail, int32_t head) {
    cycle found = trace_cycle(tree->nodes, tail, head);
    assert(found.amount < INT64_MAX);
    send_up(tree->nodes, tail, found.apex, -found.amount);
    send_up(tree->nodes, head, found.apex, found.amount);
    bool by_tail = found.leaves_above_tail;
    int32_t top = by_tail ? tail : head;
    rehang(tree, top, found.leaving, by_tail ? head : tail, by_tail, found.amount);
    list_subtree(tree, top);
}
