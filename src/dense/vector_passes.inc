/* Template: the passes over a line, done by the member KERNELS of the kernel table, whose scans
 * have the type SCAN. */

static bool reads_in_place(bimatch_type type) {
    return bm_type_is_integer(type) != ROUNDS;
}

/* `cells` are weights if `in_place`, and otherwise costs. */
static value relax_line(search *s, const void *cells, bool in_place, int64_t tag, value level,
                        value distance) {
    SCAN scan = {s->targets, s->duals, s->keys, s->via, tag, in_place ? s->factor : 1,
                 level,      distance};
    bool cells_are_32_bit = in_place && bm_type_size(s->lines->type) == sizeof(int32_t);
    return s->plan->kernels->KERNELS.relax(&scan, cells, cells_are_32_bit);
}

static value least_key(const search *s) {
    return s->plan->kernels->KERNELS.least(s->keys, s->targets);
}

static int32_t collect_key(const search *s, value key, int32_t *targets) {
    return s->plan->kernels->KERNELS.collect(s->keys, s->targets, key, targets);
}
