/* Good prices for the searches to start from. */
#ifndef BM_MARKET_GUESS_H
#define BM_MARKET_GUESS_H

#include "market/market.h"

/* Needs true lists, and leaves true ones. Prices are at least 0, and whole if they must be; the
 * pairs are tight to within the step that is returned. */
double bm_guess_prices(bm_market *market);

/* The same, going on from a guess that proved too rough. Returns 0 once no finer step would help.
 */
double bm_refine_guess(bm_market *market, double step);

/* Lowers each price to where some source would just take it. Targets that are worth the same then
 * cost exactly the same, where an auction leaves noise that a search must undo one by one. */
bool bm_even_out_prices(bm_market *market);

#endif
