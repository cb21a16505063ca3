/* Floor division and remainder of vectors: by wiring for a power of two, by an automaton for bits
 * of an index over a constant, and otherwise by long division. */
#include "rule/arithmetic.h"
#include "rule/residues.h"

static bool divide_by_power_of_two(bm_dd *dd, bm_term_kind kind, bm_vector *a, bm_vector *b) {
    const bm_big divisor = b->bounds.low;
    if (!bm_vector_is_constant(b) || bm_big_is_negative(&divisor) || bm_big_popcount(divisor) != 1)
        return false;
    int exponent = b->width - 2;
    if (kind == BM_TERM_DIVIDE) {
        bm_vector_scale(a, -exponent);
    } else {
        bm_vector_constant(b, bm_big_ones(exponent));
        bm_vector_connect(dd, BM_AND, a, b);
    }
    return true;
}

/* `quotient` has its bounds; its bits are filled in, and `a` becomes the remainder. */
static void long_division(bm_circuit *circuit, bm_vector *a, const bm_vector *b,
                          bm_vector *quotient) {
    bm_dd *dd = circuit->dd;
    bm_big most = bm_big_subtract(b->bounds.high, bm_big_of(1));
    const bm_vector *dividend = bm_take_copy(circuit, a);
    bm_vector *less = bm_take_register(circuit);
    int steps = quotient->width - 1;
    bm_vector_scale(a, -steps);
    for (int at = steps - 1; at >= 0 && bm_circuit_collect(circuit); at--) {
        bm_vector_scale(a, 1);
        bm_vector_bound(a, bm_big_of(0), bm_big_add(a->bounds.high, bm_big_of(1)));
        a->bits[0] = bm_vector_bit(dividend, at);
        bm_big high = bm_big_min(a->bounds.high, most);
        quotient->bits[at] = bm_gate_not(dd, bm_vector_less(dd, a, b));
        bm_vector_truth(less, BM_NONE);
        bm_vector_replace(dd, less, quotient->bits[at], b);
        bm_vector_subtract(dd, a, less);
        bm_vector_bound(a, bm_big_of(0), high);
    }
    circuit->registers_used -= 2;
}

/* a >= 0 and b > 0. */
static void divide_naturals(bm_circuit *circuit, bm_term_kind kind, bm_vector *a,
                            const bm_vector *b) {
    bm_big least = bm_big_divide(a->bounds.low, b->bounds.high);
    bm_big most = bm_big_divide(a->bounds.high, b->bounds.low);
    if (!bm_big_is_zero(&most) && bm_divide_index(circuit, kind, a, b))
        return;
    bm_vector *quotient = bm_take_register(circuit);
    bm_vector_bound(quotient, least, most);
    long_division(circuit, a, b, quotient);
    if (kind == BM_TERM_DIVIDE)
        bm_vector_copy(a, quotient);
    circuit->registers_used--;
}

/* b > 0. Below zero, a // b is ~(~a // b), and a % b is b + ~(~a % b). */
static void divide_by_positive(bm_circuit *circuit, bm_term_kind kind, bm_vector *a,
                               const bm_vector *b) {
    bm_dd *dd = circuit->dd;
    if (bm_vector_sign(a) == BM_NONE) {
        bm_vector_bound(a, bm_big_max(a->bounds.low, bm_big_of(0)), a->bounds.high);
        divide_naturals(circuit, kind, a, b);
        return;
    }
    bm_vector *sign = bm_take_copy(circuit, a);
    bm_vector_scale(sign, -a->width);
    bm_big most = bm_big_max(a->bounds.high, bm_big_subtract(bm_big_of(-1), a->bounds.low));
    bm_vector_connect(dd, BM_XOR, a, sign);
    bm_vector_bound(a, bm_big_of(0), most);
    divide_naturals(circuit, kind, a, b);
    bm_vector_connect(dd, BM_XOR, a, sign);
    if (kind == BM_TERM_MODULO) {
        bm_vector_connect(dd, BM_AND, sign, b);
        bm_vector_add(dd, a, sign);
        bm_vector_bound(a, bm_big_of(0), bm_big_subtract(b->bounds.high, bm_big_of(1)));
    }
    circuit->registers_used--;
}

void bm_vector_divide(bm_circuit *circuit, bm_term_kind kind, bm_vector *a, bm_vector *b) {
    bm_dd *dd = circuit->dd;
    bm_circuit_fault(circuit, bm_gate_not(dd, bm_vector_nonzero(dd, b)));
    bm_vector_narrow(circuit, b);
    if (divide_by_power_of_two(dd, kind, a, b))
        return;
    bm_vector_narrow(circuit, a);
    /* Negating both leaves the quotient, and negates the remainder. */
    bm_vector *flipped = bm_take_register(circuit);
    bm_vector_truth(flipped, bm_vector_sign(b));
    bm_vector_negate(circuit, a, flipped->bits[0]);
    bm_vector_abs(circuit, b);
    bm_vector_bound(b, bm_big_max(b->bounds.low, bm_big_of(1)),
                    bm_big_max(b->bounds.high, bm_big_of(1)));
    divide_by_positive(circuit, kind, a, b);
    if (kind == BM_TERM_MODULO)
        bm_vector_negate(circuit, a, flipped->bits[0]);
    circuit->registers_used--;
}

void bm_vector_reduce(bm_circuit *circuit, bm_vector *a, int64_t modulus) {
    if (modulus == 0)
        return;
    bm_big divisor = bm_big_of(modulus);
    bm_big size = bm_big_max(a->bounds.high, bm_big_negate(a->bounds.low));
    if (bm_big_compare(&size, &divisor) < 0)
        return;
    bm_vector *b = bm_take_register(circuit);
    bm_vector_constant(b, divisor);
    bm_vector_divide(circuit, BM_TERM_MODULO, a, b);
    circuit->registers_used--;
}
