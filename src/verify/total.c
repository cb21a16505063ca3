/* The total that a result claims, against the weights of its pairs. */
#include "verify/check.h"
#include "verify/rounding.h"

static bool reject_total(bm_check *check, bimatch_number total) {
    char found[BIMATCH_TEXT_SIZE];
    char claimed[BIMATCH_TEXT_SIZE];
    return bm_reject(check, "the pairs weigh %s, not %s", bm_number_text(total, found),
                     bm_number_text(check->result->weight, claimed));
}

static bool check_integer_total(bm_check *check) {
    const bimatch_result *result = check->result;
    bm_int128 total = 0;
    for (int64_t pair = 0; pair < result->pairs && bm_poll(check->run, 1); pair++)
        total += bm_load_integer(check->graph->type, bm_pair_weight(check, pair));
    bool agrees = result->weight.is_integer && bm_integer_of(result->weight) == total;
    return bm_ok(check->run) && (agrees || reject_total(check, bm_integer(total)));
}

/* Adds the weights times `factor`, and sets the most by which two compensated sums may differ. */
static double scaled_total(bm_check *check, double factor, double *error) {
    const bimatch_result *result = check->result;
    double sum = 0;
    double lost_sum = 0;
    double magnitude = 0;
    for (int64_t pair = 0; pair < result->pairs && bm_poll(check->run, 1); pair++) {
        double term = factor * bm_load_real(check->graph->type, bm_pair_weight(check, pair));
        double lost = 0;
        sum = bm_two_sum(sum, term, &lost);
        lost_sum += lost;
        magnitude += fabs(term);
    }
    sum += lost_sum;
    double drift = (double)result->pairs * DBL_EPSILON;
    *error = 2 * DBL_EPSILON * fabs(sum) + drift * drift * magnitude;
    return sum;
}

static bool check_real_total(bm_check *check) {
    double factor = 1;
    double error = 0;
    double total = scaled_total(check, factor, &error);
    if (!isfinite(error)) {
        factor = 0x1p-32; /* there are fewer than 2^31 pairs */
        total = scaled_total(check, factor, &error);
    }
    double claimed = check->result->weight.real;
    bool agrees = claimed == total / factor || fabs(claimed * factor - total) <= error;
    return bm_ok(check->run) && (agrees || reject_total(check, bm_real(total / factor)));
}

bool bm_check_total(bm_check *check) {
    return bm_type_is_integer(check->graph->type) ? check_integer_total(check)
                                                  : check_real_total(check);
}
