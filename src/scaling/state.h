/* The state of an auction. Amounts are doubles, in units of the sampled gap. */
#ifndef BM_SCALING_STATE_H
#define BM_SCALING_STATE_H

#include "kernels/kernels.h"
#include "scaling/auction.h"

#include <math.h>

enum {
    NOBODY = -1,
    STAND_IN = -2,                  /* as an owner; see spares.c */
    LISTED_ARCS = BM_CHEAP_ARCS - 1 /* the next one is the bound */
};

/* The cost of a missing arc and the price of an absent target. Finite, so that sums are too. */
#define FAR 0x1p120
/* Real costs stop here. */
#define DEAREST 0x1p100

/* A cost is (weight - origin) * factor. The origin keeps the digits of large integers. */
typedef struct bm_cost_scale {
    int64_t origin;
    double factor;
    double limit; /* the cost of staying free, or FAR */
} bm_cost_scale;

/* Costs count from the least in the row. Prices rise, so a list serves until its best arc has
 * passed the bound. */
typedef struct bm_arc_list {
    int32_t targets[LISTED_ARCS];
    float costs[LISTED_ARCS];
    double bound; /* on cost + price of the other arcs */
} bm_arc_list;

typedef struct bm_auction_state {
    bm_run *run;
    const bm_part *part;
    const bm_kernels *kernels;
    bm_cost_scale scale;
    int32_t sources, targets;
    int64_t bidders;    /* the sources of the part */
    bool lacks_targets; /* some are not of the part */
    double epsilon;
    double leniency;      /* how far past its bound a list still serves */
    int32_t *all_targets; /* in order: the columns of a line that lists none */
    double *line;         /* room for the costs of one line */
    int32_t *cheap;       /* and for some of its entries */

    /* By source. */
    bm_arc_list *lists;
    double *least_costs;
    uint32_t *holdings; /* what each owns, during a review */

    /* The goods are the targets and then, if there is a limit, each source's own way out. */
    int64_t goods;
    double *prices;
    int32_t *owners;

    double floor; /* no price is lower */
    int64_t idle_stand_ins;
    int64_t excused_stand_ins; /* so many may stay idle */
    uint32_t *bargains;        /* goods that were within epsilon of the floor */
    int64_t bargain_count;

    int32_t *queue; /* a ring of bidders */
    uint32_t queue_mask, head, tail;
    int64_t bids;
    int64_t work, most_work; /* in arcs read */
} bm_auction_state;

static inline double bm_lesser(double first, double second) {
    return first < second ? first : second;
}

static inline double bm_greater(double first, double second) {
    return first > second ? first : second;
}

static inline double bm_clamped(double cost) {
    return bm_greater(bm_lesser(cost, DEAREST), -DEAREST);
}

static inline double bm_integer_cost(const bm_cost_scale *scale, int64_t weight) {
    int64_t difference = 0;
    bool wraps = __builtin_sub_overflow(weight, scale->origin, &difference);
    return (wraps ? (double)weight - (double)scale->origin : (double)difference) * scale->factor;
}

static inline double bm_real_cost(const bm_cost_scale *scale, double weight) {
    return isinf(weight) ? FAR : bm_clamped(weight * scale->factor);
}

static inline double bm_cost_at(const bm_cost_scale *scale, bimatch_type type, const void *weight) {
    if (!weight)
        return FAR;
    return bm_type_is_integer(type) ? bm_integer_cost(scale, bm_load_integer(type, weight))
                                    : bm_real_cost(scale, bm_load_real(type, weight));
}

/* Every use of an arc rounds its cost alike, so the auction solves one fixed problem. */
static inline float bm_listed_cost(double cost, double least_cost) {
    return (float)(cost - least_cost);
}

static inline uint32_t bm_waiting(const bm_auction_state *a) {
    return a->tail - a->head;
}

static inline int64_t bm_unplaced(const bm_auction_state *a) {
    return bm_waiting(a) + BM_MAX(a->idle_stand_ins - a->excused_stand_ins, 0);
}

/* Ignores an owner that is no source. */
static inline void bm_enqueue(bm_auction_state *a, int32_t owner) {
    if (owner >= 0)
        a->queue[a->tail++ & a->queue_mask] = owner;
}

bm_cost_scale bm_cost_scale_for(const bm_part *part, double unit);
void bm_read_costs(const bm_cost_scale *scale, bimatch_type type, const bm_row *line,
                   double *costs);

/* Sorts `values`; 0 if there are none. */
double bm_sorted_median(double *values, size_t count);

/* The widest difference between two choices of a source. It needs the lists. */
double bm_cost_range(bm_auction_state *a);

void bm_make_shortlists(bm_auction_state *a);
void bm_renew_shortlist(bm_auction_state *a, int32_t source);

/* Frees each source that is more than `slack` from its best choice, and queues all free ones. */
void bm_review_pairs(bm_auction_state *a, double slack);

/* Bids until only `left` bidders are unplaced, or about `most_bids` are made. */
void bm_take_bids(bm_auction_state *a, int64_t left, int64_t most_bids);

/* Places at least one idle stand-in, or runs out of bargains. */
void bm_place_stand_ins(bm_auction_state *a);
void bm_review_stand_ins(bm_auction_state *a);

#endif
