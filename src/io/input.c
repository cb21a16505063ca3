#include "io/input.h"

#include "core/limits.h"
#include "core/number.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef BM_HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif

enum {
    STEP = 1 << 20, /* bytes read or inflated between two polls */
    LEAST_ROOM = 1 << 12,
    WORTH_MAPPING = 1 << 20,
    WAIT_MILLISECONDS = 50
};

typedef struct buffer {
    bm_pool pool;
    char *bytes;
    size_t size;
    size_t capacity;
} buffer;

/* Grows the buffer, and returns how many bytes the next step may add: 0 on failure. */
static size_t make_room(bm_run *run, buffer *into) {
    char *bytes = bm_reserve(run, &into->pool, into->bytes, &into->capacity,
                             into->size + LEAST_ROOM + BM_INPUT_PADDING, 1);
    if (!bytes)
        return 0;
    into->bytes = bytes;
    return BM_MIN(into->capacity - into->size - BM_INPUT_PADDING, STEP);
}

static bool adopt(bm_input *input, buffer *filled) {
    char *bytes =
        bm_resize(input->run, &filled->pool, filled->bytes, filled->size + BM_INPUT_PADDING, 1);
    if (bytes)
        bm_input_replace(input, filled->pool, bytes, filled->size);
    else
        bm_pool_release(input->run, &filled->pool);
    return bytes != NULL;
}

static bool fail_with_errno(const bm_input *input) {
    bm_input_record_failure(input, BIMATCH_IO_ERROR, NULL, "%s", strerror(errno));
    return false;
}

/* A silent pipe must not keep the time limit or the progress callback waiting. */
static bool wait_for_bytes(bm_run *run, int file) {
    struct pollfd watched = {.fd = file, .events = POLLIN};
    while (bm_check_in(run)) {
        int ready = poll(&watched, 1, WAIT_MILLISECONDS);
        if (ready > 0 || (ready < 0 && errno != EINTR))
            return true;
    }
    return false;
}

static bool read_all(bm_input *input, int file) {
    buffer into = {0};
    for (ssize_t got = -1; got != 0 && wait_for_bytes(input->run, file);) {
        size_t room = make_room(input->run, &into);
        got = room > 0 ? read(file, into.bytes + into.size, room) : 0;
        if (got > 0)
            into.size += (size_t)got;
        else if (got < 0 && errno != EINTR && errno != EAGAIN)
            fail_with_errno(input);
    }
    return adopt(input, &into);
}

