/* What was asked of a graph, in the words of the command line. */
#ifndef BM_IO_QUESTION_H
#define BM_IO_QUESTION_H

#include "core/problem.h"

#include <string.h>

static inline const char *bm_sense_name(int sign) {
    return sign > 0 ? "maximize" : "minimize";
}

static inline const char *bm_outcome_name(bool infeasible) {
    return infeasible ? "infeasible" : "optimal";
}

/* For every size but BM_SIZE_EXACTLY, which is the last. */
static inline const char *bm_size_name(bm_size size) {
    static const char *const NAMES[] = {"max", "full", "any"};
    return NAMES[size];
}

static inline const char *bm_size_text(const bm_problem *problem, char text[BIMATCH_TEXT_SIZE]) {
    return problem->size == BM_SIZE_EXACTLY ? bm_number_text(bm_integer(problem->pairs), text)
                                            : bm_size_name(problem->size);
}

static inline const char *bm_side_noun(bimatch_side side) {
    return side == BIMATCH_ROWS ? "row" : "column";
}

/* The capacity that was given for a whole side, 1 if none was, or -1 if each node has its own. */
static inline int64_t bm_common_capacity(const bimatch_graph *graph, bimatch_side side) {
    return graph->capacities[side].listed ? -1 : bm_capacity(graph, side, 0);
}

/* "3 each" or "928 in all". */
static inline const char *bm_capacity_text(const bimatch_graph *graph, bimatch_side side,
                                           char text[BIMATCH_TEXT_SIZE]) {
    int64_t each = bm_common_capacity(graph, side);
    const char *unit = each < 0 ? " in all" : " each";
    bm_number_text(bm_integer(each < 0 ? bm_total_capacity(graph, side) : each), text);
    memcpy(text + strlen(text), unit, strlen(unit) + 1);
    return text;
}

/* Turns a gain into a weight, and a weight into a gain. */
static inline bimatch_number bm_as_weight(const bm_problem *problem, bimatch_number gain) {
    return problem->sign > 0 ? gain : bm_negated(gain);
}

#endif
