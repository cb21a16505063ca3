#include "rule/build.h"

#include "rule/evaluate.h"

/* After a table's items stand its min and its max, so that each is built only once. */
enum {
    EXTREMES = 2,
    NOT_BUILT = -1
};

static bm_term_id add_term(bm_builder *builder, bm_term term) {
    bm_term *terms = bm_reserve(builder->run, builder->pool, builder->rule->terms,
                                &builder->term_capacity, builder->term_count + 1, sizeof *terms);
    if (!terms)
        return BM_ZERO_TERM;
    builder->rule->terms = terms;
    terms[builder->term_count] = term;
    return (bm_term_id)builder->term_count++;
}

bm_term_id bm_build_small(bm_builder *builder, bm_place place, int64_t value) {
    return add_term(
        builder,
        (bm_term){.kind = BM_TERM_SMALL, .small = value, .place = place, .is_constant = true});
}

bm_term_id bm_build_constant(bm_builder *builder, bm_place place, const bm_big *value) {
    if (bm_big_is_small(value))
        return bm_build_small(builder, place, bm_big_small(value));
    bm_big *wides = bm_reserve(builder->run, builder->pool, builder->rule->wides,
                               &builder->wide_capacity, builder->wide_count + 1, sizeof *wides);
    if (!wides)
        return BM_ZERO_TERM;
    builder->rule->wides = wides;
    wides[builder->wide_count] = *value;
    return add_term(builder, (bm_term){.kind = BM_TERM_WIDE,
                                       .operand = {(bm_term_id)builder->wide_count++},
                                       .place = place,
                                       .is_constant = true});
}

bm_term_id bm_build_variable(bm_builder *builder, bm_place place, bm_term_kind kind) {
    return add_term(builder, (bm_term){.kind = (uint8_t)kind, .place = place, .varies = true});
}

bm_term_id bm_build_shared(bm_builder *builder, bm_term_id term) {
    bm_term shared = *bm_built(builder, term);
    if (shared.is_constant || shared.kind == BM_TERM_SHARED)
        return term;
    shared.kind = BM_TERM_SHARED;
    shared.operand[0] = term;
    shared.operand[1] = builder->rule->shared_count++;
    return add_term(builder, shared);
}

bool bm_expect_integer(bm_builder *builder, bm_place place, bm_term_id term) {
    if (bm_built(builder, term)->depth != 0)
        bm_rule_fail(builder->run, builder->rule, place,
                     "an integer is needed here, not a table; pick an item with [index]");
    return bm_ok(builder->run);
}

bm_term_id bm_build_operation(bm_builder *builder, bm_place place, bm_term_kind kind, bm_term_id a,
                              bm_term_id b) {
    const bm_term *first = bm_built(builder, a);
    const bm_term *second = bm_built(builder, b);
    if (kind == BM_TERM_POWER && second->varies)
        bm_rule_fail(builder->run, builder->rule, place,
                     "an exponent cannot depend on x or y; for 2 ** n write 1 << n");
    if (!bm_expect_integer(builder, place, a) || !bm_expect_integer(builder, place, b))
        return BM_ZERO_TERM;
    if (first->is_constant && second->is_constant && bm_poll(builder->run, BM_BIG_BITS)) {
        const bm_big values[2] = {bm_term_value(builder->rule, first),
                                  bm_term_value(builder->rule, second)};
        bm_big result;
        if (!bm_operate(kind, &values[0], &values[1], &result))
            return bm_build_constant(builder, place, &result);
    }
    bool is_sum = kind == BM_TERM_ADD || kind == BM_TERM_SUBTRACT;
    bool multiplies = kind == BM_TERM_MULTIPLY || kind == BM_TERM_POWER ||
                      (is_sum && (first->multiplies || second->multiplies));
    return add_term(builder, (bm_term){.kind = (uint8_t)kind,
                                       .operand = {a, b},
                                       .place = place,
                                       .varies = first->varies || second->varies,
                                       .multiplies = multiplies});
}

static bool is_empty_table(const bm_term *term) {
    return term->kind == BM_TERM_TABLE && term->operand[1] == 0;
}

/* Of two terms that may stand in one place, the one that tells the depth of both; NULL if they
 * differ. An empty table goes with a table of any depth. */
static const bm_term *deeper(const bm_term *a, const bm_term *b) {
    if (is_empty_table(a) && b->depth > 0)
        return b;
    return a->depth == b->depth || (is_empty_table(b) && a->depth > 0) ? a : NULL;
}

