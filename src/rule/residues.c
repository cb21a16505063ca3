#include "rule/residues.h"

#include "dd/memo.h"

/* The constant plus the coefficients of the bits that are set in an index. It is below 2^62. */
typedef struct linear_form {
    bimatch_side side;
    uint64_t constant;
    uint64_t coefficient[BM_MAX_INDEX_BITS];
} linear_form;

typedef struct automaton {
    bm_dd *dd;
    bm_memo memo;
    bimatch_side side;
    uint64_t modulus; /* at most 2^63 */
    uint64_t unit;
    uint64_t step[BM_MAX_INDEX_BITS];      /* each coefficient's residue */
    uint64_t reach[BM_MAX_INDEX_BITS + 1]; /* the sum of the steps below a bit */
    uint64_t in_leaf[BM_TILE];             /* the residue of each value of the lowest bits */
} automaton;

static bool find_form(const bm_vector *a, const bm_vector *index, linear_form *form) {
    for (int at = 0; at < a->width; at++) {
        int position = 0;
        while (position < index->width && index->bits[position] != a->bits[at])
            position++;
        if (a->bits[at] <= BM_ALL)
            form->constant |= (uint64_t)a->bits[at] << at;
        else if (position < index->width)
            form->coefficient[position] |= bm_bit(at);
        else
            return false;
    }
    return true;
}

static uint64_t add_residues(const automaton *state, uint64_t a, uint64_t b) {
    return a + b >= state->modulus ? a + b - state->modulus : a + b;
}

static bm_node leaf_from(const automaton *state, uint64_t residue) {
    uint64_t members = 0;
    for (int index = 0; index < BM_TILE; index++)
        members |= (add_residues(state, residue, state->in_leaf[index]) / state->unit & 1) << index;
    return bm_relation_side_leaf(state->dd, state->side, members);
}

static bm_node run_from(automaton *state, int level, uint64_t residue) {
    uint64_t highest = residue + state->reach[level + BM_TILE_BITS];
    if (highest < state->modulus && residue / state->unit == highest / state->unit)
        return residue / state->unit & 1 ? BM_ALL : BM_NONE;
    const uint32_t key[3] = {(uint32_t)level, (uint32_t)residue, (uint32_t)(residue >> 32)};
    bm_node result = BM_NONE;
    if (bm_memo_find(&state->memo, key, &result))
        return result;
    if (level == 0)
        return bm_memo_store(&state->memo, key, leaf_from(state, residue));
    uint64_t step = state->step[level + BM_TILE_BITS - 1];
    bm_node low = run_from(state, level - 1, residue);
    bm_node high = run_from(state, level - 1, add_residues(state, residue, step));
    return bm_memo_store(&state->memo, key,
                         bm_relation_side_branch(state->dd, state->side, level, low, high));
}

/* The pairs at which (form % modulus) // unit is odd. */
static bm_node odd_pairs(bm_dd *dd, const linear_form *form, uint64_t modulus, uint64_t unit) {
    automaton state = {.dd = dd,
                       .memo = {.run = dd->run, .key_words = 3},
                       .side = form->side,
                       .modulus = modulus,
                       .unit = unit};
    for (int bit = 0; bit < BM_MAX_INDEX_BITS; bit++) {
        state.step[bit] = form->coefficient[bit] % modulus;
        state.reach[bit + 1] = state.reach[bit] + state.step[bit];
    }
    for (int index = 1; index < BM_TILE; index++)
        state.in_leaf[index] = add_residues(&state, state.in_leaf[index & (index - 1)],
                                            state.step[bm_lowest_bit((uint64_t)index)]);
    bm_node pairs = run_from(&state, dd->levels, form->constant % modulus);
    bm_memo_release(&state.memo);
    return pairs;
}

bool bm_divide_index(bm_circuit *circuit, bm_term_kind kind, bm_vector *a, const bm_vector *b) {
    if (!bm_vector_is_constant(b) || BM_MAX(a->width, b->width) > BM_MAX_INDEX_BITS + 1)
        return false;
    linear_form form = {.side = BIMATCH_ROWS};
    if (!find_form(a, &circuit->indices[BIMATCH_ROWS], &form)) {
        form = (linear_form){.side = BIMATCH_COLUMNS};
        if (!find_form(a, &circuit->indices[BIMATCH_COLUMNS], &form))
            return false;
    }
    int64_t divisor = bm_big_small(&b->bounds.low);
    bool is_remainder = kind == BM_TERM_MODULO;
    bm_big least = bm_big_of(is_remainder ? 0 : bm_big_small(&a->bounds.low) / divisor);
    bm_big most = bm_big_of(is_remainder ? divisor - 1 : bm_big_small(&a->bounds.high) / divisor);
    a->width = bm_big_width(&most);
    for (int at = 0; at < a->width - 1; at++) {
        uint64_t unit = is_remainder ? bm_bit(at) : (uint64_t)divisor << at;
        a->bits[at] =
            odd_pairs(circuit->dd, &form, is_remainder ? (uint64_t)divisor : 2 * unit, unit);
    }
    bm_vector_bound(a, least, most);
    return true;
}
