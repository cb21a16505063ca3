/* Guessed prices can leave a target free at a price above 0, which no optimum does. */
#ifndef BM_MARKET_FLOOR_H
#define BM_MARKET_FLOOR_H

#include "market/market.h"

/* Lowers such prices until the targets are taken or at 0, by searches from the targets along the
 * listed edges. Those cannot see the other edges, so every bound falls as far as any price did, and
 * the sources need checking again. Returns whether there was anything to lower. */
bool bm_lower_to_floor(bm_market *market);

#endif
