#include "symbolic/augment.h"

#include "dd/set.h"
#include "symbolic/proximity.h"

/* The pairs of `relation` whose end on `side` is in `nodes`. */
static bm_node touching(bm_dd *dd, bm_node relation, bimatch_side side, bm_node nodes) {
    return side == BIMATCH_ROWS ? bm_relation_restrict(dd, relation, nodes, BM_ALL)
                                : bm_relation_restrict(dd, relation, BM_ALL, nodes);
}

/* Eq. 17. */
static bm_pairs search_direct_matching(bm_solver *solver, bm_node seekers, bm_node partners) {
    bool from_rows = solver->search.side == BIMATCH_ROWS;
    return bm_closest_pairs(solver->dd, solver->proximity, solver->equality,
                            from_rows ? seekers : partners, from_rows ? partners : seekers);
}

static bool add_layer(bm_solver *solver, bm_node seekers, bm_node partners) {
    bm_search *search = &solver->search;
    bm_layer *layers = bm_reserve(solver->dd->run, solver->dd->pool, search->layers,
                                  &search->layer_capacity, search->layer_count + 1, sizeof *layers);
    if (!layers)
        return false;
    search->layers = layers;
    layers[search->layer_count++] = (bm_layer){seekers, partners, BM_NONE};
    solver->counts.layers++;
    return true;
}

/* Eq. 18. True if a target is reached; the last layer then holds one. Going on to twice the depth
 * of the nearest target at most doubles the cost, and finds most of the later rounds' paths. */
static bool build_layered_network(bm_solver *solver) {
    bm_dd *dd = solver->dd;
    bm_search *search = &solver->search;
    bimatch_side other = bm_other_side(search->side);
    size_t most_layers = SIZE_MAX;
    size_t useful_layers = 0;
    bm_node seekers = search->roots;
    search->unreached = solver->diagrams->nodes[other];
    search->layer_count = 0;
    dd->run->stage = "building a layered network";
    solver->counts.rounds += seekers != BM_NONE;
    while (search->layer_count < most_layers) {
        bm_node partners =
            bm_relation_image(dd, solver->equality, search->side, seekers, search->unreached);
        if (partners == BM_NONE || !add_layer(solver, seekers, partners))
            break;
        search->unreached = bm_set_minus(dd, search->unreached, partners);
        if (!bm_safe_point(solver))
            break;
        bm_node passed_through = bm_set_minus(dd, partners, search->targets);
        if (passed_through != partners) {
            useful_layers = search->layer_count;
            most_layers = BM_MIN(most_layers, 2 * useful_layers);
        }
        seekers = bm_mates(solver, other, passed_through);
    }
    search->layer_count = useful_layers;
    return useful_layers > 0 && bm_ok(dd->run);
}

/* Eqs. 19 to 21: from the last layer back, each path picks a predecessor of its own. */
static void traverse_backward(bm_solver *solver) {
    bm_dd *dd = solver->dd;
    bm_search *search = &solver->search;
    dd->run->stage = "building the matching";
    bm_node chosen_seekers = BM_NONE;
    for (size_t depth = search->layer_count; depth-- > 0;) {
        bm_layer *layer = &search->layers[depth];
        bm_node continuing = bm_mates(solver, search->side, chosen_seekers);
        bm_node ending = bm_set_and(dd, layer->partners, search->targets);
        bm_pairs chosen =
            search_direct_matching(solver, layer->seekers, bm_set_or(dd, continuing, ending));
        chosen_seekers = chosen.ends[search->side];
        *layer = (bm_layer){chosen_seekers, BM_NONE, chosen.relation};
        if (!bm_safe_point(solver))
            return;
    }
}

/* Eq. 22, for the paths that kept a predecessor all the way to a root in `starts`. */
static void sweep_forward(bm_solver *solver, bm_node starts) {
    bm_dd *dd = solver->dd;
    bm_search *search = &solver->search;
    bimatch_side other = bm_other_side(search->side);
    search->paths = BM_NONE;
    bm_node connected = starts;
    for (size_t depth = 0; depth < search->layer_count && connected != BM_NONE; depth++) {
        bm_layer *layer = &search->layers[depth];
        layer->chosen = touching(dd, layer->chosen, search->side, connected);
        search->paths = bm_relation_apply(dd, BM_OR, search->paths, layer->chosen);
        if (!bm_safe_point(solver))
            return;
        bm_node arrived = bm_relation_ends(dd, layer->chosen, other);
        connected = bm_mates(solver, other, bm_set_minus(dd, arrived, search->targets));
    }
}

/* Eq. 23. The edges that leave [RP] are those at the partners on the paths. */
static void update_cardinality_matching(bm_solver *solver) {
    bm_dd *dd = solver->dd;
    bm_search *search = &solver->search;
    bimatch_side other = bm_other_side(search->side);
    bm_node taken = bm_relation_ends(dd, search->paths, other);
    bm_node staying =
        touching(dd, solver->diagrams->matching, other, bm_set_minus(dd, BM_ALL, taken));
    solver->diagrams->matching = bm_relation_apply(dd, BM_OR, staying, search->paths);
    search->targets = bm_set_minus(dd, search->targets, taken);
    search->paths = BM_NONE;
    search->layer_count = 0;
}

/* Applies up to `most_paths` of the paths chosen in the layers, and says how many. */
static int64_t apply_paths(bm_solver *solver, int64_t most_paths) {
    bm_dd *dd = solver->dd;
    bm_search *search = &solver->search;
    bm_node starts = bm_set_first(dd, search->layers[0].seekers, most_paths);
    int64_t paths = bm_set_count(dd, starts);
    search->roots = bm_set_minus(dd, search->roots, starts);
    sweep_forward(solver, starts);
    update_cardinality_matching(solver);
    return paths;
}

bool bm_augment(bm_solver *solver, bimatch_side side, bm_node roots, bm_node targets,
                int64_t most_paths) {
    bm_search *search = &solver->search;
    search->side = side;
    search->roots = roots;
    search->targets = targets;
    search->layer_count = 0;
    /* The direct matching is a network of one layer. */
    bool has_paths = add_layer(solver, roots, targets);
    while (has_paths) {
        traverse_backward(solver);
        if (!bm_ok(solver->dd->run))
            break;
        most_paths -= apply_paths(solver, most_paths);
        has_paths = most_paths > 0 && build_layered_network(solver);
    }
    if (most_paths > 0)
        search->reached =
            bm_set_or(solver->dd, search->roots,
                      bm_mates(solver, bm_other_side(side), bm_reached_partners(solver)));
    bm_build_residual_network(solver);
    return bm_safe_point(solver);
}
