#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BUFFER_SIZE = 1 << 16,
    WAIT_MILLISECONDS = 20,
    MOST_LINKS = 40,
    MOST_TEMPORARY_NAMES = 10000,
    TEMPORARY_NAME_SIZE = 64
};

static bool fail_with(bm_output *output, int cause) {
    return bm_fail(output->run, BIMATCH_IO_ERROR, "cannot write %s: %s", output->name,
                   strerror(cause));
}

/* The open descriptor that a path stands for, or -1. Renaming over the file behind one would
 * undo a shell's redirection. */
static int descriptor_named(const char *path) {
    static const char *const FOLDERS[] = {"/dev/fd/", "/proc/self/fd/"};
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    for (size_t folder = 0; folder < BM_LENGTH(FOLDERS); folder++) {
        size_t length = strlen(FOLDERS[folder]);
        bimatch_number number;
        if (strncmp(path, FOLDERS[folder], length) == 0 &&
            bm_number_parse(path + length, &number) && number.is_integer && number.high == 0 &&
            number.low <= INT_MAX)
            return (int)number.low;
    }
    return -1;
}

/* The path of `name` in the folder of `path`. */
static const char *beside(bm_output *output, const char *path, const char *name) {
    const char *slash = strrchr(path, '/');
    size_t folder = slash && name[0] != '/' ? (size_t)(slash - path) + 1 : 0;
    size_t size = folder + strlen(name) + 1;
    char *joined = BM_NEW(output->run, &output->pool, char, size);
    if (joined)
        (void)snprintf(joined, size, "%.*s%s", (int)folder, path, name);
    return joined;
}

/* A link stays a link: the file it leads to is the one replaced. */
static const char *follow_links(bm_output *output, const char *path) {
    for (int links = 0; path && links < MOST_LINKS; links++) {
        ssize_t length = readlink(path, output->buffer, BUFFER_SIZE - 1);
        if (length < 0)
            break;
        output->buffer[length] = '\0';
        path = beside(output, path, output->buffer);
    }
    return path;
}

static bool open_temporary(bm_output *output, mode_t mode) {
    for (int attempt = 0; attempt < MOST_TEMPORARY_NAMES; attempt++) {
        char name[TEMPORARY_NAME_SIZE];
        (void)snprintf(name, sizeof name, ".bimatch-%ld-%d.tmp", (long)getpid(), attempt);
        const char *path = beside(output, output->target, name);
        if (!path)
            return false;
        output->descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (output->descriptor >= 0) {
            output->temporary = path;
            return true;
        }
        if (errno != EEXIST)
            break;
    }
    return fail_with(output, errno);
}

static bool open_replacement(bm_output *output, const char *path, const struct stat *old) {
    if (old && access(path, W_OK) != 0)
        return fail_with(output, errno);
    mode_t mode = old ? old->st_mode & 0777 : 0666;
    output->target = follow_links(output, path);
    if (!output->target || !open_temporary(output, mode))
        return false;
    /* Undoes the umask. A file system without modes may refuse, which does no harm. */
    if (old)
        (void)fchmod(output->descriptor, mode);
    return true;
}

static bool open_in_place(bm_output *output, const char *path, bool is_pipe) {
    do {
        output->descriptor = open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
        if (output->descriptor >= 0)
            return true;
        if (!is_pipe || errno != ENXIO)
            return fail_with(output, errno);
        (void)poll(NULL, 0, WAIT_MILLISECONDS); /* the pipe has no reader yet */
    } while (bm_check_in(output->run));
    return false;
}

static bool open_path(bm_output *output, const char *path) {
    struct stat old;
    if (stat(path, &old) != 0)
        return errno == ENOENT ? open_replacement(output, path, NULL) : fail_with(output, errno);
    return S_ISREG(old.st_mode) ? open_replacement(output, path, &old)
                                : open_in_place(output, path, S_ISFIFO(old.st_mode));
}

bool bm_output_open(bm_run *run, bm_output *output, const char *path) {
    *output = (bm_output){.run = run,
                          .name = strcmp(path, "-") == 0 ? "standard output" : path,
                          .descriptor = descriptor_named(path)};
    output->owns_descriptor = output->descriptor < 0;
    output->buffer = BM_NEW(run, &output->pool, char, BUFFER_SIZE);
    if (!output->buffer || (output->owns_descriptor && !open_path(output, path)))
        return false;
    struct stat opened;
    if (fstat(output->descriptor, &opened) != 0)
        return fail_with(output, errno);
    output->may_block = !S_ISREG(opened.st_mode);
    output->is_terminal = isatty(output->descriptor);
    return true;
}

/* How many of `count` bytes can be written without waiting, after a short wait for room. */
static size_t room_for(const bm_output *output, size_t count) {
    if (!output->may_block)
        return count;
    struct pollfd request = {.fd = output->descriptor, .events = POLLOUT};
    return poll(&request, 1, WAIT_MILLISECONDS) > 0 ? BM_MIN(count, PIPE_BUF) : 0;
}

static void flush(bm_output *output) {
    for (size_t sent = 0; sent < output->used && bm_check_in(output->run);) {
        size_t count = room_for(output, output->used - sent);
        ssize_t written = count > 0 ? write(output->descriptor, output->buffer + sent, count) : 0;
        if (written >= 0)
            sent += (size_t)written;
        else if (errno != EINTR && errno != EAGAIN)
            fail_with(output, errno);
    }
    output->used = 0;
}

bool bm_output_close(bm_output *output) {
    bm_run *run = output->run;
    flush(output);
    if (output->temporary && bm_ok(run) && fsync(output->descriptor) != 0 && errno != EINVAL)
        fail_with(output, errno);
    if (output->owns_descriptor && output->descriptor >= 0 && close(output->descriptor) != 0)
        fail_with(output, errno);
    if (output->temporary && bm_ok(run) && rename(output->temporary, output->target) != 0)
        fail_with(output, errno);
    if (output->temporary && !bm_ok(run))
        (void)unlink(output->temporary);
    bm_pool_release(run, &output->pool);
    return bm_ok(run);
}

void bm_put_bytes(bm_output *output, const char *bytes, size_t count) {
    while (count > 0 && bm_ok(output->run)) {
        size_t part = BM_MIN(count, BUFFER_SIZE - output->used);
        memcpy(output->buffer + output->used, bytes, part);
        output->used += part;
        bytes += part;
        count -= part;
        if (output->used == BUFFER_SIZE)
            flush(output);
    }
}

void bm_put(bm_output *output, const char *text) {
    bm_put_bytes(output, text, strlen(text));
}

void bm_put_format(bm_output *output, const char *format, ...) {
    char text[256];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(text, sizeof text, format, values);
    va_end(values);
    bm_put(output, text);
}

void bm_put_number(bm_output *output, bimatch_number number) {
    char text[BIMATCH_TEXT_SIZE];
    bm_put(output, bm_number_text(number, text));
}
