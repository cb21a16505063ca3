/* The proof for a rule, read into a fresh store. */
#include "io/certificate/scan.h"
#include "io/certificate/table.h"
#include "query/index.h"

static bool read_root(bm_certificate *certificate, const bm_node_table *table, const char *key,
                      bm_node *root) {
    return bm_cert_key(certificate, key) && bm_read_node(certificate, table, root);
}

static bool read_table(bm_certificate *certificate, bm_node_table *table, bm_table_type type) {
    table->type = type;
    table->count = 0;
    return bm_read_node_table(certificate, table);
}

/* The count of the lines that follow, which is believed only if the file is long enough. */
static bool read_length(bm_certificate *certificate, const char *key, int64_t *count) {
    int64_t most = (int64_t)BM_MIN(bm_text_size(certificate->rest) / 2, INT32_MAX);
    return bm_cert_key(certificate, key) &&
           bm_cert_within(certificate, 0, most, "the number of lines that follow", count);
}

static bool read_members(bm_certificate *certificate, const bm_node_table *sets,
                         bimatch_result *result, bimatch_side side) {
    int64_t count = 0;
    if (!read_length(certificate, bm_classes_key(side), &count))
        return false;
    bm_node *members = BM_NEW(sets->run, &result->pool, bm_node, count);
    for (int64_t at = 0; members && at < count; at++)
        if (!bm_cert_line(certificate) || !bm_read_node(certificate, sets, &members[at]))
            return false;
    result->diagrams->classes->members[side] = members;
    result->diagrams->classes->count[side] = (int32_t)count;
    return members != NULL;
}

/* `used` has, for each class, the members that earlier transfers took. */
static bool read_transfer(bm_certificate *certificate, const bm_classes *classes, int64_t *used[2],
                          bm_transfer *transfer) {
    if (!bm_cert_line(certificate))
        return false;
    for (bimatch_side side = 0; side < 2; side++) {
        int64_t group = 0;
        if (!bm_cert_within(certificate, 0, classes->count[side] - 1, "the number of a class",
                            &group))
            return false;
        transfer->classes[side] = (int32_t)group;
    }
    if (!bm_cert_within(certificate, 1, INT64_MAX, "a count above 0", &transfer->count))
        return false;
    for (bimatch_side side = 0; side < 2; side++) {
        int64_t *taken = &used[side][transfer->classes[side]];
        transfer->first_rank[side] = *taken;
        if (bm_cert_fits(certificate, transfer->count <= INT64_MAX - *taken,
                         "a class has fewer members than pairs"))
            *taken += transfer->count;
    }
    return true;
}

static bool read_classes(bm_certificate *certificate, const bm_node_table *sets,
                         bimatch_result *result) {
    bm_run *run = sets->run;
    bm_classes *classes = BM_NEW_ZEROED(run, &result->pool, bm_classes, 1);
    result->diagrams->classes = classes;
    if (!classes || !read_members(certificate, sets, result, BIMATCH_ROWS) ||
        !read_members(certificate, sets, result, BIMATCH_COLUMNS) ||
        !read_length(certificate, "transfers", &classes->transfer_count))
        return false;
    int64_t *used[2];
    for (bimatch_side side = 0; side < 2; side++)
        used[side] = BM_NEW_ZEROED(run, sets->pool, int64_t, classes->count[side]);
    classes->transfers = BM_NEW(run, &result->pool, bm_transfer, classes->transfer_count);
    for (int64_t at = 0; at < classes->transfer_count && bm_ok(run); at++)
        read_transfer(certificate, classes, used, &classes->transfers[at]);
    return bm_ok(run);
}

static bool read_optimum(bm_certificate *certificate, bm_node_table *table, bm_diagrams *diagrams) {
    if (certificate->kind == BM_CERTIFICATE_DIAGRAMS &&
        !(read_table(certificate, table, BM_TABLE_RELATIONS) &&
          read_root(certificate, table, "matching", &diagrams->matching)))
        return false;
    bool ok = read_table(certificate, table, BM_TABLE_LABELS);
    for (bimatch_side side = 0; ok && side < 2; side++)
        ok = read_root(certificate, table, bm_duals_key(side), &diagrams->duals[side]);
    return ok;
}

static bool read_sets(bm_certificate *certificate, bm_node_table *table, bimatch_result *result) {
    bm_diagrams *diagrams = result->diagrams;
    bool has_classes = certificate->kind == BM_CERTIFICATE_CLASSES && !result->infeasible;
    bool ok = read_table(certificate, table, BM_TABLE_SETS) &&
              (!has_classes || read_classes(certificate, table, result));
    diagrams->has_cover = bm_cert_sees(certificate, bm_cover_key(BIMATCH_ROWS));
    for (bimatch_side side = 0; ok && diagrams->has_cover && side < 2; side++)
        ok = read_root(certificate, table, bm_cover_key(side), &diagrams->cover[side]);
    return ok;
}

bool bm_read_rule_proof(bm_certificate *certificate, bimatch_result *result) {
    bm_run *run = certificate->input.run;
    bm_diagrams *diagrams = bm_diagrams_new(run, &result->pool, &result->problem);
    if (!diagrams)
        return false;
    result->diagrams = diagrams;
    diagrams->price = bm_integer_of(result->price);
    bm_pool scratch = {0};
    bm_node_table table = {.run = run, .pool = &scratch, .dd = diagrams->dd};
    bool ok = (result->infeasible || read_optimum(certificate, &table, diagrams)) &&
              read_sets(certificate, &table, result);
    bm_pool_release(run, &scratch);
    return ok;
}
