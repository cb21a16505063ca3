/* Template: the pass that lists the cells below a limit. It follows small_load.inc. */

enum {
    FETCH_AHEAD = 2048 /* bytes */
};

/* A bit for each lane that is below the limit, or NaN. */
static inline uint64_t passing_bits(const bm_gate *gate, real_vector cells, integer_vector *ties) {
    real_vector limit = spread(gate->limit);
    real_vector costs = gate->factor * cells;
    *ties |= costs == limit;
    return equal_bits(lesser(limit, costs), limit) ^ ((1U << LANES) - 1);
}

/* For up to a word of cells from `first` on. The last vector may reach back before its place. */
SPECIALISED uint64_t passing_word(const bm_gate *gate, bimatch_type type, const char *line,
                                  int32_t first, int32_t count, integer_vector *ties) {
    if (gate->targets < LANES) {
        real_vector cells = gather(type, line, (ptrdiff_t)bm_type_size(type), 0, count - 1);
        return passing_bits(gate, cells, ties) & ((1U << count) - 1);
    }
    uint64_t bits = 0;
    int32_t at = 0;
#pragma GCC unroll 8
    for (; at + LANES <= count; at += LANES) {
        __builtin_prefetch(line + (size_t)(first + at) * bm_type_size(type) + FETCH_AHEAD);
        bits |= passing_bits(gate, read_adjacent(type, line, first + at), ties) << at;
    }
    if (at < count) {
        uint64_t last = passing_bits(gate, read_adjacent(type, line, first + count - LANES), ties);
        bits |= last >> (at + LANES - count) << at;
    }
    return bits;
}

/* Keeps a word only if it has a bit, without a branch. */
static inline void note_word(const bm_gate *gate, int32_t *words, int32_t *edges,
                             bm_gate_word word) {
    gate->words[*words] = word;
    *words += word.bits != 0;
    *edges += __builtin_popcountll(word.bits);
}

SPECIALISED bool list_passing_type(bm_gate *shared, bimatch_type type) {
    const bm_gate gate = *shared;
    integer_vector ties = {0};
    int32_t words = 0;
    int32_t edges = 0;
    for (int32_t source = 0; source < gate.sources; source++) {
        const char *line = gate.cells + source * gate.source_stride;
        int32_t first = 0;
        for (; first + BM_SMALL_WORD <= gate.targets && edges <= gate.most_edges;
             first += BM_SMALL_WORD) {
            uint64_t bits = passing_word(&gate, type, line, first, BM_SMALL_WORD, &ties);
            note_word(&gate, &words, &edges, (bm_gate_word){bits, source, first});
        }
        if (first < gate.targets && edges <= gate.most_edges) {
            uint64_t bits = passing_word(&gate, type, line, first, gate.targets - first, &ties);
            note_word(&gate, &words, &edges, (bm_gate_word){bits, source, first});
        }
        /* A matrix that is too full shows it early. */
        int64_t share = source + 1 + gate.sources / 16;
        if (edges > gate.most_edges ||
            (int64_t)(edges - BM_SMALL_WORD) * gate.sources > share * gate.most_edges)
            return false;
    }
    gate.words[words] = (bm_gate_word){.source = gate.sources};
    shared->edges = edges;
    shared->has_tie = equal_bits((real_vector)ties, spread(0)) != (1U << LANES) - 1;
    return true;
}

static bool list_passing(bm_gate *gate) {
    if (gate->type == BIMATCH_FLOAT64)
        return list_passing_type(gate, BIMATCH_FLOAT64);
    if (gate->type == BIMATCH_FLOAT32)
        return list_passing_type(gate, BIMATCH_FLOAT32);
    return gate->type == BIMATCH_INT64 ? list_passing_type(gate, BIMATCH_INT64)
                                       : list_passing_type(gate, BIMATCH_INT32);
}
