/* A largest matching, whatever its weight, and the Dulmage-Mendelsohn split that it gives.
 *
 * Rounds of depth-first searches share their marks and look one step ahead (Pothen and Fan), so
 * each round is linear in the edges. */
#ifndef BM_SPARSE_LARGEST_H
#define BM_SPARSE_LARGEST_H

#include "core/graph.h"

/* The rows of `lines` are the sources. Crowded sources are those that some largest matching leaves
 * free, and crowded targets are their partners. Sets the flags of the other sources and of the
 * crowded targets, which cover every edge, and returns how many sources stay free. With
 * `one_failure`, only one free source counts, which gives a smaller proof that some must. */
int32_t bm_split_crowded(bm_run *run, const bimatch_graph *lines, bool one_failure,
                         uint8_t *roomy_sources, uint8_t *crowded_targets);

#endif
