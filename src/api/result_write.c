/* A result as text. */
#include "api/shortage.h"
#include "io/certificate.h"
#include "io/question.h"
#include "io/writers.h"

#include <string.h>

const char *bimatch_result_setting(const bimatch_result *result, const char *name,
                                   char text[BIMATCH_TEXT_SIZE]) {
    const bm_problem *problem = &result->problem;
    if (strcmp(name, "sense") == 0)
        return bm_sense_name(problem->sign);
    if (strcmp(name, "size") == 0)
        return bm_size_text(problem, text);
    if (strcmp(name, "threshold") == 0 && problem->size == BM_SIZE_ANY)
        return bm_number_text(bm_as_weight(problem, problem->threshold), text);
    return NULL;
}

static void write_json(bm_output *output, const bimatch_result *result) {
    bimatch_error shortage = {""};
    if (result->infeasible)
        bm_report_shortage(&(bm_run){.error = &shortage}, result);
    bm_write_json(output, result, shortage.message);
}

static const struct writer {
    const char *format;
    void (*write)(bm_output *, const bimatch_result *);
} WRITERS[] = {
    {"csv", bm_write_csv},
    {"json", write_json},
    {"certificate", bm_write_certificate},
};

static bool write_result(bm_run *run, const bimatch_result *result, const char *format,
                         const char *path) {
    const struct writer *writer = WRITERS;
    while (strcmp(writer->format, format) != 0)
        if (++writer == WRITERS + BM_LENGTH(WRITERS))
            return bm_fail(run, BIMATCH_BAD_INPUT,
                           "a result is written as csv, json or certificate, not '%s'", format);
    run->memory_used = result->problem.graph->pool.bytes + result->pool.bytes;
    bm_output output;
    if (bm_output_open(run, &output, path))
        writer->write(&output, result);
    return bm_output_close(&output);
}

bimatch_status bimatch_result_write(const bimatch_result *result, const char *format,
                                    const char *path, const bimatch_options *options,
                                    bimatch_error *error) {
    bm_run run;
    bm_run_start(&run, options, error, "writing");
    if (result && format && path)
        write_result(&run, result, format, path);
    else
        bm_record_failure(&run, BIMATCH_BAD_INPUT, "the result, format or path is NULL");
    return run.status;
}
