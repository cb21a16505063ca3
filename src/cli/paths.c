#include "paths.h"

#include "capacities.h"
#include "report.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A file, or, for one that does not exist yet, its folder and its name there. */
typedef struct place {
    int fault; /* an errno */
    struct stat found;
    const char *new_name; /* "" if the file exists */
} place;

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

static place locate_new(const char *path) {
    const char *slash = strrchr(path, '/');
    place spot = {.new_name = slash ? slash + 1 : path};
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)(spot.new_name - path), path);
    if (stat(folder, &spot.found) != 0 || access(folder, W_OK) != 0)
        spot.fault = errno;
    return spot;
}

static place locate(const char *path, int standard_descriptor) {
    place spot = {.new_name = ""};
    if ((is_standard(path) ? fstat(standard_descriptor, &spot.found) : stat(path, &spot.found)) !=
        0)
        spot.fault = errno;
    else if (S_ISDIR(spot.found.st_mode))
        spot.fault = EISDIR;
    return spot.fault == ENOENT ? locate_new(path) : spot;
}

static bool is_same(const place *a, const place *b) {
    return !a->fault && !b->fault && a->found.st_dev == b->found.st_dev &&
           a->found.st_ino == b->found.st_ino && strcmp(a->new_name, b->new_name) == 0;
}

/* A file of the command. Its path is NULL if it is not in use. */
typedef struct file {
    const char *path;
    const char *role;
} file;

static bimatch_status check_inputs(const file *inputs, size_t count, bimatch_error *error) {
    const file *standard = NULL;
    for (const file *input = inputs; input < inputs + count; input++) {
        if (!input->path || !is_standard(input->path))
            continue;
        if (standard)
            return bm_misuse(error, "%s and %s cannot both be standard input", standard->role,
                             input->role);
        standard = input;
    }
    return BIMATCH_OK;
}

static bimatch_status check_output(const char *path, const file *inputs, size_t count,
                                   bimatch_error *error) {
    place output = locate(path, STDOUT_FILENO);
    const char *name = is_standard(path) ? "standard output" : path;
    if (output.fault)
        return bm_complain(error, BIMATCH_IO_ERROR, "cannot write %s: %s", name,
                           strerror(output.fault));
    for (size_t at = 0; at < count && S_ISREG(output.found.st_mode); at++) {
        if (!inputs[at].path)
            continue;
        place input = locate(inputs[at].path, STDIN_FILENO);
        if (is_same(&output, &input))
            return bm_complain(error, BIMATCH_BAD_INPUT, "will not write %s: it is the input",
                               name);
    }
    return BIMATCH_OK;
}

static bimatch_status check_apart(const file *first, const file *second, bimatch_error *error) {
    if (!first->path || !second->path)
        return BIMATCH_OK;
    place one = locate(first->path, STDOUT_FILENO);
    place other = locate(second->path, STDOUT_FILENO);
    /* A terminal or /dev/null can take both. */
    if (is_same(&one, &other) && !S_ISCHR(one.found.st_mode))
        return bm_misuse(error, "%s and %s need different places", first->role, second->role);
    return BIMATCH_OK;
}

bimatch_status bm_check_paths(const bm_request *request, bimatch_error *error) {
    bool verifies = request->action == BM_ACTION_VERIFY;
    bool answers = !verifies || request->json || request->query.kind != BM_QUERY_NONE;
    const file inputs[] = {
        {request->input, request->reads_points ? "ROWS" : "FILE"},
        {request->column_points, "COLUMNS"},
        {verifies ? request->certificate : NULL, "CERTIFICATE"},
        {bm_capacity_file(request, BIMATCH_ROWS), "--row-capacity"},
        {bm_capacity_file(request, BIMATCH_COLUMNS), "--column-capacity"},
    };
    const file outputs[] = {
        {answers ? request->output : NULL, "the answer"},
        {verifies ? NULL : request->certificate, "the certificate"},
        {request->report, "the report"},
    };
    size_t input_count = sizeof inputs / sizeof inputs[0];
    bimatch_status status = check_inputs(inputs, input_count, error);
    for (size_t at = 0; at < sizeof outputs / sizeof outputs[0] && status == BIMATCH_OK; at++) {
        if (outputs[at].path)
            status = check_output(outputs[at].path, inputs, input_count, error);
        for (size_t earlier = 0; earlier < at && status == BIMATCH_OK; earlier++)
            status = check_apart(&outputs[earlier], &outputs[at], error);
    }
    return status;
}
