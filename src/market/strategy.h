/* Solving one market, with no more machinery than it turns out to need. */
#ifndef BM_MARKET_STRATEGY_H
#define BM_MARKET_STRATEGY_H

#include "market/market.h"

/* Matches every source that takes part, or leaves it free at the ceiling, at the least cost.
 *
 * A source with no path drops out, with all that it reaches: those sources stop taking part, and
 * those targets leave the market. That ends the work if `stops_early`. Returns how many sources had
 * no path; if any had, the others are matched, but perhaps not at the least cost. */
int32_t bm_market_clear(bm_market *market, bool stops_early);

#endif
