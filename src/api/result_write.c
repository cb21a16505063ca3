/* A result as text. */
#include "api/query.h"
#include "api/shortage.h"
#include "io/answer/writers.h"
#include "io/certificate/certificate.h"
#include "io/question.h"
#include "io/report/report.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_UNASKED_PAIRS = 100000,  /* of a rule */
    MOST_SEARCHED_NODES = 1 << 26 /* of a rule, for the unmatched ones */
};

const char *bimatch_result_setting(const bimatch_result *result, const char *name,
                                   char text[BIMATCH_TEXT_SIZE]) {
    const bm_problem *problem = &result->problem;
    if (strcmp(name, "sense") == 0)
        return bm_sense_name(problem->sign);
    if (strcmp(name, "size") == 0)
        return bm_size_text(problem, text);
    if (strcmp(name, "threshold") == 0 && problem->size == BM_SIZE_ANY)
        return bm_number_text(bm_as_weight(problem, problem->threshold), text);
    for (bimatch_side side = 0; side < 2; side++)
        if (strcmp(name, bm_capacity_key(side, false)) == 0 &&
            problem->graph->capacities[side].given)
            return bm_capacity_text(problem->graph, side, text);
    return NULL;
}

static void write_json(bm_output *output, const bimatch_result *result, const bm_listing *listing) {
    bimatch_error shortage = {""};
    if (result->infeasible)
        bm_report_shortage(&(bm_run){.error = &shortage}, result);
    bm_write_json(output, result, listing, shortage.message);
}

static void write_certificate(bm_output *output, const bimatch_result *result,
                              const bm_listing *listing) {
    (void)listing;
    bm_write_certificate(output, result);
}

static void write_report(bm_output *output, const bimatch_result *result,
                         const bm_listing *listing) {
    (void)listing;
    if (result->infeasible)
        bm_record_failure(output->run, BIMATCH_BAD_INPUT,
                          "an infeasible result has no matching to report");
    else
        bm_write_report(output, result);
}

static const struct writer {
    const char *format;
    void (*write)(bm_output *, const bimatch_result *, const bm_listing *);
    bool lists;
} WRITERS[] = {
    {"csv", bm_write_csv, true},
    {"json", write_json, true},
    {"certificate", write_certificate, false},
    {"html", write_report, false},
};

static const struct writer *find_writer(bm_run *run, const char *format, bool must_list) {
    for (const struct writer *writer = WRITERS; writer < WRITERS + BM_LENGTH(WRITERS); writer++)
        if (strcmp(writer->format, format) == 0 && (writer->lists || !must_list))
            return writer;
    bm_record_failure(run, BIMATCH_BAD_INPUT, "%s, not '%s'",
                      must_list ? "a list is written as csv or json"
                                : "a result is written as csv, json, certificate or html",
                      format);
    return NULL;
}

/* What a caller gets who did not say what to list. */
static bm_listing usual_listing(bm_run *run, const bimatch_result *result,
                                const struct writer *writer) {
    bool is_csv = writer->write == bm_write_csv;
    if (!bm_is_listed(result) && is_csv && result->pairs > MOST_UNASKED_PAIRS)
        bm_record_failure(run, BIMATCH_UNSUPPORTED,
                          "%" PRId64 " pairs are too many to write unasked", result->pairs);
    return (bm_listing){bm_is_listed(result) || is_csv ? BM_LIST_PAIRS : BM_LIST_NOTHING,
                        bm_every_pair()};
}

static bool can_list_unmatched(bm_run *run, const bimatch_result *result) {
    for (bimatch_side side = 0; side < 2 && !bm_is_listed(result); side++) {
        int64_t nodes = result->problem.graph->nodes[side];
        if (nodes > MOST_SEARCHED_NODES && nodes > result->pairs)
            return bm_fail(run, BIMATCH_UNSUPPORTED,
                           "%" PRId64 " of %" PRId64
                           " %ss are unmatched; they are listed only for a rule of up to %d",
                           nodes - result->pairs, nodes, bm_side_noun(side), MOST_SEARCHED_NODES);
    }
    return true;
}

/* `asked` may be NULL. */
static bimatch_status write_result(const bimatch_result *result, const bm_listing *asked,
                                   const char *format, const char *path,
                                   const bimatch_options *options, bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "writing");
    if (!result || !format || !path) {
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "the result, format or path is NULL");
        return run.status;
    }
    const struct writer *writer = find_writer(&run, format, asked != NULL);
    if (!writer)
        return run.status;
    bm_listing listing = asked ? *asked : usual_listing(&run, result, writer);
    if (!bm_ok(&run) || !bm_start_query(&run, result, listing.stretch.side) ||
        (listing.kind == BM_LIST_UNMATCHED && !can_list_unmatched(&run, result)))
        return run.status;
    bm_output output;
    if (bm_output_open(&run, &output, path))
        writer->write(&output, result, &listing);
    bm_output_close(&output);
    return run.status;
}

bimatch_status bimatch_result_write(const bimatch_result *result, const char *format,
                                    const char *path, const bimatch_options *options,
                                    bimatch_error *error) {
    return write_result(result, NULL, format, path, options, error);
}

bimatch_status bimatch_result_write_pairs(const bimatch_result *result, bimatch_side side,
                                          int64_t first, int64_t end, const char *format,
                                          const char *path, const bimatch_options *options,
                                          bimatch_error *error) {
    bm_listing pairs = {BM_LIST_PAIRS, {side, first, end}};
    return write_result(result, &pairs, format, path, options, error);
}

bimatch_status bimatch_result_write_weights(const bimatch_result *result, const char *format,
                                            const char *path, const bimatch_options *options,
                                            bimatch_error *error) {
    return write_result(result, &(bm_listing){.kind = BM_LIST_WEIGHTS}, format, path, options,
                        error);
}

bimatch_status bimatch_result_write_unmatched(const bimatch_result *result, const char *format,
                                              const char *path, const bimatch_options *options,
                                              bimatch_error *error) {
    return write_result(result, &(bm_listing){.kind = BM_LIST_UNMATCHED}, format, path, options,
                        error);
}
