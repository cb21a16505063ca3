/* A table that forgets nothing, for one recursion whose keys are too long for the cache or whose
 * time would be exponential if answers were lost. A key is a fixed number of words. */
#ifndef BM_DD_MEMO_H
#define BM_DD_MEMO_H

#include "dd/store.h"

/* Set the first two fields and zero the rest. */
typedef struct bm_memo {
    bm_run *run;
    size_t key_words;
    bm_pool pool;
    uint32_t *entries; /* each a hash, an answer and a key */
    size_t count;
    uint32_t *slots; /* open addressing: 1 + the number of an entry, or 0 */
    size_t slot_count;
} bm_memo;

/* Once the run has failed, everything is found, as BM_NONE, so that recursions end. */
bool bm_memo_find(bm_memo *memo, const uint32_t *key, bm_node *answer);

/* The key is new. Returns the answer. */
bm_node bm_memo_store(bm_memo *memo, const uint32_t *key, bm_node answer);

void bm_memo_release(bm_memo *memo);

#endif
