/* bimatch_verify: picks the form of the checker. */
#include "query/index.h"
#include "verify/diagrams.h"
#include "verify/listed.h"

#include <math.h>

bimatch_status bimatch_verify(bimatch_result *result, const bimatch_options *options,
                              bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "checking");
    if (!result) {
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "the result is NULL");
        return run.status;
    }
    run.memory_used = result->problem.graph->pool.bytes + result->pool.bytes;
    if (!bm_is_listed(result))
        result->gap = bm_verify_diagrams(&run, result) ? 0 : NAN;
    else if (!result->diagrams || bm_verify_diagrams(&run, result))
        bm_verify_listed(&run, result);
    return run.status;
}
