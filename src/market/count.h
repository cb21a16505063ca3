/* The best matching of a given number of pairs. */
#ifndef BM_MARKET_COUNT_H
#define BM_MARKET_COUNT_H

#include "market/market.h"

/* Finds the ceiling at which exactly so many pairs are worth making, fewer than the sources. False
 * if the market fails, or if there are not so many to be had: the sources that still take part and
 * the targets out of the market are then a cover. */
bool bm_market_clear_exactly(bm_market *market, int32_t pairs);

#endif
