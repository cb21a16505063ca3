#include "io/reading/node_index.h"

/* Three zeros after the mark may be a thousand. */
static bool is_zero_fraction(bm_text text) {
    return bm_text_is(text, ".0") || bm_text_is(text, ".00") || bm_text_is(text, ",0") ||
           bm_text_is(text, ",00");
}

static bool read_whole_number(bm_text text, int64_t *number) {
    bool negative = bm_text_begins(text, "-");
    const char *first = text.start + negative;
    const char *at = first;
    for (*number = 0; at < text.end && bm_is_digit(*at); at++)
        if (__builtin_mul_overflow(*number, 10, number) ||
            __builtin_add_overflow(*number, *at - '0', number))
            return false;
    *number = negative ? -*number : *number;
    return at > first && (at == text.end || is_zero_fraction((bm_text){at, text.end}));
}

static bm_text bytes_of(const int64_t *number) {
    return (bm_text){(const char *)number, (const char *)(number + 1)};
}

static void add_key(bm_node_keys *into, bm_text key, int64_t node) {
    int64_t known = into->keys.count;
    int64_t at = bm_label_node(&into->keys, key);
    if (at >= 0)
        into->nodes[at] = at == known ? node : BM_SEVERAL_NODES;
}

static int64_t find_key(const bm_node_keys *among, bm_text key) {
    int64_t at = bm_label_find(&among->keys, key);
    return at < 0 ? BM_UNKNOWN_NODE : among->nodes[at];
}

bool bm_node_index_build(bm_node_index *index, bm_reader *reader, const bimatch_graph *graph,
                         bimatch_side side) {
    bm_run *run = reader->run;
    int64_t count = graph->nodes[side];
    if (!bm_check_node_count(reader, NULL, count))
        return false;
    bm_labels none = {.reader = reader, .side = side};
    index->spellings = (bm_node_keys){none, BM_NEW(run, &reader->scratch, int64_t, count)};
    index->numbers = (bm_node_keys){none, BM_NEW(run, &reader->scratch, int64_t, count)};
    int64_t *numbers = BM_NEW(run, &reader->scratch, int64_t, count);
    for (int64_t node = 0; node < count && bm_poll(run, 1); node++) {
        char text[BIMATCH_TEXT_SIZE];
        bm_text label = bm_text_of(bm_graph_label(graph, side, node, text));
        if (graph->names[side].labels)
            add_key(&index->spellings, label, node);
        if (read_whole_number(label, &numbers[node]))
            add_key(&index->numbers, bytes_of(&numbers[node]), node);
    }
    return bm_ok(run);
}

static int64_t find_spelling(const bm_node_keys *spellings, bm_text cell) {
    if (!memchr(cell.start, '"', bm_text_size(cell)))
        return find_key(spellings, cell);
    bm_reader *reader = spellings->keys.reader;
    char *label = BM_NEW(reader->run, &reader->scratch, char, bm_text_size(cell) + 1);
    if (!label)
        return BM_UNKNOWN_NODE;
    bm_copy_label(label, cell);
    int64_t node = find_key(spellings, bm_text_of(label));
    bm_free(reader->run, &reader->scratch, label);
    return node;
}

int64_t bm_node_index_find(const bm_node_index *index, bm_text cell) {
    int64_t node = find_spelling(&index->spellings, cell);
    int64_t number = 0;
    if (node != BM_UNKNOWN_NODE || !read_whole_number(cell, &number))
        return node;
    return find_key(&index->numbers, bytes_of(&number));
}
