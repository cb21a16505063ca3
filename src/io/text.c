#include "io/text.h"

#include <string.h>

bool bm_next_line(bm_text *rest, bm_text *line) {
    const char *at = rest->start;
    if (at == rest->end)
        return false;
    while (at < rest->end && !bm_is_line_end(*at))
        at++;
    *line = (bm_text){rest->start, at};
    if (at < rest->end)
        at += at[0] == '\r' && at + 1 < rest->end && at[1] == '\n' ? 2 : 1;
    rest->start = at;
    return true;
}

bool bm_next_word(bm_text *rest, bm_text *word) {
    const char *at = rest->start;
    while (at < rest->end && (bm_is_blank(*at) || bm_is_line_end(*at)))
        at++;
    word->start = at;
    while (at < rest->end && !bm_is_blank(*at) && !bm_is_line_end(*at))
        at++;
    word->end = rest->start = at;
    return word->start < word->end;
}

static bool is_no_break_space(const char *at) {
    return at[0] == '\xC2' && at[1] == '\xA0';
}

bm_text bm_text_trimmed(bm_text text) {
    while (text.start < text.end) {
        bool two_bytes = bm_text_size(text) >= 2;
        if (bm_is_blank(text.start[0]))
            text.start++;
        else if (bm_is_blank(text.end[-1]))
            text.end--;
        else if (two_bytes && is_no_break_space(text.start))
            text.start += 2;
        else if (two_bytes && is_no_break_space(text.end - 2))
            text.end -= 2;
        else
            break;
    }
    return text;
}

bool bm_text_begins(bm_text text, const char *prefix) {
    for (const char *at = text.start; *prefix != '\0'; at++, prefix++)
        if (at == text.end || (*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at) != *prefix)
            return false;
    return true;
}

bool bm_text_is(bm_text text, const char *word) {
    return bm_text_size(text) == strlen(word) && bm_text_begins(text, word);
}

bool bm_text_holds(bm_text text, const char *part) {
    while (text.start < text.end && !bm_text_begins(text, part))
        text.start++;
    return text.start < text.end;
}

bm_excerpt bm_excerpt_of(bm_text text) {
    static const char MORE[] = "...";
    bm_excerpt excerpt = {{0}};
    size_t size = bm_text_size(text);
    if (size >= sizeof excerpt.text) {
        size = sizeof excerpt.text - sizeof MORE;
        while (size > 0 && ((unsigned char)text.start[size] & 0xC0) == 0x80)
            size--;
        memcpy(excerpt.text + size, MORE, sizeof MORE);
    }
    for (size_t at = 0; at < size; at++) {
        excerpt.text[at] = text.start[at];
        if ((unsigned char)text.start[at] < ' ' || text.start[at] == '\x7F')
            excerpt.text[at] = ' ';
    }
    return excerpt;
}
