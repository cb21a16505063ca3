#include "verify/diagrams.h"

#include "dd/labels.h"
#include "dd/set.h"
#include "dd/weights.h"
#include "verify/classes.h"

static const char *const SIDE_NAMES[2] = {"row", "column"};

/* Three of these and a weight add up without overflow. */
#define LARGEST_DUAL (BM_INT128_MAX / 4)

static bool check_cover(const bm_diagrams *diagrams, bm_node edges, int64_t most_nodes) {
    bm_dd *dd = diagrams->dd;
    if (!diagrams->has_cover)
        return bm_reject_diagrams(diagrams, "it has no vertex cover");
    bm_node outside[2];
    bm_int128 nodes = 0;
    for (int side = 0; side < 2; side++) {
        outside[side] = bm_set_minus(dd, BM_ALL, diagrams->cover[side]);
        nodes += bm_set_count(dd, diagrams->cover[side]);
    }
    if (nodes > most_nodes)
        return bm_reject_diagrams(diagrams, "the vertex cover is too large");
    return bm_relation_restrict(dd, edges, outside[0], outside[1]) == BM_NONE ||
           bm_reject_diagrams(diagrams, "an edge has neither end in the vertex cover");
}

static bool check_dual_ranges(const bm_diagrams *diagrams) {
    bm_dd *dd = diagrams->dd;
    for (int side = 0; side < 2; side++)
        if (bm_labels_least(dd, diagrams->duals[side], BM_ALL) < 0 ||
            bm_labels_above(dd, diagrams->duals[side], BM_ALL, LARGEST_DUAL) != BM_NONE)
            return bm_reject_diagrams(diagrams, "a %s's dual is negative or too large",
                                      SIDE_NAMES[side]);
    if (diagrams->price > LARGEST_DUAL || diagrams->price < -LARGEST_DUAL)
        return bm_reject_diagrams(diagrams, "the price is too large");
    return bm_ok(dd->run);
}

/* Every pair has a node of its own on this side, and only those nodes have a dual. */
static bool check_side(const bm_diagrams *diagrams, bimatch_side side, const bm_tally *tally) {
    bm_dd *dd = diagrams->dd;
    if (bm_set_count(dd, tally->matched[side]) != tally->pairs)
        return bm_reject_diagrams(diagrams, "a %s is in two pairs", SIDE_NAMES[side]);
    bm_node unmatched = bm_set_minus(dd, BM_ALL, tally->matched[side]);
    return bm_labels_above(dd, diagrams->duals[side], unmatched, 0) == BM_NONE ||
           bm_reject_diagrams(diagrams, "an unmatched %s has a dual above 0", SIDE_NAMES[side]);
}

static bool check_size(const bm_diagrams *diagrams, bm_node edges, int64_t pairs) {
    const bm_problem *problem = &diagrams->problem;
    if (problem->size == BM_SIZE_ANY)
        return diagrams->price == bm_integer_of(problem->threshold) ||
               bm_reject_diagrams(diagrams, "the price is not the threshold");
    if (problem->size != BM_SIZE_MAX)
        return pairs == problem->pairs ||
               bm_reject_diagrams(diagrams, "the matching is not of the size asked for");
    return pairs == problem->graph->nodes[bm_smaller_side(problem->graph)] ||
           check_cover(diagrams, edges, pairs);
}

/* The weight is left until the pairs are known to be few enough to add up. */
static bool tally_relation(const bm_diagrams *diagrams, bm_node edges, bm_tally *tally) {
    bm_dd *dd = diagrams->dd;
    tally->pairs = bm_relation_count(dd, diagrams->matching);
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
        tally->matched[side] = bm_relation_ends(dd, diagrams->matching, side);
    return bm_relation_apply(dd, BM_MINUS, diagrams->matching, edges) == BM_NONE ||
           bm_reject_diagrams(diagrams, "a pair is not an edge");
}

/* The listed form of the checker adds up the weights of any other graph. */
static bool check_weight(const bm_diagrams *diagrams, const bm_tally *tally, bimatch_number claim) {
    if (diagrams->problem.graph->kind != BM_GRAPH_RULE)
        return true;
    bm_int128 total = diagrams->classes
                          ? tally->weight
                          : bm_weights_total(diagrams->dd, diagrams->weights, diagrams->matching);
    char found[BIMATCH_TEXT_SIZE];
    char claimed[BIMATCH_TEXT_SIZE];
    return (claim.is_integer && bm_integer_of(claim) == total) ||
           bm_reject_diagrams(diagrams, "the pairs weigh %s, not %s",
                              bm_number_text(bm_integer(total), found),
                              bm_number_text(claim, claimed));
}

static bool check_optimum(const bimatch_result *result, bm_node edges) {
    const bm_diagrams *diagrams = result->diagrams;
    bm_tally tally = {0};
    if (!check_dual_ranges(diagrams) ||
        !(diagrams->classes ? bm_verify_classes(diagrams, &tally)
                            : tally_relation(diagrams, edges, &tally)))
        return false;
    if (tally.pairs != result->pairs)
        return bm_reject_diagrams(diagrams, "the count of pairs is wrong");
    return check_side(diagrams, BIMATCH_ROWS, &tally) &&
           check_side(diagrams, BIMATCH_COLUMNS, &tally) &&
           check_size(diagrams, edges, result->pairs) &&
           bm_verify_diagram_slack(diagrams, diagrams->classes ? BM_NONE : diagrams->matching) &&
           check_weight(diagrams, &tally, result->weight);
}

bool bm_verify_diagrams(bm_run *run, const bimatch_result *result) {
    const bm_diagrams *diagrams = result->diagrams;
    const bm_problem *problem = &diagrams->problem;
    bm_dd_resume(diagrams->dd, run);
    bm_node edges = bm_weights_support(diagrams->dd, diagrams->weights);
    if (!result->infeasible)
        check_optimum(result, edges);
    else if (problem->size == BM_SIZE_FULL || problem->size == BM_SIZE_EXACTLY)
        check_cover(diagrams, edges, problem->pairs - 1);
    else
        (void)bm_reject_diagrams(diagrams, "this size always has a matching");
    return bm_ok(run);
}
