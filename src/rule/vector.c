#include "rule/vector.h"

#include "dd/collect.h"

#include <assert.h>
#include <string.h>

bm_vector *bm_take_register(bm_circuit *circuit) {
    assert(circuit->registers_used < BM_REGISTERS);
    bm_vector *taken = &circuit->registers[circuit->registers_used++];
    bm_vector_truth(taken, BM_NONE);
    return taken;
}

bm_vector *bm_take_copy(bm_circuit *circuit, const bm_vector *source) {
    bm_vector *taken = bm_take_register(circuit);
    bm_vector_copy(taken, source);
    return taken;
}

static void keep_vectors(bm_dd *dd, const bm_vector *vectors, int count) {
    for (const bm_vector *a = vectors; a < vectors + count; a++)
        for (int at = 0; at < a->width; at++)
            bm_dd_keep(dd, a->bits[at]);
}

bool bm_circuit_collect(bm_circuit *circuit) {
    bm_dd *dd = circuit->dd;
    if (bm_dd_wants_collection(dd)) {
        bm_dd_keep(dd, circuit->care);
        bm_dd_keep(dd, circuit->faults);
        keep_vectors(dd, circuit->indices, 2);
        keep_vectors(dd, circuit->registers, circuit->registers_used);
        circuit->keep_roots(circuit->owner);
        bm_dd_sweep(dd);
    }
    return bm_poll(dd->run, 64);
}

bm_node bm_circuit_live(const bm_circuit *circuit) {
    return bm_gate_minus(circuit->dd, circuit->care, circuit->faults);
}

void bm_circuit_fault(bm_circuit *circuit, bm_node pairs) {
    bm_dd *dd = circuit->dd;
    circuit->faults = bm_gate_or(dd, circuit->faults, bm_gate_and(dd, circuit->care, pairs));
}

void bm_vector_copy(bm_vector *a, const bm_vector *source) {
    a->bounds = source->bounds;
    a->width = source->width;
    memmove(a->bits, source->bits, (size_t)source->width * sizeof *a->bits);
}

/* Repeats the sign up to `width` bits, or drops the bits above. */
static void resize(bm_vector *a, int width) {
    for (int at = a->width; at < width; at++)
        a->bits[at] = a->bits[at - 1];
    a->width = width;
}

void bm_vector_bound(bm_vector *a, bm_big low, bm_big high) {
    a->bounds = (bm_bounds){low, high};
    resize(a, bm_bounds_width(&a->bounds));
    /* Every value begins with the bits that both bounds begin with. */
    for (int at = a->width - 1; at >= 0 && bm_big_bit(&low, at) == bm_big_bit(&high, at); at--)
        a->bits[at] = bm_big_bit(&low, at) ? BM_ALL : BM_NONE;
}

void bm_vector_constant(bm_vector *a, bm_big value) {
    a->width = 1;
    a->bits[0] = BM_NONE;
    bm_vector_bound(a, value, value);
}

void bm_vector_truth(bm_vector *a, bm_node pairs) {
    a->bounds = (bm_bounds){bm_big_of(pairs == BM_ALL), bm_big_of(pairs != BM_NONE)};
    a->width = pairs == BM_NONE ? 1 : 2;
    a->bits[0] = pairs;
    a->bits[1] = BM_NONE;
}

/* The greatest or the least value at some pairs, found from the sign down. */
static bm_big extreme(bm_dd *dd, const bm_vector *a, bm_node pairs, bool is_greatest) {
    bm_big value = bm_big_of(0);
    for (int at = a->width - 1; at >= 0; at--) {
        bool is_sign = at == a->width - 1;
        bool wanted = is_greatest != is_sign;
        bm_node having =
            wanted ? bm_gate_and(dd, pairs, a->bits[at]) : bm_gate_minus(dd, pairs, a->bits[at]);
        pairs = having != BM_NONE ? having : pairs;
        if (wanted != (having != BM_NONE))
            continue;
        if (is_sign)
            value = bm_big_shift(bm_big_of(-1), at);
        else
            value.limb[at / 64] |= bm_bit(at % 64);
    }
    return value;
}

