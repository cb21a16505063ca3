/* The capacities in a certificate, which are part of its question. */
#include "io/certificate/scan.h"

static bool read_list(bm_certificate *certificate, bimatch_result *result, bimatch_side side,
                      bm_capacities *capacities) {
    int64_t count = 0;
    if (!bm_cert_key(certificate, bm_capacity_key(side, true)) ||
        !bm_cert_count(certificate, &count))
        return false;
    if (bm_cert_fits(certificate, count == result->problem.graph->nodes[side],
                     "its capacities are for a graph of another shape"))
        capacities->listed = BM_NEW(certificate->input.run, &result->pool, int64_t, count);
    for (int64_t node = 0; node < count; node++) {
        int64_t capacity = 0;
        if (!bm_cert_line(certificate) || !bm_cert_count(certificate, &capacity))
            return false;
        if (capacities->listed)
            capacities->listed[node] = capacity;
        capacities->total += capacity;
    }
    return bm_ok(certificate->input.run);
}

static bool read_side(bm_certificate *certificate, bimatch_result *result, bimatch_side side,
                      bm_capacities *capacities) {
    bool is_listed = bm_cert_sees(certificate, bm_capacity_key(side, true));
    *capacities = (bm_capacities){.given = is_listed ||
                                           bm_cert_sees(certificate, bm_capacity_key(side, false))};
    if (!capacities->given)
        return true;
    if (is_listed)
        return read_list(certificate, result, side, capacities);
    if (!bm_cert_key(certificate, bm_capacity_key(side, false)) ||
        !bm_cert_count(certificate, &capacities->each))
        return false;
    capacities->total = (bm_int128)capacities->each * result->problem.graph->nodes[side];
    return true;
}

static bool have_same_capacities(const bimatch_graph *a, const bimatch_graph *b) {
    for (bimatch_side side = 0; side < 2; side++)
        for (int64_t node = 0; node < a->nodes[side]; node++)
            if (bm_capacity(a, side, node) != bm_capacity(b, side, node))
                return false;
    return true;
}

bool bm_read_certificate_capacities(bm_certificate *certificate, bimatch_result *result) {
    bm_problem *problem = &result->problem;
    bimatch_graph claimed = *problem->graph;
    for (bimatch_side side = 0; side < 2; side++)
        if (!read_side(certificate, result, side, &claimed.capacities[side]))
            return false;
    if (bm_has_capacities(problem->graph)) {
        bm_cert_fits(certificate, have_same_capacities(problem->graph, &claimed),
                     "it is for other capacities");
        return true;
    }
    if (!bm_has_capacities(&claimed) || !bm_cert_fits(certificate, !bm_graph_is_computed(&claimed),
                                                      "computed weights take no capacities"))
        return true;
    bimatch_graph *view = BM_NEW(certificate->input.run, &result->pool, bimatch_graph, 1);
    if (!view)
        return false;
    *view = claimed;
    problem->graph = view;
    if (problem->size == BM_SIZE_FULL)
        problem->pairs = bm_full_pairs(view);
    return true;
}
