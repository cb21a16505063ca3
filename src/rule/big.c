#include "rule/big.h"

static uint64_t sign_limb(const bm_big *a) {
    return bm_big_is_negative(a) ? UINT64_MAX : 0;
}

bm_big bm_big_of(int64_t value) {
    bm_big result;
    for (int at = 1; at < BM_BIG_LIMBS; at++)
        result.limb[at] = value < 0 ? UINT64_MAX : 0;
    result.limb[0] = (uint64_t)value;
    return result;
}

int bm_big_width(const bm_big *a) {
    uint64_t sign = sign_limb(a);
    for (int at = BM_BIG_LIMBS - 1; at >= 0; at--)
        if (a->limb[at] != sign)
            return 64 * at + 65 - __builtin_clzll(a->limb[at] ^ sign);
    return 1;
}

int bm_big_compare(const bm_big *a, const bm_big *b) {
    if (bm_big_is_negative(a) != bm_big_is_negative(b))
        return bm_big_is_negative(a) ? -1 : 1;
    for (int at = BM_BIG_LIMBS - 1; at >= 0; at--)
        if (a->limb[at] != b->limb[at])
            return a->limb[at] < b->limb[at] ? -1 : 1;
    return 0;
}

/* With `flip` all ones this adds ~b + 1. */
static bm_big add_flipped(bm_big a, const bm_big *b, uint64_t flip) {
    bm_uint128 carry = flip & 1;
    for (int at = 0; at < BM_BIG_LIMBS; at++, carry >>= 64) {
        carry += (bm_uint128)a.limb[at] + (b->limb[at] ^ flip);
        a.limb[at] = (uint64_t)carry;
    }
    return a;
}

bm_big bm_big_add(bm_big a, bm_big b) {
    return add_flipped(a, &b, 0);
}

bm_big bm_big_subtract(bm_big a, bm_big b) {
    return add_flipped(a, &b, UINT64_MAX);
}

bm_big bm_big_multiply(bm_big a, bm_big b) {
    bm_big product = {{0}};
    for (int first = 0; first < BM_BIG_LIMBS; first++) {
        bm_uint128 carry = 0;
        for (int at = first; a.limb[first] != 0 && at < BM_BIG_LIMBS; at++, carry >>= 64) {
            carry += (bm_uint128)a.limb[first] * b.limb[at - first] + product.limb[at];
            product.limb[at] = (uint64_t)carry;
        }
    }
    return product;
}

bm_big bm_big_connect(bm_connective connective, bm_big a, bm_big b) {
    for (int at = 0; at < BM_BIG_LIMBS; at++)
        a.limb[at] = bm_connect_words(connective, a.limb[at], b.limb[at]);
    return a;
}

static uint64_t limb_at(const bm_big *a, int at) {
    if (at < 0)
        return 0;
    return at < BM_BIG_LIMBS ? a->limb[at] : sign_limb(a);
}

bm_big bm_big_shift(bm_big a, int count) {
    int part = -count & 63;
    int whole = (-count - part) / 64;
    bm_big result;
    for (int at = 0; at < BM_BIG_LIMBS; at++) {
        bm_uint128 pair = (bm_uint128)limb_at(&a, at + whole + 1) << 64 | limb_at(&a, at + whole);
        result.limb[at] = (uint64_t)(pair >> part);
    }
    return result;
}

/* a >= 0 and b > 0. */
static bm_big divide_magnitudes(bm_big a, bm_big b) {
    if (bm_big_is_small(&a) && bm_big_is_small(&b))
        return bm_big_of(bm_big_small(&a) / bm_big_small(&b));
    bm_big quotient = {{0}};
    for (int bit = bm_big_width(&a) - bm_big_width(&b); bit >= 0; bit--) {
        bm_big rest = bm_big_subtract(a, bm_big_shift(b, bit));
        if (!bm_big_is_negative(&rest)) {
            a = rest;
            quotient.limb[bit / 64] |= bm_bit(bit % 64);
        }
    }
    return quotient;
}

bm_big bm_big_divide(bm_big a, bm_big b) {
    if (bm_big_is_negative(&b)) {
        a = bm_big_negate(a);
        b = bm_big_negate(b);
    }
    /* Below zero, a // b is ~(~a // b). */
    bm_big sign = bm_big_of(bm_big_is_negative(&a) ? -1 : 0);
    return bm_big_connect(BM_XOR, sign, divide_magnitudes(bm_big_connect(BM_XOR, sign, a), b));
}

bm_big bm_big_abs(bm_big a) {
    return bm_big_is_negative(&a) ? bm_big_negate(a) : a;
}

int bm_big_popcount(bm_big a) {
    a = bm_big_abs(a);
    int count = 0;
    for (int at = 0; at < BM_BIG_LIMBS; at++)
        count += bm_count_bits(a.limb[at]);
    return count;
}
