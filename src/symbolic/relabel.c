/* Successive updates lower the same nodes again and again, which along a long path would take
 * quadratic time. So a node's label is touched only twice: when the search reaches it, it is moved
 * back by the steps that it missed, and at the end all reached nodes are moved by the total. */
#include "symbolic/relabel.h"

#include "dd/labels.h"
#include "dd/set.h"

static bm_labelled view_between(const bm_solver *solver, bm_node seekers, bm_node partners) {
    bm_labelled graph = {solver->near, {solver->labels[0], solver->labels[1]}, {0}};
    graph.ends[solver->search.side] = seekers;
    graph.ends[bm_other_side(solver->search.side)] = partners;
    return graph;
}

void bm_widen_view(bm_solver *solver) {
    solver->near = solver->diagrams->weights;
    solver->margin = BM_INT128_MAX;
}

void bm_narrow_view(bm_solver *solver, int margin) {
    if (solver->margin < margin)
        bm_widen_view(solver);
    bm_labelled graph = view_between(solver, BM_ALL, BM_ALL);
    solver->near = bm_near_weights(solver->dd, solver->reading, &graph, margin);
    solver->margin = margin;
}

static void find_tight_edges(bm_solver *solver) {
    solver->dd->run->stage = "building the equality graph";
    bm_labelled graph = view_between(solver, BM_ALL, BM_ALL);
    solver->equality = bm_near_edges(solver->dd, solver->reading, &graph, 0);
}

void bm_build_equality_graph(bm_solver *solver) {
    bm_node *matching = &solver->diagrams->matching;
    find_tight_edges(solver);
    *matching = bm_relation_apply(solver->dd, BM_AND, *matching, solver->equality);
    solver->counts.phases++;
    bm_build_residual_network(solver);
}

/* The total step at which the next edge becomes tight: exact if it is at most `most`. */
static bm_int128 next_step(bm_solver *solver, bm_int128 moved, bm_int128 most) {
    bm_labelled graph = view_between(solver, solver->search.reached, solver->search.unreached);
    bm_int128 step = bm_least_slack(solver->dd, solver->reading, &graph, moved + 1);
    if (BM_MIN(step, most) <= solver->margin)
        return step;
    bm_widen_view(solver);
    return next_step(solver, moved, most);
}

static void move_labels(bm_solver *solver, bm_node seekers, bm_node partners, bm_int128 step) {
    bm_node *own = &solver->labels[solver->search.side];
    bm_node *other = &solver->labels[bm_other_side(solver->search.side)];
    *own = bm_labels_update(solver->dd, *own, seekers, 1, -step);
    *other = bm_labels_update(solver->dd, *other, partners, 1, step);
}

/* Takes in the partners that the edges tight at `moved` lead to, and all that those reach. True if
 * a target is among them. */
static bool extend_search(bm_solver *solver, bm_int128 moved) {
    bm_dd *dd = solver->dd;
    bm_search *search = &solver->search;
    bimatch_side other = bm_other_side(search->side);
    bm_labelled graph = view_between(solver, search->reached, search->unreached);
    bm_node partners =
        bm_relation_ends(dd, bm_near_edges(dd, solver->reading, &graph, moved), other);
    while (partners != BM_NONE && bm_set_and(dd, partners, search->targets) == BM_NONE) {
        bm_node seekers = bm_mates(solver, other, partners);
        move_labels(solver, seekers, partners, -moved);
        search->reached = bm_set_or(dd, search->reached, seekers);
        search->unreached = bm_set_minus(dd, search->unreached, partners);
        search->latest = seekers;
        solver->counts.layers++;
        if (!bm_safe_point(solver))
            return true;
        partners =
            bm_relation_image(dd, solver->equality, search->side, seekers, search->unreached);
    }
    return partners != BM_NONE;
}

bm_int128 bm_update_feasible_labels(bm_solver *solver, bm_int128 most, bool keeps_floor) {
    bm_dd *dd = solver->dd;
    bm_search *search = &solver->search;
    bimatch_side side = search->side;
    dd->run->stage = "updating the labels";
    bm_int128 moved = 0;
    do {
        if (keeps_floor) {
            bm_int128 lowest = bm_labels_least(dd, solver->labels[side], search->reached);
            most = BM_MIN(most, lowest - solver->floor[side]);
        }
        bm_int128 step = next_step(solver, moved, most);
        search->is_closed = step == BM_INT128_MAX && most == BM_INT128_MAX;
        if (search->is_closed || !bm_ok(dd->run))
            break;
        moved = BM_MIN(step, most);
        solver->counts.phases++;
    } while (moved < most && solver->counts.phases <= solver->last_phase &&
             !extend_search(solver, moved));
    move_labels(solver, search->reached, bm_reached_partners(solver), moved);
    if (solver->margin != BM_INT128_MAX)
        solver->margin -= moved;
    find_tight_edges(solver);
    return moved;
}
