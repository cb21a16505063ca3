/* The pairs of a matching by classes. A node's rank in its class names a transfer and a place in
 * it; its partner has the same place in the other class. A stream merges one lane a class. */
#include "query/pairs.h"

#include "dd/set.h"

/* A member of a class, and the later members in the same word, which cost no search. */
typedef struct cursor {
    int64_t node;
    uint64_t word;
} cursor;

/* The matched members of one class, from some rank on. */
typedef struct lane {
    cursor ends[2];
    int64_t place; /* in the index's order */
    int64_t last_place;
    int64_t offset; /* within the transfer at that place */
} lane;

static const bm_transfer *transfer_at(const bimatch_result *result, bimatch_side side,
                                      int64_t place) {
    return &result->diagrams->classes->transfers[result->index->order[side][place]];
}

static cursor seek(const bimatch_result *result, const bm_transfer *transfer, bimatch_side side,
                   int64_t offset) {
    const bm_diagrams *diagrams = result->diagrams;
    int64_t node = bm_transfer_node(result, transfer, side, offset);
    bm_node members = diagrams->classes->members[side][transfer->classes[side]];
    uint64_t word = bm_word(diagrams->dd, bm_dd_leaf_at(diagrams->dd, members, node));
    return (cursor){node, word >> node % BM_TILE >> 1};
}

/* False if no member of the class from `node` on is matched. */
static bool open_lane(const bimatch_result *result, bimatch_side side, int32_t group, int64_t node,
                      lane *opened) {
    const bm_index *index = result->index;
    int64_t rank =
        bm_ranks_below(&index->ranks, result->diagrams->classes->members[side][group], node);
    int64_t low = index->starts[side][group];
    int64_t end = index->starts[side][group + 1];
    for (int64_t high = end; low < high;) {
        int64_t middle = low + (high - low) / 2;
        const bm_transfer *transfer = transfer_at(result, side, middle);
        if (transfer->first_rank[side] + transfer->count <= rank)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == end)
        return false;
    const bm_transfer *transfer = transfer_at(result, side, low);
    *opened =
        (lane){.place = low, .last_place = end - 1, .offset = rank - transfer->first_rank[side]};
    for (bimatch_side each = 0; each < 2; each++)
        opened->ends[each] = seek(result, transfer, each, opened->offset);
    return true;
}

/* False at the lane's end. */
static bool advance(const bimatch_result *result, bimatch_side side, lane *moving) {
    if (++moving->offset == transfer_at(result, side, moving->place)->count) {
        if (moving->place++ == moving->last_place)
            return false;
        moving->offset = 0;
        moving->ends[bm_other_side(side)].word = 0;
    }
    for (bimatch_side each = 0; each < 2; each++) {
        cursor *at = &moving->ends[each];
        if (at->word == 0) {
            *at = seek(result, transfer_at(result, side, moving->place), each, moving->offset);
        } else {
            int gap = bm_lowest_bit(at->word);
            *at = (cursor){at->node + gap + 1, at->word >> gap >> 1};
        }
    }
    return true;
}

int64_t bm_partner_in_classes(const bimatch_result *result, bimatch_side side, int64_t node) {
    const bm_diagrams *diagrams = result->diagrams;
    lane found;
    for (int32_t group = 0; group < diagrams->classes->count[side]; group++)
        if (bm_set_contains(diagrams->dd, diagrams->classes->members[side][group], node))
            return open_lane(result, side, group, node, &found)
                       ? found.ends[bm_other_side(side)].node
                       : -1;
    return -1;
}

/* An entry of a binary heap whose least node comes first. */
typedef struct waiting {
    int64_t node;
    lane *owner;
} waiting;

static void sink(waiting *heap, size_t count, size_t at) {
    waiting sinking = heap[at];
    for (size_t child = 2 * at + 1; child < count; child = 2 * at + 1) {
        child += child + 1 < count && heap[child + 1].node < heap[child].node;
        if (sinking.node <= heap[child].node)
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = sinking;
}

static void merge_lanes(const bm_visit *visit, waiting *heap, size_t count) {
    const bimatch_result *result = visit->result;
    bimatch_side side = visit->stretch.side;
    for (size_t at = count / 2; at > 0; at--)
        sink(heap, count, at - 1);
    while (count > 0 && heap[0].node < visit->stretch.end) {
        lane *first = heap[0].owner;
        int64_t weight = result->index->weights[result->index->order[side][first->place]];
        if (!bm_visit_pair(visit, heap[0].node, first->ends[bm_other_side(side)].node,
                           bm_integer(weight)))
            return;
        if (advance(result, side, first))
            heap[0].node = first->ends[side].node;
        else
            heap[0] = heap[--count];
        sink(heap, count, 0);
    }
}

void bm_visit_classes(bm_visit *visit) {
    bimatch_side side = visit->stretch.side;
    int32_t groups = visit->result->diagrams->classes->count[side];
    lane *lanes = BM_NEW(visit->run, &visit->scratch, lane, groups);
    waiting *heap = BM_NEW(visit->run, &visit->scratch, waiting, groups);
    if (!lanes || !heap)
        return;
    size_t count = 0;
    for (int32_t group = 0; group < groups && bm_poll(visit->run, 256); group++)
        if (open_lane(visit->result, side, group, visit->stretch.first, &lanes[group]))
            heap[count++] = (waiting){lanes[group].ends[side].node, &lanes[group]};
    merge_lanes(visit, heap, count);
}
