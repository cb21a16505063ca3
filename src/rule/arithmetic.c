#include "rule/arithmetic.h"

void bm_vector_negate(bm_circuit *circuit, bm_vector *a, bm_node pairs) {
    if (pairs == BM_NONE)
        return;
    bm_vector *negated = bm_take_register(circuit);
    bm_vector_subtract(circuit->dd, negated, a);
    bm_vector_replace(circuit->dd, a, pairs, negated);
    circuit->registers_used--;
}

void bm_vector_abs(bm_circuit *circuit, bm_vector *a) {
    bm_bounds old = a->bounds;
    bm_vector_negate(circuit, a, bm_vector_sign(a));
    bm_vector_bound(a, bm_big_max(bm_big_of(0), bm_big_max(old.low, bm_big_negate(old.high))),
                    bm_big_max(old.high, bm_big_negate(old.low)));
}

static int wire_count(const bm_vector *a) {
    int count = 0;
    for (int at = 0; at < a->width; at++)
        count += a->bits[at] != BM_NONE;
    return count;
}

static bm_bounds product_bounds(const bm_bounds *a, const bm_bounds *b) {
    bm_bounds bounds;
    for (int corner = 0; corner < 4; corner++) {
        bm_big product =
            bm_big_multiply(corner & 1 ? a->high : a->low, corner & 2 ? b->high : b->low);
        bounds.low = corner == 0 ? product : bm_big_min(bounds.low, product);
        bounds.high = corner == 0 ? product : bm_big_max(bounds.high, product);
    }
    return bounds;
}

/* One shifted copy of the longer factor is added for each bit of the shorter. */
static void multiply(bm_circuit *circuit, bm_vector *a, const bm_vector *b) {
    bm_dd *dd = circuit->dd;
    bm_bounds bounds = product_bounds(&a->bounds, &b->bounds);
    const bm_vector *shorter = wire_count(a) < wire_count(b) ? a : b;
    const bm_vector *longer = shorter == a ? b : a;
    bm_vector *total = bm_take_register(circuit);
    bm_vector *part = bm_take_register(circuit);
    for (int at = 0; at < shorter->width && bm_circuit_collect(circuit); at++) {
        if (shorter->bits[at] == BM_NONE)
            continue;
        bm_vector_truth(part, BM_NONE);
        bm_vector_replace(dd, part, shorter->bits[at], longer);
        bm_vector_scale(part, at);
        if (at == shorter->width - 1)
            bm_vector_subtract(dd, total, part);
        else
            bm_vector_add(dd, total, part);
    }
    bm_vector_copy(a, total);
    bm_vector_bound(a, bounds.low, bounds.high);
    bm_vector_fit(circuit, a, BM_VALUE_BITS);
    circuit->registers_used -= 2;
}

static void power(bm_circuit *circuit, bm_vector *a, const bm_big *exponent, int64_t modulus) {
    if (bm_big_is_negative(exponent)) {
        bm_circuit_fault(circuit, BM_ALL);
        return;
    }
    bm_vector_narrow(circuit, a);
    const bm_vector *base = bm_take_copy(circuit, a);
    bm_vector_truth(a, BM_ALL);
    for (int bit = bm_big_width(exponent) - 2; bit >= 0; bit--) {
        multiply(circuit, a, a);
        if (bm_big_bit(exponent, bit))
            multiply(circuit, a, base);
        bm_vector_reduce(circuit, a, modulus);
        bm_vector_narrow(circuit, a);
    }
}

