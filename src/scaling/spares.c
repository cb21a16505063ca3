/* Targets that will stay free are held by stand-in bidders, to whom all targets are alike. They
 * keep the cheapest ones at a common floor, so prices only ever rise, in every shape of problem.
 * The floor moves in steps of at least epsilon, each for one sweep over the targets. */
#include "scaling/state.h"

enum {
    GOODS_WORTH_A_BID = 16
};

static void raise_floor(bm_auction_state *a) {
    double least = FAR;
    for (int64_t target = 0; target < a->goods; target++)
        least = bm_lesser(least, a->owners[target] == STAND_IN ? FAR : a->prices[target]);
    a->floor = least;
    /* Free targets go on top, as taking them puts nobody out. */
    a->bargain_count = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int64_t target = 0; target < a->goods; target++) {
            int32_t owner = a->owners[target];
            a->prices[target] = bm_greater(a->prices[target], least);
            a->bargains[a->bargain_count] = (uint32_t)target;
            a->bargain_count += (a->prices[target] <= least + a->epsilon) &
                                (pass == 0 ? owner >= 0 : owner == NOBODY);
        }
    a->bids += a->goods / GOODS_WORTH_A_BID;
    a->work += a->goods / 2;
    bm_poll(a->run, a->goods);
}

void bm_place_stand_ins(bm_auction_state *a) {
    if (a->bargain_count == 0)
        raise_floor(a);
    while (a->idle_stand_ins > 0 && a->bargain_count > 0) {
        uint32_t target = a->bargains[--a->bargain_count];
        if (a->prices[target] > a->floor + a->epsilon)
            continue;
        bm_enqueue(a, a->owners[target]);
        a->owners[target] = STAND_IN;
        a->idle_stand_ins--;
    }
}

void bm_review_stand_ins(bm_auction_state *a) {
    a->bargain_count = 0;
    for (int64_t target = 0; target < a->goods; target++)
        if (a->owners[target] == STAND_IN && a->prices[target] > a->floor + a->epsilon) {
            a->owners[target] = NOBODY;
            a->idle_stand_ins++;
        }
}
