#include "rule/lookup.h"

#include "dd/planes.h"

typedef struct lookup {
    const bm_rule *rule;
    bool wants_terms; /* rather than values */
    bool has_terms;
} lookup;

static uint64_t look_up_row(void *context, uint64_t columns, int64_t tables[BM_TILE],
                            const int64_t indices[BM_TILE]) {
    lookup *state = context;
    const bm_term *terms = state->rule->terms;
    for (uint64_t rest = columns; rest != 0; rest &= rest - 1) {
        int at = bm_lowest_bit(rest);
        bm_term_id item = bm_table_item(state->rule, &terms[tables[at]], indices[at]);
        if (item < 0) {
            columns ^= bm_bit(at);
        } else if (terms[item].kind == BM_TERM_SMALL) {
            tables[at] = state->wants_terms ? 0 : terms[item].small;
        } else {
            bool is_table = terms[item].kind == BM_TERM_TABLE;
            state->has_terms |= !is_table;
            tables[at] = is_table != state->wants_terms ? item : 0;
        }
    }
    return columns;
}

static void vector_of_weights(bm_dd *dd, bm_node weights, bm_vector *a) {
    bm_range range = bm_weights_range(dd, weights);
    bm_vector_truth(a, BM_NONE);
    if (range.low > range.high)
        return;
    bm_vector_bound(a, bm_big_of(range.low), bm_big_of(range.high));
    for (int at = 0; at < a->width; at++)
        a->bits[at] = bm_plane_of_weights(dd, weights, at);
    bm_vector_bound(a, bm_big_of(range.low), bm_big_of(range.high));
}

void bm_look_up(bm_circuit *circuit, const bm_rule *rule, bm_vector *table, bm_vector *index) {
    bm_dd *dd = circuit->dd;
    /* Indices beyond every table are set aside first, as there may be too many to visit. */
    bm_big longest = bm_big_of(rule->longest_table);
    bm_vector_fit(circuit, index, bm_big_width(&longest));
    bm_node live = bm_circuit_live(circuit);
    const bm_planes operands[2] = {{table->bits, table->width}, {index->bits, index->width}};
    lookup state = {.rule = rule};
    bm_node values = bm_weights_of_planes(dd, live, operands, look_up_row, &state);
    state.wants_terms = true;
    bm_node terms =
        state.has_terms ? bm_weights_of_planes(dd, live, operands, look_up_row, &state) : BM_NONE;
    bm_circuit_fault(circuit, bm_gate_minus(dd, live, bm_weights_support(dd, values)));
    vector_of_weights(dd, values, table);
    vector_of_weights(dd, terms, index);
}