/* One stage for each bit of the count. */
static void shift(bm_circuit *circuit, bm_vector *a, bm_vector *count, int direction) {
    bm_dd *dd = circuit->dd;
    bm_vector *other = bm_take_register(circuit);
    bm_circuit_fault(circuit, bm_vector_sign(count));
    if (!bm_vector_is_constant(count)) {
        bm_vector_narrow(circuit, count);
        bm_vector_narrow(circuit, a);
    }
    bm_vector_max(dd, count, other);
    /* A larger count gives the same value, or the same fault. */
    bm_vector_constant(other, bm_big_of(direction > 0 ? BM_VALUE_BITS : a->width));
    bm_vector_min(dd, count, other);
    for (int at = 0; at < count->width - 1 && bm_circuit_collect(circuit); at++) {
        bm_vector_copy(other, a);
        bm_vector_scale(other, direction * (1 << at));
        bm_vector_replace(dd, a, count->bits[at], other);
        bm_vector_fit(circuit, a, BM_VALUE_BITS);
    }
}

/* Adds by halves, so that each partial count looks at few levels. */
static void count_ones(bm_circuit *circuit, const bm_node *bits, int count, bm_vector *total) {
    if (count == 1) {
        bm_vector_truth(total, bits[0]);
        return;
    }
    count_ones(circuit, bits, count / 2, total);
    bm_vector *upper = bm_take_register(circuit);
    count_ones(circuit, bits + count / 2, count - count / 2, upper);
    bm_vector_add(circuit->dd, total, upper);
    circuit->registers_used--;
    bm_circuit_collect(circuit);
}

static bm_node compare(bm_dd *dd, bm_term_kind kind, const bm_vector *a, const bm_vector *b) {
    switch (kind) {
    case BM_TERM_LESS:
        return bm_vector_less(dd, a, b);
    case BM_TERM_LESS_EQUAL:
        return bm_gate_not(dd, bm_vector_less(dd, b, a));
    case BM_TERM_GREATER:
        return bm_vector_less(dd, b, a);
    case BM_TERM_GREATER_EQUAL:
        return bm_gate_not(dd, bm_vector_less(dd, a, b));
    case BM_TERM_EQUAL:
        return bm_gate_not(dd, bm_vector_unequal(dd, a, b));
    default:
        return bm_vector_unequal(dd, a, b);
    }
}

void bm_vector_operate(bm_circuit *circuit, bm_term_kind kind, bm_vector *a, bm_vector *b,
                       int64_t modulus) {
    bm_dd *dd = circuit->dd;
    int registers_used = circuit->registers_used;
    switch (kind) {
    case BM_TERM_ADD:
        bm_vector_add(dd, a, b);
        break;
    case BM_TERM_SUBTRACT:
        bm_vector_subtract(dd, a, b);
        break;
    case BM_TERM_MULTIPLY:
        bm_vector_narrow(circuit, a);
        bm_vector_narrow(circuit, b);
        multiply(circuit, a, b);
        break;
    case BM_TERM_POWER:
        power(circuit, a, &b->bounds.low, modulus);
        break;
    case BM_TERM_DIVIDE:
    case BM_TERM_MODULO:
        bm_vector_divide(circuit, kind, a, b);
        break;
    case BM_TERM_SHIFT_LEFT:
    case BM_TERM_SHIFT_RIGHT:
        shift(circuit, a, b, kind == BM_TERM_SHIFT_LEFT ? 1 : -1);
        break;
    case BM_TERM_BIT_AND:
        bm_vector_connect(dd, BM_AND, a, b);
        break;
    case BM_TERM_BIT_OR:
        bm_vector_connect(dd, BM_OR, a, b);
        break;
    case BM_TERM_BIT_XOR:
        bm_vector_connect(dd, BM_XOR, a, b);
        break;
    case BM_TERM_MIN:
        bm_vector_min(dd, a, b);
        break;
    case BM_TERM_MAX:
        bm_vector_max(dd, a, b);
        break;
    case BM_TERM_ABS:
        bm_vector_abs(circuit, a);
        break;
    case BM_TERM_POPCOUNT:
        bm_vector_abs(circuit, a);
        bm_vector_copy(b, a);
        count_ones(circuit, b->bits, BM_MAX(b->width - 1, 1), a);
        break;
    default:
        bm_vector_truth(a, compare(dd, kind, a, b));
    }
    bm_vector_fit(circuit, a, BM_VALUE_BITS);
    circuit->registers_used = registers_used;
}
