#include "paths.h"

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

static bimatch_status check_output(const char *path, const place *input, bimatch_error *error) {
    place output = locate(path, STDOUT_FILENO);
    const char *name = is_standard(path) ? "standard output" : path;
    if (output.fault)
        return bm_complain(error, BIMATCH_IO_ERROR, "cannot write %s: %s", name,
                           strerror(output.fault));
    if (is_same(&output, input) && S_ISREG(output.found.st_mode))
        return bm_complain(error, BIMATCH_BAD_INPUT, "will not write %s: it is the input", name);
    return BIMATCH_OK;
}

static bimatch_status check_apart(const bm_request *request, bimatch_error *error) {
    place answer = locate(request->output, STDOUT_FILENO);
    place proof = locate(request->certificate, STDOUT_FILENO);
    /* A terminal or /dev/null can take both. */
    if (is_same(&answer, &proof) && !S_ISCHR(answer.found.st_mode))
        return bm_misuse(error, "the answer and the certificate need different places");
    return BIMATCH_OK;
}

static bimatch_status check_verdict(const bm_request *request, const place *input,
                                    bimatch_error *error) {
    if (!request->json && request->query.kind == BM_QUERY_NONE)
        return BIMATCH_OK;
    place proof = locate(request->certificate, STDIN_FILENO);
    bimatch_status status = check_output(request->output, input, error);
    return status == BIMATCH_OK ? check_output(request->output, &proof, error) : status;
}

bimatch_status bm_check_paths(const bm_request *request, bimatch_error *error) {
    place input = locate(request->input, STDIN_FILENO);
    if (request->action == BM_ACTION_VERIFY) {
        if (is_standard(request->input) && is_standard(request->certificate))
            return bm_misuse(error, "FILE and CERTIFICATE cannot both be standard input");
        return check_verdict(request, &input, error);
    }
    bimatch_status status = check_output(request->output, &input, error);
    if (status != BIMATCH_OK || !request->certificate)
        return status;
    status = check_output(request->certificate, &input, error);
    return status == BIMATCH_OK ? check_apart(request, error) : status;
}
