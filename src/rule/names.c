#include "rule/names.h"

#include <string.h>

/* The slot that holds a name, or else the empty one where it belongs. */
static bm_definition *slot_of(const bm_definitions *names, const char *text, size_t length) {
    uint64_t hash = 0;
    for (size_t at = 0; at < length; at++)
        hash = bm_mix(hash, (unsigned char)text[at]);
    for (;; hash++) {
        bm_definition *slot = &names->slots[hash & (names->capacity - 1)];
        if (!slot->name.text ||
            ((size_t)slot->name.length == length && memcmp(slot->name.text, text, length) == 0))
            return slot;
    }
}

const bm_definition *bm_find_definition(const bm_definitions *names, const char *text,
                                        size_t length) {
    const bm_definition *slot = names->count > 0 ? slot_of(names, text, length) : NULL;
    return slot && slot->name.text ? slot : NULL;
}

static void enter(bm_definitions *names, const bm_definition *definition) {
    *slot_of(names, definition->name.text, (size_t)definition->name.length) = *definition;
    names->count++;
}

void bm_add_definition(bm_run *run, bm_pool *pool, bm_definitions *names,
                       bm_definition definition) {
    if (2 * names->count >= names->capacity) {
        bm_definitions larger = {.capacity = BM_MAX(2 * names->capacity, 32)};
        larger.slots = BM_NEW_ZEROED(run, pool, bm_definition, larger.capacity);
        if (!larger.slots)
            return;
        for (size_t at = 0; at < names->capacity; at++)
            if (names->slots[at].name.text)
                enter(&larger, &names->slots[at]);
        bm_free(run, pool, names->slots);
        *names = larger;
    }
    enter(names, &definition);
}
