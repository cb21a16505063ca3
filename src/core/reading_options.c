/* The names and values of the options that say how files are read. */
#include "core/options.h"

#include <string.h>

enum {
    MOST_CHOICES = 5
};

/* In the order of bm_reading_option. One with no choices takes a line that the reader judges. */
static const struct reading_option {
    const char *name;
    const char *expected;
    const char *choices[MOST_CHOICES];
} OPTIONS[BM_READING_OPTIONS] = {
    {"weights", "abs or log-abs", {"abs", "log-abs"}},
    {"fields", "the headings ROW,COLUMN,WEIGHT, or those of coordinates", {0}},
    {"separator",
     "comma, semicolon, tab, bar or space",
     {"comma", "semicolon", "tab", "bar", "space"}},
    {"decimal", "point or comma", {"point", "comma"}},
    {"encoding", "a name such as windows-1251", {0}},
    {"sheet", "a name, or a number from 1", {0}},
    {"row-capacity-sheet", "a name, or a number from 1", {0}},
    {"column-capacity-sheet", "a name, or a number from 1", {0}},
    {"metric",
     "euclidean, sqeuclidean, manhattan, cosine or dot",
     {"euclidean", "sqeuclidean", "manhattan", "cosine", "dot"}},
    {"column-sheet", "a name, or a number from 1", {0}},
};

const char *bm_reading_name(bm_reading_option option) {
    return OPTIONS[option].name;
}

bm_reading_option bm_reading_named(const char *name) {
    bm_reading_option option = BM_READ_WEIGHTS;
    while (option < BM_READING_OPTIONS && strcmp(OPTIONS[option].name, name) != 0)
        option++;
    return option;
}

const char *bm_reading_objection(bm_reading_option option, const char *value) {
    const struct reading_option *known = &OPTIONS[option];
    for (int at = 0; at < MOST_CHOICES && known->choices[at]; at++)
        if (strcmp(known->choices[at], value) == 0)
            return NULL;
    /* After a slash, iconv takes orders such as to drop what it cannot convert. */
    const char *barred = option == BM_READ_ENCODING ? "/\r\n" : "\r\n";
    bool is_line = value[strspn(value, " \t")] != '\0' && !strpbrk(value, barred);
    return is_line && !known->choices[0] ? NULL : known->expected;
}
