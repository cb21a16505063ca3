/* Template: the answer as the searches leave it, and its translation into a result.
 *
 * In each pair one end leads: it was a source, and its potential is a level. The other end's
 * potential is a dual. With a ceiling at or above every level, the price is minus the ceiling and
 * a leader's dual is its distance below the ceiling. */

/* Arrays of two are indexed by bimatch_side. */
typedef struct answer {
    int32_t nodes[2];
    int32_t *mates[2];
    value *potentials[2];
    uint8_t *leads[2];
    value ceiling;
} answer;

static value highest_level(const answer *found) {
    value highest = LOWEST;
    for (int side = 0; side < 2; side++)
        for (int32_t node = 0; node < found->nodes[side]; node++)
            if (found->leads[side][node])
                highest = BM_MAX(highest, found->potentials[side][node]);
    return highest == LOWEST ? 0 : highest;
}

/* For when the leaders touch every edge. */
static bool write_cover(bm_run *run, const answer *found, bimatch_result *result) {
    if (!bm_result_add_cover(run, result))
        return false;
    for (int side = 0; side < 2; side++)
        memcpy(result->cover[side], found->leads[side], (size_t)found->nodes[side]);
    return true;
}

/* A search that was stopped looks like one that failed, and must leave no claim for the method that
 * takes over. */
static bool write_infeasible(bm_run *run, const answer *found, bimatch_result *result) {
    result->infeasible = write_cover(run, found, result);
    return result->infeasible;
}

static bool write_optimum(bm_run *run, const answer *found, double scale, bimatch_result *result) {
    if (!bm_result_add_duals(run, result))
        return false;
    for (int side = 0; side < 2; side++)
        for (int32_t node = 0; node < found->nodes[side]; node++) {
            value potential = found->potentials[side][node];
            value dual = found->leads[side][node] ? found->ceiling - potential : potential;
            if (found->mates[side][node] != NONE && dual > 0)
                store_dual(result, side, node, dual, scale);
        }
    result->price = result->problem.size == BM_SIZE_ANY
                        ? result->problem.threshold
                        : bm_negated(number_of(found->ceiling, scale));
    return bm_result_set_pairs(run, result, found->mates[BIMATCH_ROWS]);
}
