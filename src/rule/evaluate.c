#include "rule/evaluate.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

static const char TOO_WIDE[] = "overflow: a value needs more than 512 bits";
_Static_assert(BM_VALUE_BITS == 512, "the message states the limit");

void bm_rule_fail(bm_run *run, const bm_rule *rule, bm_place place, const char *format, ...) {
    char cause[sizeof(bimatch_error)];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (place.line > 0)
        bm_record_failure(run, BIMATCH_BAD_INPUT, "%s:%d:%d: %s", rule->source, place.line,
                          place.column, cause);
    else
        bm_record_failure(run, BIMATCH_BAD_INPUT, "%s: %s", rule->source, cause);
}

static const char *power(const bm_big *base, const bm_big *exponent, bm_big *result) {
    if (bm_big_is_negative(exponent))
        return "a negative exponent, whose result is not an integer";
    *result = bm_big_of(1);
    for (int bit = bm_big_width(exponent) - 2; bit >= 0; bit--) {
        *result = bm_big_multiply(*result, *result);
        if (bm_big_bit(exponent, bit) && bm_big_width(result) <= BM_VALUE_BITS)
            *result = bm_big_multiply(*result, *base);
        if (bm_big_width(result) > BM_VALUE_BITS)
            return TOO_WIDE;
    }
    return NULL;
}

static const char *shift(const bm_big *a, const bm_big *count, int direction, bm_big *result) {
    if (bm_big_is_negative(count))
        return "a negative shift count";
    bm_big enough = bm_big_min(*count, bm_big_of(BM_VALUE_BITS));
    *result = bm_big_shift(*a, direction * (int)bm_big_small(&enough));
    return NULL;
}

static const char *divide(bm_term_kind kind, const bm_big *a, const bm_big *b, bm_big *result) {
    if (bm_big_is_zero(b))
        return "division by zero";
    *result = bm_big_divide(*a, *b);
    if (kind == BM_TERM_MODULO)
        *result = bm_big_subtract(*a, bm_big_multiply(*result, *b));
    return NULL;
}

static bool holds(bm_term_kind comparison, int order) {
    switch (comparison) {
    case BM_TERM_LESS:
        return order < 0;
    case BM_TERM_LESS_EQUAL:
        return order <= 0;
    case BM_TERM_GREATER:
        return order > 0;
    case BM_TERM_GREATER_EQUAL:
        return order >= 0;
    default:
        return (order == 0) == (comparison == BM_TERM_EQUAL);
    }
}

/* The operations that are defined for all operands. */
static bm_big total_operation(bm_term_kind kind, const bm_big *a, const bm_big *b) {
    switch (kind) {
    case BM_TERM_ADD:
        return bm_big_add(*a, *b);
    case BM_TERM_SUBTRACT:
        return bm_big_subtract(*a, *b);
    case BM_TERM_MULTIPLY:
        return bm_big_multiply(*a, *b);
    case BM_TERM_BIT_AND:
        return bm_big_connect(BM_AND, *a, *b);
    case BM_TERM_BIT_OR:
        return bm_big_connect(BM_OR, *a, *b);
    case BM_TERM_BIT_XOR:
        return bm_big_connect(BM_XOR, *a, *b);
    case BM_TERM_MIN:
        return bm_big_min(*a, *b);
    case BM_TERM_MAX:
        return bm_big_max(*a, *b);
    case BM_TERM_ABS:
        return bm_big_abs(*a);
    case BM_TERM_POPCOUNT:
        return bm_big_of(bm_big_popcount(*a));
    default:
        return bm_big_of(holds(kind, bm_big_compare(a, b)));
    }
}

const char *bm_operate(bm_term_kind kind, const bm_big *a, const bm_big *b, bm_big *result) {
    const char *fault = NULL;
    if (kind == BM_TERM_POWER)
        fault = power(a, b, result);
    else if (kind == BM_TERM_DIVIDE || kind == BM_TERM_MODULO)
        fault = divide(kind, a, b, result);
    else if (kind == BM_TERM_SHIFT_LEFT || kind == BM_TERM_SHIFT_RIGHT)
        fault = shift(a, b, kind == BM_TERM_SHIFT_LEFT ? 1 : -1, result);
    else
        *result = total_operation(kind, a, b);
    return !fault && bm_big_width(result) > BM_VALUE_BITS ? TOO_WIDE : fault;
}

typedef struct frame {
    bm_term_id term;
    int32_t step;
    bm_big first; /* the first operand, while the second is evaluated */
} frame;

typedef struct known_value {
    bool is_known;
    bm_big value;
} known_value;

typedef struct evaluator {
    bm_run *run;
    const bm_rule *rule;
    const int64_t *pair; /* NULL for a term that does not vary */
    bm_pool pool;
    frame *frames;
    size_t depth;
    size_t capacity;
    known_value *shared;
    bm_big value; /* of the term that ended last */
} evaluator;

