#include "io/reading/labels.h"

#include <inttypes.h>
#include <string.h>

enum {
    FIRST_SLOTS = 64
};

static uint64_t hash_of(bm_text text) {
    uint64_t hash = 0;
    for (const char *at = text.start; at < text.end; at++) {
        hash = (hash ^ (unsigned char)*at) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    return hash;
}

static uint32_t *find_slot(const bm_labels *labels, bm_text text) {
    for (uint64_t hash = hash_of(text);; hash++) {
        uint32_t *slot = &labels->slots[hash & (labels->slot_count - 1)];
        if (*slot == 0 || bm_text_equal(labels->texts[*slot - 1], text))
            return slot;
    }
}

static bool grow(bm_labels *labels) {
    bm_run *run = labels->reader->run;
    bm_pool *pool = &labels->reader->scratch;
    labels->slot_count = BM_MAX(2 * labels->slot_count, FIRST_SLOTS);
    bm_free(run, pool, labels->slots);
    labels->slots = BM_NEW_ZEROED(run, pool, uint32_t, labels->slot_count);
    labels->texts = bm_resize(run, pool, labels->texts, labels->slot_count / 2, sizeof(bm_text));
    for (int64_t node = 0; node < labels->count && bm_poll(run, 1); node++)
        *find_slot(labels, labels->texts[node]) = (uint32_t)node + 1;
    return bm_ok(run);
}

static bool may_add(const bm_labels *labels, bm_text text) {
    if (text.start == text.end)
        return bm_input_fail(&labels->reader->input, text.start, "a %s has no label",
                             bm_side_name(labels->side));
    if (bm_text_size(text) > BM_MAX_LABEL_BYTES)
        return bm_input_fail(
            &labels->reader->input, text.start, "the %s label \"%s\" is longer than %d bytes",
            bm_side_name(labels->side), bm_excerpt_of(text).text, BM_MAX_LABEL_BYTES);
    return bm_check_node_count(labels->reader, text.start, labels->count + 1);
}

int64_t bm_label_node(bm_labels *labels, bm_text text) {
    if ((size_t)labels->count == labels->slot_count / 2 && !grow(labels))
        return -1;
    uint32_t *slot = find_slot(labels, text);
    if (*slot == 0 && may_add(labels, text)) {
        labels->texts[labels->count++] = text;
        *slot = (uint32_t)labels->count;
    }
    return (int64_t)*slot - 1;
}

int64_t bm_label_find(const bm_labels *labels, bm_text text) {
    return labels->count > 0 ? (int64_t)*find_slot(labels, text) - 1 : -1;
}

bool bm_label_add(bm_labels *labels, bm_text text) {
    const bm_input *input = &labels->reader->input;
    int64_t expected = labels->count;
    int64_t node = bm_label_node(labels, text);
    if (node < 0 || node == expected)
        return node >= 0;
    return bm_input_fail(input, text.start, "the %s label \"%s\" was already used on line %" PRId64,
                         bm_side_name(labels->side), bm_excerpt_of(text).text,
                         bm_input_line(input, labels->texts[node].start));
}

char *bm_copy_label(char *to, bm_text text) {
    for (const char *at = text.start; at < text.end; at++) {
        *to++ = *at;
        at += at[0] == '"' && at[1] == '"';
    }
    *to = '\0';
    return to + 1;
}

bool bm_labels_keep(const bm_labels *labels) {
    bm_run *run = labels->reader->run;
    bimatch_graph *graph = labels->reader->graph;
    size_t size = 0;
    for (int64_t node = 0; node < labels->count; node++)
        size += bm_text_size(labels->texts[node]) + 1;
    const char **names = BM_NEW(run, &graph->pool, const char *, labels->count);
    char *next = BM_NEW(run, &graph->pool, char, size);
    for (int64_t node = 0; node < labels->count && bm_poll(run, 1); node++) {
        names[node] = next;
        next = bm_copy_label(next, labels->texts[node]);
    }
    graph->names[labels->side].labels = names;
    return bm_ok(run);
}
