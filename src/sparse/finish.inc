/* Template: from tight pairs to the exact optimum of one part.
 *
 * Searches match the sources that tightening left waiting. A target may then be free at a positive
 * dual. Searches from those targets, with the roles of the sides swapped, either match them or
 * bring a dual down to 0. */

static void retire_other_part(solver *work) {
    search *s = &work->search;
    for (int32_t target = 0; target < s->targets; target++)
        if (work->found.leads[bm_other_side(work->side)][target])
            frontier_retire(s, target);
}

static bool match_waiting(search *s, value limit) {
    s->run->total = s->waiting_count;
    for (int32_t at = 0; at < s->waiting_count; at++) {
        s->run->done = at;
        if (!match_source(s, s->waiting[at], limit))
            return false;
    }
    return true;
}

/* Turns the part's levels into duals and its duals into levels, or back. */
static void mirror(solver *work, bimatch_side side, value ceiling) {
    answer *found = &work->found;
    for (int each = 0; each < 2; each++)
        for (int32_t node = 0; node < found->nodes[each]; node++)
            if (found->leads[each][node] == (each == (int)side))
                found->potentials[each][node] = ceiling - found->potentials[each][node];
}

/* `height` rises to the ceiling, if that takes part in sums. */
static bool release_free_targets(solver *work, value *height) {
    search *s = &work->search;
    const bimatch_side side = work->side;
    const uint8_t *has_source = work->found.leads[side];
    const uint8_t *lacks_target = work->found.leads[bm_other_side(side)];
    s->waiting_count = 0;
    for (int32_t target = 0; target < s->targets; target++)
        if (!lacks_target[target] && s->source_of[target] == NONE && s->duals[target] > 0)
            s->waiting[s->waiting_count++] = target;
    if (s->waiting_count == 0)
        return true;
    value ceiling = LOWEST;
    for (int32_t source = 0; source < s->sources; source++)
        if (has_source[source])
            ceiling = BM_MAX(ceiling, s->levels[source]);
    *height = BM_MAX(*height, ceiling);
    if (!search_from(work, bm_other_side(side)))
        return false;
    for (int32_t source = 0; source < s->targets; source++)
        if (!has_source[source])
            frontier_retire(s, source);
    mirror(work, side, ceiling);
    bool released = match_waiting(s, ceiling);
    mirror(work, side, ceiling);
    return released && search_from(work, side);
}