/* The file is laid over a larger stretch of zeros, which gives the padding. */
static bool map_file(bm_input *input, int file) {
    struct stat facts;
    if (fstat(file, &facts) != 0 || !S_ISREG(facts.st_mode) || facts.st_size < WORTH_MAPPING)
        return false;
    size_t size = (size_t)facts.st_size;
    size_t padded = size + BM_INPUT_PADDING;
    char *bytes = mmap(NULL, padded, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (bytes == MAP_FAILED)
        return false;
    if (mmap(bytes, size, PROT_READ, MAP_PRIVATE | MAP_FIXED, file, 0) == MAP_FAILED) {
        munmap(bytes, padded);
        return false;
    }
    input->mapping = bytes;
    input->mapping_size = padded;
    input->text = (bm_text){bytes, bytes + size};
    return true;
}

static bool begins_gzip(const char *bytes) {
    return bytes[0] == '\x1F' && bytes[1] == '\x8B';
}

#ifdef BM_HAVE_ZLIB
enum {
    GZIP_WINDOW = 16 + MAX_WBITS
};

/* Archivers may pad a gzip file with zeros. */
static bool only_zeros(const char *at, const char *end) {
    while (at < end && *at == '\0')
        at++;
    return at == end;
}

static bool fail_inflating(const bm_input *input, int outcome) {
    if (outcome == Z_MEM_ERROR)
        return bm_fail(input->run, BIMATCH_MEMORY_LIMIT, "memory ran out while %s",
                       input->run->stage);
    return bm_input_fail(input, NULL, "the gzip data is %s",
                         outcome == Z_BUF_ERROR ? "cut short" : "damaged");
}

/* Judged by the bytes taken so far, so that a long bomb is refused as soon as a short one. */
static bool check_growth(const bm_input *input, size_t packed, size_t unpacked) {
    return unpacked <= BM_GZIP_FREE_BYTES + BM_MAX_GZIP_GROWTH * packed ||
           bm_input_fail(input, NULL,
                         "the gzip data unpacks to over %d MiB plus %d times its size; if that is "
                         "meant, unpack it with gunzip",
                         BM_GZIP_FREE_BYTES >> 20, BM_MAX_GZIP_GROWTH);
}

/* Inflates every member, as gzip does with files that were joined. */
static bool inflate_members(bm_input *input, z_stream *stream, buffer *into) {
    const char *at = input->text.start;
    while (bm_check_in(input->run)) {
        size_t room = make_room(input->run, into);
        if (room == 0)
            break;
        stream->next_in = (const Bytef *)at;
        stream->avail_in = (uInt)BM_MIN(input->text.end - at, STEP);
        stream->next_out = (Bytef *)into->bytes + into->size;
        stream->avail_out = (uInt)room;
        int outcome = inflate(stream, Z_NO_FLUSH);
        at = (const char *)stream->next_in;
        into->size += room - stream->avail_out;
        if (!check_growth(input, (size_t)(at - input->text.start), into->size))
            break;
        if (outcome == Z_STREAM_END && only_zeros(at, input->text.end))
            return true;
        if (outcome == Z_STREAM_END)
            outcome = inflateReset(stream);
        if (outcome != Z_OK)
            return fail_inflating(input, outcome);
    }
    return false;
}

static bool gunzip(bm_input *input) {
    z_stream stream = {0};
    int outcome = inflateInit2(&stream, GZIP_WINDOW);
    if (outcome != Z_OK)
        return fail_inflating(input, outcome);
    buffer into = {0};
    input->gzipped = inflate_members(input, &stream, &into);
    inflateEnd(&stream);
    return adopt(input, &into);
}
#else
static bool gunzip(bm_input *input) {
    return bm_input_fail(input, NULL,
                         "this is gzip data, and bimatch was built without zlib; unpack it with "
                         "gunzip, or install zlib's headers (Debian: zlib1g-dev) and build bimatch "
                         "again (with pip: --force-reinstall --no-cache-dir)");
}
#endif

bool bm_input_open(bm_input *input, bm_run *run, const char *path) {
    bool standard = path && strcmp(path, "-") == 0;
    *input = (bm_input){.run = run, .name = standard ? "standard input" : path};
    if (!path)
        return bm_fail(run, BIMATCH_BAD_INPUT, "the path is NULL");
    /* Without O_NONBLOCK, opening a named pipe would wait for its writer beyond any limit. */
    int file = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return fail_with_errno(input);
    bool loaded = (!standard && map_file(input, file)) || read_all(input, file);
    if (!standard)
        close(file);
    return loaded && (!begins_gzip(input->text.start) || gunzip(input));
}

void bm_input_close(bm_input *input) {
    bm_pool_release(input->run, &input->pool);
    if (input->mapping)
        munmap(input->mapping, input->mapping_size);
    input->mapping = NULL;
}

void bm_input_replace(bm_input *input, bm_pool pool, char *bytes, size_t size) {
    bm_input_close(input);
    memset(bytes + size, 0, BM_INPUT_PADDING);
    input->pool = pool;
    input->text = (bm_text){bytes, bytes + size};
}

int64_t bm_input_line(const bm_input *input, const char *place) {
    /* The end of the file belongs to its last line. */
    const char *last = place == input->text.end && place > input->text.start ? place - 1 : place;
    int64_t line = 1;
    bool in_cell = false;
    for (const char *at = input->text.start; at < last; at++) {
        in_cell ^= input->is_sheet && *at == '"';
        line += !in_cell && (at[0] == '\n' || (at[0] == '\r' && at[1] != '\n'));
    }
    return line;
}

void bm_input_record_failure(const bm_input *input, bimatch_status status, const char *place,
                             const char *format, ...) {
    if (!bm_ok(input->run))
        return;
    char cause[2 * sizeof(bimatch_error)];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (place)
        bm_record_failure(input->run, status, "%s:%" PRId64 ": %s", input->name,
                          bm_input_line(input, place), cause);
    else
        bm_record_failure(input->run, status, "%s: %s", input->name, cause);
}