void bm_vector_narrow(bm_circuit *circuit, bm_vector *a) {
    if (bm_vector_is_constant(a))
        return;
    bm_node live = bm_circuit_live(circuit);
    bm_big low = extreme(circuit->dd, a, live, false);
    bm_big high = extreme(circuit->dd, a, live, true);
    if (live != BM_NONE && bm_ok(circuit->dd->run))
        bm_vector_bound(a, low, high);
    else
        bm_vector_truth(a, BM_NONE);
}

void bm_vector_fit(bm_circuit *circuit, bm_vector *a, int width) {
    if (a->width <= width)
        return;
    for (int at = width; at < a->width; at++)
        bm_circuit_fault(circuit, bm_gate_xor(circuit->dd, a->bits[at], a->bits[at - 1]));
    bm_big most = bm_big_ones(width - 1);
    bm_big least = bm_big_subtract(bm_big_of(-1), most);
    bm_vector_bound(a, bm_big_min(bm_big_max(a->bounds.low, least), most),
                    bm_big_min(bm_big_max(a->bounds.high, least), most));
}

bm_node bm_vector_nonzero(bm_dd *dd, const bm_vector *a) {
    bm_node any = BM_NONE;
    for (int at = 0; at < a->width; at++)
        any = bm_gate_or(dd, a->bits[at], any);
    return any;
}

bm_node bm_vector_less(bm_dd *dd, const bm_vector *a, const bm_vector *b) {
    if (bm_big_compare(&a->bounds.high, &b->bounds.low) < 0)
        return BM_ALL;
    if (bm_big_compare(&a->bounds.low, &b->bounds.high) >= 0)
        return BM_NONE;
    bm_node borrow = BM_NONE;
    for (int at = 0; at < BM_MAX(a->width, b->width) - 1; at++)
        borrow = bm_relation_gate(dd, BM_GATE_BORROW, bm_vector_bit(a, at), bm_vector_bit(b, at),
                                  borrow);
    return bm_relation_gate(dd, BM_GATE_BORROW, bm_vector_sign(b), bm_vector_sign(a), borrow);
}

bm_node bm_vector_unequal(bm_dd *dd, const bm_vector *a, const bm_vector *b) {
    bm_node any = BM_NONE;
    for (int at = 0; at < BM_MAX(a->width, b->width); at++)
        any = bm_gate_or(dd, bm_gate_xor(dd, bm_vector_bit(a, at), bm_vector_bit(b, at)), any);
    return any;
}

/* As bm_vector_replace, with the bounds of the result given. */
static void choose(bm_dd *dd, bm_vector *a, bm_node pairs, const bm_vector *b, bm_bounds bounds) {
    resize(a, bm_bounds_width(&bounds));
    for (int at = 0; at < a->width; at++)
        a->bits[at] =
            bm_relation_gate(dd, BM_GATE_CHOOSE, pairs, bm_vector_bit(b, at), a->bits[at]);
    bm_vector_bound(a, bounds.low, bounds.high);
}

void bm_vector_replace(bm_dd *dd, bm_vector *a, bm_node pairs, const bm_vector *b) {
    if (pairs == BM_ALL)
        bm_vector_copy(a, b);
    else if (pairs != BM_NONE)
        choose(dd, a, pairs, b,
               (bm_bounds){bm_big_min(a->bounds.low, b->bounds.low),
                           bm_big_max(a->bounds.high, b->bounds.high)});
}

void bm_vector_min(bm_dd *dd, bm_vector *a, const bm_vector *b) {
    choose(dd, a, bm_vector_less(dd, b, a), b,
           (bm_bounds){bm_big_min(a->bounds.low, b->bounds.low),
                       bm_big_min(a->bounds.high, b->bounds.high)});
}

