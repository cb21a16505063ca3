/* Template: the pairs. Those of a target form a skew heap, by the price at which their source would
 * leave. So a search meets only the few that might move, however large the capacity. */

static int64_t merge_holders(pair *pairs, int64_t first, int64_t second) {
    int64_t top = NONE;
    int64_t *link = &top;
    while (first != NONE && second != NONE) {
        int64_t least = pairs[second].key < pairs[first].key ? second : first;
        second = least == first ? second : first;
        first = pairs[least].right;
        pairs[least].right = pairs[least].left;
        *link = least;
        link = &pairs[least].left;
    }
    *link = first != NONE ? first : second;
    return top;
}

static value current_key(const solver *s, const pair *held) {
    return sum(s->sources[held->source].level, -held->cost);
}

static void add_holder(solver *s, int64_t at) {
    pair *held = &s->pairs[at];
    held->key = current_key(s, held);
    held->left = held->right = NONE;
    int64_t *top = &s->targets[held->target].holders;
    *top = merge_holders(s->pairs, at, *top);
}

static int64_t take_holder(solver *s, int32_t node) {
    int64_t top = s->targets[node].holders;
    s->targets[node].holders = merge_holders(s->pairs, s->pairs[top].left, s->pairs[top].right);
    return top;
}

static bool reserve_pair(solver *s) {
    if (s->spare_pair != NONE)
        return true;
    pair *pairs = bm_reserve(s->run, &s->pool, s->pairs, &s->pairs_capacity, s->pairs_made + 1,
                             sizeof *pairs);
    if (!pairs)
        return false;
    s->pairs = pairs;
    s->spare_pair = (int64_t)s->pairs_made++;
    pairs[s->spare_pair].next = NONE;
    return true;
}

/* Uses the reserved pair. It has no target yet. */
static int64_t open_pair(solver *s, int32_t node) {
    source *seeker = &s->sources[node];
    int64_t at = s->spare_pair;
    s->spare_pair = s->pairs[at].next;
    s->pairs[at] = (pair){.source = node, .next = seeker->first_pair, .previous = NONE};
    if (seeker->first_pair != NONE)
        s->pairs[seeker->first_pair].previous = at;
    seeker->first_pair = at;
    seeker->room--;
    s->pair_count++;
    return at;
}

static void drop_pair(solver *s, int64_t at) {
    pair *held = &s->pairs[at];
    source *seeker = &s->sources[held->source];
    *(held->previous == NONE ? &seeker->first_pair : &s->pairs[held->previous].next) = held->next;
    if (held->next != NONE)
        s->pairs[held->next].previous = held->previous;
    held->target = NONE;
    seeker->room++;
    s->pair_count--;
}

static void recycle_pair(solver *s, int64_t at) {
    s->pairs[at].next = s->spare_pair;
    s->spare_pair = at;
}
