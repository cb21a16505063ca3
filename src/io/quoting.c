#include "io/quoting.h"

#include <stdio.h>
#include <string.h>

enum {
    REPLACEMENT = 0xFFFD,
    ESCAPE_SIZE = 16
};

typedef struct character {
    uint32_t code; /* REPLACEMENT for a byte that is not UTF-8 */
    size_t length;
} character;

static character first_character(const char *text) {
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
    static const character INVALID = {REPLACEMENT, 1};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return (character){bytes[0], 1};
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return INVALID;
    size_t length = 2 + (size_t)(bytes[0] >= 0xE0) + (size_t)(bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t at = 1; at < length; at++) {
        if ((bytes[at] & 0xC0) != 0x80)
            return INVALID;
        code = code << 6 | (bytes[at] & 0x3FU);
    }
    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    bool is_valid = code >= SMALLEST[length] && code <= 0x10FFFF && !is_surrogate;
    return is_valid ? (character){code, length} : INVALID;
}

static bool is_printable(uint32_t code) {
    return code >= 0x20 && (code < 0x7F || code >= 0xA0) && code != REPLACEMENT;
}

/* Puts `escape` before each of the `special` characters. */
static void put_escaped(bm_output *output, const char *text, const char *special,
                        const char *escape, bool printable_only) {
    while (*text != '\0') {
        character next = first_character(text);
        if (printable_only && !is_printable(next.code)) {
            char code[ESCAPE_SIZE];
            (void)snprintf(code, sizeof code, "\\u%04x", (unsigned)next.code);
            bm_put(output, code);
        } else {
            if (strchr(special, *text))
                bm_put(output, escape);
            bm_put_bytes(output, text, next.length);
        }
        text += next.length;
    }
}

/* A signed number such as -3 or +1.5 is a value, and stays as it is. */
static bool looks_like_formula(const char *text) {
    if (*text == '\t' || *text == '\r')
        return true;
    text += strspn(text, " \t\r\n");
    if (*text != '-' && *text != '+')
        return *text == '=' || *text == '@';
    double value = 0;
    return text[strspn(text, "+-.0123456789eE")] != '\0' || !bm_real_parse(text, &value);
}

static bool needs_quotes(const char *text) {
    size_t length = strlen(text);
    return length == 0 || text[0] == ' ' || text[length - 1] == ' ' ||
           strcspn(text, ",;\"\t\r\n") < length;
}

void bm_put_csv_text(bm_output *output, const char *text) {
    const char *quote = needs_quotes(text) ? "\"" : "";
    bm_put(output, quote);
    if (looks_like_formula(text))
        bm_put(output, "'");
    put_escaped(output, text, "\"", "\"", output->is_terminal);
    bm_put(output, quote);
}

void bm_put_json_text(bm_output *output, const char *text) {
    bm_put(output, "\"");
    put_escaped(output, text, "\"\\", "\\", true);
    bm_put(output, "\"");
}

int bm_put_dot_text(bm_output *output, const char *text, int most) {
    int width = 0;
    for (int count = 0; *text != '\0' && count < most; count++) {
        character next = first_character(text);
        if (*text == '"' || *text == '\\')
            bm_put(output, "\\");
        if (*text == '&') /* Graphviz reads entities even in plain labels. */
            bm_put(output, "&amp;");
        else if (is_printable(next.code))
            bm_put_bytes(output, text, next.length);
        else
            bm_put(output, "\xEF\xBF\xBD");
        width += next.length > 2 ? 2 : 1;
        text += next.length;
    }
    if (*text == '\0')
        return width;
    bm_put(output, "...");
    return width + 2;
}

void bm_put_html_text(bm_output *output, const char *text, int most) {
    for (int count = 0; *text != '\0' && count < most; count++) {
        character next = first_character(text);
        if (strchr("&<>\"'", *text))
            bm_put_format(output, "&#%d;", *text);
        else if (is_printable(next.code))
            bm_put_bytes(output, text, next.length);
        else
            bm_put(output, strchr("\t\r\n", *text) ? " " : "\xEF\xBF\xBD");
        text += next.length;
    }
    if (*text != '\0')
        bm_put(output, "&hellip;");
}