void bm_vector_max(bm_dd *dd, bm_vector *a, const bm_vector *b) {
    choose(dd, a, bm_vector_less(dd, a, b), b,
           (bm_bounds){bm_big_max(a->bounds.low, b->bounds.low),
                       bm_big_max(a->bounds.high, b->bounds.high)});
}

static void ripple(bm_dd *dd, bm_gate carry_gate, bm_vector *a, const bm_vector *b,
                   bm_bounds bounds) {
    resize(a, bm_bounds_width(&bounds));
    /* A sign that the bounds settle needs no gates. */
    int computed = a->width - (bm_big_is_negative(&bounds.low) == bm_big_is_negative(&bounds.high));
    bm_node carry = BM_NONE;
    for (int at = 0; at < computed; at++) {
        bm_node first = a->bits[at];
        bm_node second = bm_vector_bit(b, at);
        a->bits[at] = bm_relation_gate(dd, BM_GATE_PARITY, first, second, carry);
        if (at + 1 < computed)
            carry = bm_relation_gate(dd, carry_gate, first, second, carry);
    }
    bm_vector_bound(a, bounds.low, bounds.high);
}

void bm_vector_add(bm_dd *dd, bm_vector *a, const bm_vector *b) {
    ripple(dd, BM_GATE_CARRY, a, b,
           (bm_bounds){bm_big_add(a->bounds.low, b->bounds.low),
                       bm_big_add(a->bounds.high, b->bounds.high)});
}

void bm_vector_subtract(bm_dd *dd, bm_vector *a, const bm_vector *b) {
    ripple(dd, BM_GATE_BORROW, a, b,
           (bm_bounds){bm_big_subtract(a->bounds.low, b->bounds.high),
                       bm_big_subtract(a->bounds.high, b->bounds.low)});
}

static bm_bounds connected_bounds(bm_connective connective, const bm_vector *a,
                                  const bm_vector *b) {
    bool a_is_natural = !bm_big_is_negative(&a->bounds.low);
    bool b_is_natural = !bm_big_is_negative(&b->bounds.low);
    bm_big most = bm_big_ones(BM_MAX(a->width, b->width) - 1);
    if (connective == BM_AND && (a_is_natural || b_is_natural))
        return (bm_bounds){bm_big_of(0), bm_big_min(a_is_natural ? a->bounds.high : most,
                                                    b_is_natural ? b->bounds.high : most)};
    if (a_is_natural && b_is_natural)
        return (bm_bounds){bm_big_of(0), most};
    return (bm_bounds){bm_big_subtract(bm_big_of(-1), most), most};
}

void bm_vector_connect(bm_dd *dd, bm_connective connective, bm_vector *a, const bm_vector *b) {
    bm_bounds bounds = connected_bounds(connective, a, b);
    resize(a, bm_bounds_width(&bounds));
    for (int at = 0; at < a->width; at++) {
        bm_node other = bm_vector_bit(b, at);
        a->bits[at] = connective == BM_AND  ? bm_gate_and(dd, a->bits[at], other)
                      : connective == BM_OR ? bm_gate_or(dd, a->bits[at], other)
                                            : bm_gate_xor(dd, a->bits[at], other);
    }
    bm_vector_bound(a, bounds.low, bounds.high);
}

void bm_vector_scale(bm_vector *a, int count) {
    if (count >= 0) {
        assert(a->width + count <= BM_BIG_BITS);
        memmove(a->bits + count, a->bits, (size_t)a->width * sizeof *a->bits);
        memset(a->bits, 0, (size_t)count * sizeof *a->bits);
    } else {
        count = BM_MAX(count, 1 - a->width);
        memmove(a->bits, a->bits - count, (size_t)(a->width + count) * sizeof *a->bits);
    }
    a->width += count;
    bm_vector_bound(a, bm_big_shift(a->bounds.low, count), bm_big_shift(a->bounds.high, count));
}
