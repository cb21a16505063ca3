/* The pairs of a matching that is a diagram.
 *
 * The walk halves a stripe of rows (or columns) again and again, and carries along the blocks of
 * that stripe that hold a pair. A stripe with none is dropped whole, however long it is. */
#include "query/pairs.h"

#include "dd/weights.h"

typedef struct block {
    bm_node weights;
    bm_node matching;
    int64_t corner; /* across the stripe */
} block;

/* A pair of a stripe of leaves, in a list of those with the same node on the stripe's side. */
typedef struct chained_pair {
    int64_t other;
    int64_t weight;
    int64_t next; /* -1 at the end */
} chained_pair;

typedef struct walk {
    bm_visit *visit;
    const bm_dd *dd;
    block *blocks; /* a stack: each stripe's blocks follow those of the stripe around it */
    size_t block_capacity;
    chained_pair *chained;
    size_t chained_capacity;
    bm_tile_pair *tile;
} walk;

int bm_tile_pairs(const bm_dd *dd, bm_node weights, bm_node matching, bm_tile_pair *pairs) {
    bm_weight_view view = bm_weights_view(dd, weights);
    const bm_bit_tile *tile = bm_relation_tile(dd, matching);
    int count = 0;
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);)
        for (uint64_t rest = row.columns & bm_bit_tile_row(tile, row.index); rest != 0;
             rest &= rest - 1) {
            int column = bm_lowest_bit(rest);
            pairs[count++] = (bm_tile_pair){{row.index, column}, bm_weight_in_row(&row, column)};
        }
    return count;
}

/* Goes backwards, so that each list ascends. */
static bool chain_pairs(walk *state, size_t begin, size_t end, int64_t heads[BM_TILE]) {
    bm_visit *visit = state->visit;
    bimatch_side side = visit->stretch.side;
    size_t used = 0;
    while (end > begin) {
        const block *leaf = &state->blocks[--end];
        int count = bm_tile_pairs(state->dd, leaf->weights, leaf->matching, state->tile);
        state->chained =
            bm_reserve(visit->run, &visit->scratch, state->chained, &state->chained_capacity,
                       used + (size_t)count + 1, sizeof *state->chained);
        if (!state->chained || !bm_poll(visit->run, BM_TILE + count))
            return false;
        while (count > 0) {
            const bm_tile_pair *pair = &state->tile[--count];
            int64_t *head = &heads[pair->ends[side]];
            state->chained[used] =
                (chained_pair){leaf->corner + pair->ends[bm_other_side(side)], pair->weight, *head};
            *head = (int64_t)used++;
        }
    }
    return true;
}

static bool visit_leaves(walk *state, int64_t start, size_t begin, size_t end) {
    const bm_stretch *stretch = &state->visit->stretch;
    int64_t heads[BM_TILE];
    for (int line = 0; line < BM_TILE; line++)
        heads[line] = -1;
    if (!chain_pairs(state, begin, end, heads))
        return false;
    int64_t stop = BM_MIN(start + BM_TILE, stretch->end);
    for (int64_t own = BM_MAX(start, stretch->first); own < stop; own++)
        for (int64_t at = heads[own - start]; at >= 0; at = state->chained[at].next)
            if (!bm_visit_pair(state->visit, own, state->chained[at].other,
                               bm_integer(state->chained[at].weight)))
                return false;
    return true;
}

/* Stacks the blocks of one half of a stripe after `end`, and returns where they end. */
static size_t stack_half(const walk *state, int level, int half, size_t begin, size_t end) {
    size_t top = end;
    for (size_t at = begin; at < end; at++)
        for (int other = 0; other < 2; other++) {
            const block *whole = &state->blocks[at];
            int which = bm_quadrant(state->visit->stretch.side, half, other);
            block part = {bm_child(state->dd, whole->weights, level, which),
                          bm_child(state->dd, whole->matching, level, which),
                          whole->corner + other * bm_span(level - 1)};
            if (part.weights != BM_NONE && part.matching != BM_NONE)
                state->blocks[top++] = part;
        }
    return top;
}

static bool make_room(walk *state, size_t blocks) {
    bm_visit *visit = state->visit;
    state->blocks = bm_reserve(visit->run, &visit->scratch, state->blocks, &state->block_capacity,
                               blocks, sizeof *state->blocks);
    return state->blocks != NULL;
}

static bool visit_stripe(walk *state, int level, int64_t start, size_t begin, size_t end) {
    const bm_stretch *stretch = &state->visit->stretch;
    if (begin == end || start >= stretch->end || start + bm_span(level) <= stretch->first)
        return true;
    if (level == 0)
        return visit_leaves(state, start, begin, end);
    if (!make_room(state, end + 2 * (end - begin)) ||
        !bm_poll(state->visit->run, (int64_t)(end - begin)))
        return false;
    for (int half = 0; half < 2; half++)
        if (!visit_stripe(state, level - 1, start + half * bm_span(level - 1), end,
                          stack_half(state, level, half, begin, end)))
            return false;
    return true;
}

void bm_visit_diagram(bm_visit *visit) {
    const bm_diagrams *diagrams = visit->result->diagrams;
    walk state = {.visit = visit,
                  .dd = diagrams->dd,
                  .tile = BM_NEW(visit->run, &visit->scratch, bm_tile_pair, BM_TILE * BM_TILE)};
    if (!state.tile || diagrams->weights == BM_NONE || !make_room(&state, 1))
        return;
    state.blocks[0] = (block){diagrams->weights, diagrams->matching, 0};
    visit_stripe(&state, diagrams->dd->levels, 0, 0, 1);
}
