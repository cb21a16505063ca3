/* Stretches of text that are borrowed, not copied, and their lines and words. */
#ifndef BM_IO_TEXT_H
#define BM_IO_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct bm_text {
    const char *start;
    const char *end;
} bm_text;

static inline bm_text bm_text_of(const char *string) {
    return (bm_text){string, string + strlen(string)};
}

static inline size_t bm_text_size(bm_text text) {
    return (size_t)(text.end - text.start);
}

static inline bool bm_text_equal(bm_text one, bm_text other) {
    return bm_text_size(one) == bm_text_size(other) &&
           memcmp(one.start, other.start, bm_text_size(one)) == 0;
}

static inline bool bm_is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}

static inline bool bm_is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

static inline bool bm_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

/* Takes the next line off `rest`, without its LF, CRLF or CR. False at the end. */
bool bm_next_line(bm_text *rest, bm_text *line);

/* Takes the next run of bytes other than blanks and line ends off `rest`. False if there is none,
 * and `word` is then empty. */
bool bm_next_word(bm_text *rest, bm_text *word);

/* Without the blanks and no-break spaces at either end. */
bm_text bm_text_trimmed(bm_text text);

/* These ignore the case of ASCII letters in `text`; the other string is in lower case. */
bool bm_text_is(bm_text text, const char *word);
bool bm_text_begins(bm_text text, const char *prefix);
bool bm_text_holds(bm_text text, const char *part);

/* The start of a text, fit to stand in a one-line message. */
typedef struct bm_excerpt {
    char text[48];
} bm_excerpt;

bm_excerpt bm_excerpt_of(bm_text text);

#endif
