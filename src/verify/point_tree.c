#include "verify/point_tree.h"

enum {
    LEAF_BLOCKS = 4 /* a bound costs more than scanning a block */
};

typedef struct branch {
    int64_t box;
    int64_t first_block;
    int64_t blocks;
} branch;

static branch half_of(branch whole, int which) {
    int64_t first = whole.blocks / 2;
    return which == 0
               ? (branch){whole.box + 1, whole.first_block, first}
               : (branch){whole.box + 2 * first, whole.first_block + first, whole.blocks - first};
}

static bm_box *box_of(const bm_point_tree *tree, branch part) {
    return (void *)(tree->boxes + (size_t)part.box * tree->box_size);
}

/* ---- Making it ---- */

typedef struct builder {
    bm_run *run;
    const bm_point_tree *tree;
    const double *duals;
    int32_t *order;
    int64_t columns;
    uint64_t random;
} builder;

static double coordinate_at(const builder *state, int64_t place, int axis) {
    return bm_point(state->tree->points, BIMATCH_COLUMNS, state->order[place])[axis];
}

/* Quickselect among the places from `first` to `last`: none before `cut` lies beyond one after. */
static void divide(builder *state, int axis, int64_t first, int64_t last, int64_t cut) {
    while (first < last && bm_poll(state->run, last - first)) {
        state->random = state->random * UINT64_C(6364136223846793005) + 1;
        double pivot =
            coordinate_at(state, first + (int64_t)(state->random >> 32) % (last - first + 1), axis);
        int64_t up = first;
        int64_t down = last;
        while (up <= down) {
            while (coordinate_at(state, up, axis) < pivot)
                up++;
            while (coordinate_at(state, down, axis) > pivot)
                down--;
            if (up > down)
                break;
            int32_t moved = state->order[up];
            state->order[up++] = state->order[down];
            state->order[down--] = moved;
        }
        first = down < cut ? up : first;
        last = cut < up ? down : last;
    }
}

static int widest_axis(const bm_box *box, int dimensions) {
    int widest = 0;
    for (int axis = 1; axis < dimensions; axis++)
        if (box->axes[axis].high - box->axes[axis].low >
            box->axes[widest].high - box->axes[widest].low)
            widest = axis;
    return widest;
}

static void grow(builder *state, branch part) {
    const bm_points *points = state->tree->points;
    int64_t first = part.first_block * BM_BLOCK_COLUMNS;
    int64_t count = BM_MIN(part.blocks * BM_BLOCK_COLUMNS, state->columns - first);
    if (!bm_poll(state->run, 8 * count))
        return;
    bm_box *box = box_of(state->tree, part);
    bm_fit_box(box, points, state->duals, state->order + first, count);
    if (part.blocks <= LEAF_BLOCKS)
        return;
    divide(state, widest_axis(box, points->dimensions), first, first + count - 1,
           half_of(part, 1).first_block * BM_BLOCK_COLUMNS);
    grow(state, half_of(part, 0));
    grow(state, half_of(part, 1));
}

bool bm_make_point_tree(bm_run *run, bm_pool *pool, const bimatch_graph *graph, const double *duals,
                        int32_t *order, bm_point_tree *tree) {
    int64_t columns = graph->nodes[BIMATCH_COLUMNS];
    branch root = {0, 0, (columns + BM_BLOCK_COLUMNS - 1) / BM_BLOCK_COLUMNS};
    size_t size = sizeof(bm_box) + (size_t)graph->points.dimensions * sizeof(bm_box_axis);
    *tree = (bm_point_tree){&graph->points,
                            bm_alloc_aligned(run, pool, 2 * (size_t)root.blocks, size), size};
    builder state = {.run = run, .tree = tree, .duals = duals, .columns = columns};
    state.order = order;
    if (tree->boxes)
        grow(&state, root);
    return bm_ok(run);
}

/* ---- Searching it ---- */

typedef struct search {
    const bm_point_tree *tree;
    const bm_point_blocks *blocks;
    const double *point;
    double negligible;
    bm_excess *row;
} search;

static bool is_settled(const search *state, bm_reach reach) {
    bm_excess *row = state->row;
    if (reach.gain - reach.dual <= row->safe)
        return true;
    double bound = bm_excess_of(row, reach.gain, reach.dual);
    if (bound <= state->negligible)
        row->amount = BM_MAX(row->amount, bound);
    return bound <= row->amount;
}

static void visit(const search *state, branch part) {
    if (part.blocks <= LEAF_BLOCKS) {
        for (int64_t at = 0; at < part.blocks; at++)
            state->blocks->scan(state->blocks, part.first_block + at, state->point, state->row);
        return;
    }
    bm_reach reaches[2];
    for (int which = 0; which < 2; which++)
        reaches[which] = bm_box_reach(box_of(state->tree, half_of(part, which)),
                                      state->tree->points, state->blocks->sign, state->point);
    int better = reaches[1].gain - reaches[1].dual > reaches[0].gain - reaches[0].dual;
    for (int turn = 0; turn < 2; turn++)
        if (!is_settled(state, reaches[better ^ turn]))
            visit(state, half_of(part, better ^ turn));
}

void bm_search_point_tree(const bm_point_tree *tree, const bm_point_blocks *blocks,
                          const double *point, double negligible, bm_excess *row) {
    visit(&(search){tree, blocks, point, negligible, row}, (branch){0, 0, blocks->count});
}