static void fail_at(const evaluator *state, bm_place place, const char *cause) {
    if (state->pair)
        bm_rule_fail(state->run, state->rule, place, "%s, at x = %" PRId64 ", y = %" PRId64, cause,
                     state->pair[0], state->pair[1]);
    else
        bm_rule_fail(state->run, state->rule, place, "%s", cause);
}

static void begin(evaluator *state, bm_term_id term) {
    frame *frames = bm_reserve(state->run, &state->pool, state->frames, &state->capacity,
                               state->depth + 1, sizeof *frames);
    if (!frames)
        return;
    state->frames = frames;
    frames[state->depth].term = term;
    frames[state->depth++].step = 0;
}

static void end(evaluator *state, bm_big value) {
    state->value = value;
    state->depth--;
}

/* Ends the current term with the value of another. */
static void become(evaluator *state, bm_term_id term) {
    state->depth--;
    if (term != BM_CONDITION_TERM)
        begin(state, term);
}

static void take_item(evaluator *state, const bm_term *term, const bm_term *table) {
    const bm_big *index = &state->value;
    bool is_small = bm_big_is_small(index);
    bm_term_id item = is_small ? bm_table_item(state->rule, table, bm_big_small(index)) : -1;
    if (item >= 0) {
        become(state, item);
        return;
    }
    char number[BIMATCH_TEXT_SIZE];
    char cause[128];
    (void)snprintf(cause, sizeof cause, "index %s is out of range for a table of length %d",
                   is_small ? bm_number_text(bm_integer(bm_big_small(index)), number)
                            : "beyond 64 bits",
                   table->operand[1]);
    fail_at(state, term->place, cause);
}

static void step_binary(evaluator *state, frame *top, const bm_term *term, int32_t step) {
    if (step < 2) {
        top->first = state->value;
        begin(state, term->operand[step]);
    } else if (term->kind == BM_TERM_INDEX) {
        take_item(state, term, &state->rule->terms[bm_big_small(&top->first)]);
    } else {
        bm_big result;
        const char *fault = bm_operate(term->kind, &top->first, &state->value, &result);
        if (fault)
            fail_at(state, term->place, fault);
        else
            end(state, result);
    }
}

static void step_shared(evaluator *state, const bm_term *term, int32_t step) {
    known_value *known = &state->shared[term->operand[1]];
    if (step > 0)
        *known = (known_value){true, state->value};
    if (known->is_known)
        end(state, known->value);
    else
        begin(state, term->operand[0]);
}

static void take_step(evaluator *state) {
    frame *top = &state->frames[state->depth - 1];
    const bm_term *term = &state->rule->terms[top->term];
    int32_t step = top->step++;
    switch (term->kind) {
    case BM_TERM_SMALL:
    case BM_TERM_WIDE:
        end(state, bm_term_value(state->rule, term));
        break;
    case BM_TERM_X:
    case BM_TERM_Y:
        end(state, bm_big_of(state->pair ? state->pair[term->kind == BM_TERM_Y] : 0));
        break;
    case BM_TERM_TABLE: /* as in Python, a fault in any item counts */
        if (term->is_constant || step == term->operand[1])
            end(state, bm_big_of(top->term));
        else
            begin(state, bm_table_item(state->rule, term, step));
        break;
    case BM_TERM_SHARED:
        step_shared(state, term, step);
        break;
    case BM_TERM_IF:
        if (step == 0)
            begin(state, term->operand[0]);
        else
            become(state, term->operand[bm_big_is_zero(&state->value) ? 2 : 1]);
        break;
    default:
        step_binary(state, top, term, step);
    }
}

static bool evaluate(evaluator *state, bm_term_id term) {
    if (!state->shared)
        state->shared =
            BM_NEW_ZEROED(state->run, &state->pool, known_value, state->rule->shared_count + 1);
    begin(state, term);
    while (bm_poll(state->run, BM_BIG_LIMBS) && state->depth > 0)
        take_step(state);
    return bm_ok(state->run);
}

bool bm_check_constant(bm_run *run, const bm_rule *rule, bm_term_id term) {
    evaluator state = {.run = run, .rule = rule};
    evaluate(&state, term);
    bm_pool_release(run, &state.pool);
    return bm_ok(run);
}

bool bm_check_pair(bm_run *run, const bm_rule *rule, int64_t x, int64_t y) {
    const int64_t pair[2] = {x, y};
    evaluator state = {.run = run, .rule = rule, .pair = pair};
    if (evaluate(&state, rule->edge) && !bm_big_is_zero(&state.value) &&
        evaluate(&state, rule->weight) && !bm_big_is_small(&state.value))
        fail_at(&state, rule->weight_place, "overflow: the weight does not fit a 64-bit integer");
    bm_pool_release(run, &state.pool);
    return bm_ok(run);
}
