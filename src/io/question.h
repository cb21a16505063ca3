/* What was asked of a graph, in the words of the command line. */
#ifndef BM_IO_QUESTION_H
#define BM_IO_QUESTION_H

#include "core/problem.h"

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

/* Turns a gain into a weight, and a weight into a gain. */
static inline bimatch_number bm_as_weight(const bm_problem *problem, bimatch_number gain) {
    return problem->sign > 0 ? gain : bm_negated(gain);
}

#endif