bm_term_id bm_build_if(bm_builder *builder, bm_place place, bm_term_id condition,
                       bm_term_id if_true, bm_term_id if_false) {
    if (!bm_expect_integer(builder, place, condition))
        return BM_ZERO_TERM;
    const bm_term_id values[2] = {if_true == BM_CONDITION_TERM ? condition : if_true,
                                  if_false == BM_CONDITION_TERM ? condition : if_false};
    const bm_term *test = bm_built(builder, condition);
    if (test->is_constant)
        return values[test->kind == BM_TERM_SMALL && test->small == 0];
    const bm_term *first = bm_built(builder, values[0]);
    const bm_term *second = bm_built(builder, values[1]);
    const bm_term *shape = deeper(first, second);
    if (!shape) {
        bm_rule_fail(builder->run, builder->rule, place,
                     "the alternatives must both be integers, or tables of the same depth");
        return BM_ZERO_TERM;
    }
    return add_term(builder, (bm_term){.kind = BM_TERM_IF,
                                       .operand = {condition, if_true, if_false},
                                       .place = place,
                                       .depth = shape->depth,
                                       .varies = test->varies || first->varies || second->varies});
}

static int32_t table_depth(const bm_builder *builder, const bm_term_id *items, size_t count) {
    const bm_term *shape = bm_built(builder, count > 0 ? items[0] : BM_ZERO_TERM);
    for (size_t at = 1; shape && at < count; at++)
        shape = deeper(shape, bm_built(builder, items[at]));
    return shape && shape->depth != BM_MIXED_DEPTH ? shape->depth + 1 : BM_MIXED_DEPTH;
}

bm_term_id bm_build_table(bm_builder *builder, bm_place place, const bm_term_id *items,
                          size_t count) {
    bm_rule *rule = builder->rule;
    bm_term_id *all = bm_reserve(builder->run, builder->pool, rule->items, &builder->item_capacity,
                                 builder->item_count + count + EXTREMES, sizeof *all);
    if (!all)
        return BM_ZERO_TERM;
    rule->items = all;
    rule->longest_table = BM_MAX(rule->longest_table, (int32_t)count);
    bm_term table = {.kind = BM_TERM_TABLE,
                     .operand = {(bm_term_id)builder->item_count, (bm_term_id)count},
                     .place = place,
                     .depth = table_depth(builder, items, count),
                     .is_constant = true};
    for (size_t at = 0; at < count; at++) {
        table.is_constant &= bm_built(builder, items[at])->is_constant;
        table.varies |= bm_built(builder, items[at])->varies;
        all[builder->item_count++] = bm_build_shared(builder, items[at]);
    }
    for (int extreme = 0; extreme < EXTREMES; extreme++)
        all[builder->item_count++] = NOT_BUILT;
    return add_term(builder, table);
}

bm_term_id bm_build_extreme(bm_builder *builder, bm_place place, bm_term_kind kind,
                            const bm_term_id *items, size_t count) {
    bm_term_id result = items[0];
    for (size_t at = 1; at < count; at++)
        result = bm_build_operation(builder, place, kind, result, items[at]);
    return result;
}

bm_term_id bm_build_table_extreme(bm_builder *builder, bm_place place, bm_term_kind kind,
                                  const bm_term *table) {
    bm_term_id *items = builder->rule->items + table->operand[0];
    size_t count = (size_t)table->operand[1];
    bm_term_id *known = &items[count + (kind == BM_TERM_MAX)];
    if (*known == NOT_BUILT)
        *known = bm_build_shared(builder, bm_build_extreme(builder, place, kind, items, count));
    return *known;
}

bm_term_id bm_build_index(bm_builder *builder, bm_place place, bm_term_id table, bm_term_id index) {
    const bm_term *list = bm_built(builder, table);
    const bm_term *position = bm_built(builder, index);
    if (list->depth == 0)
        bm_rule_fail(builder->run, builder->rule, place, "only a table takes an index");
    if (!bm_expect_integer(builder, place, index))
        return BM_ZERO_TERM;
    if (list->is_constant && position->kind == BM_TERM_SMALL) {
        bm_term_id item = bm_table_item(builder->rule, list, position->small);
        if (item >= 0)
            return item;
    }
    bool varies = list->varies || position->varies;
    if (list->depth == BM_MIXED_DEPTH && varies)
        bm_rule_fail(builder->run, builder->rule, place,
                     "this table has items of different depths, so it and its index must be "
                     "constant");
    return add_term(builder, (bm_term){.kind = BM_TERM_INDEX,
                                       .operand = {table, index},
                                       .place = place,
                                       .depth = BM_MAX(list->depth - 1, 0),
                                       .varies = varies});
}
