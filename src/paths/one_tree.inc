/* Template: Dijkstra's search from one free source. After it, the matching is the best for the
 * sources searched so far.
 *
 * With a limit, every source has a private way out at that cost: the path may end by leaving a
 * source free, at a level equal to the limit. */

typedef struct path_end {
    value distance;
    int32_t target;  /* a free target, or NONE for a way out */
    int32_t leaving; /* the source that takes its way out */
} path_end;

static path_end grow_tree(search *s, int32_t root, value limit) {
    path_end end = {limit, NONE, root};
    s->closed_count = 0;
    s->ends_at_free_target = true;
    s->cutoff = limit;
    frontier_scan(s, root, root, 0, 0);
    while (bm_ok(s->run)) {
        int32_t target = frontier_pop(s);
        if (target == NONE || s->distances[target] >= end.distance)
            break;
        value distance = s->distances[target];
        int32_t source = s->source_of[target];
        if (source == NONE)
            return (path_end){distance, target, NONE};
        s->closed[s->closed_count++] = target;
        value way_out = limit == UNREACHED ? limit : (limit - s->levels[source]) + distance;
        if (way_out < end.distance) {
            end = (path_end){way_out, NONE, source};
            s->cutoff = BM_MIN(s->cutoff, way_out);
        }
        if (distance < end.distance)
            frontier_scan(s, source, source, s->levels[source], distance);
    }
    return end;
}

/* False if there is no path; s->closed then holds all the partners of the sources reached, and
 * nothing has changed. `limit` is UNREACHED for none. */
static bool match_source(search *s, int32_t root, value limit) {
    path_end end = grow_tree(s, root, limit);
    frontier_clear(s);
    if (end.distance == UNREACHED || !bm_ok(s->run))
        return false;
    for (int32_t at = 0; at < s->closed_count; at++)
        raise_pair(s, s->closed[at], end.distance);
    s->levels[root] = end.distance;
    if (end.target == NONE) {
        end.target = s->target_of[end.leaving];
        s->target_of[end.leaving] = NONE;
    }
    if (end.target != NONE)
        augment(s, end.target);
    return true;
}
