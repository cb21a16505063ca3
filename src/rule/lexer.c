#include "rule/lexer.h"

#include "rule/evaluate.h"

#include <string.h>

enum {
    MOST_SHOWN = 40
};

typedef struct spelling {
    const char *text;
    const char *refusal; /* NULL for a part of the language */
} spelling;

static const char NO_STRINGS[] = "strings are not supported; number the things and use a table";
static const char NO_STATEMENTS[] = "a rule has only lines of the form name = expression";
static const char NO_UPDATES[] = "a name is defined once, so it cannot be updated";

/* A symbol comes before those that begin it. */
static const spelling SYMBOLS[] = {
    {",", NULL},
    {"(", NULL},
    {")", NULL},
    {"[", NULL},
    {"]", NULL},
    {"+=", NO_UPDATES},
    {"-=", NO_UPDATES},
    {"*=", NO_UPDATES},
    {"&&", "write 'and'"},
    {"||", "write 'or'"},
    {"**", NULL},
    {"//", NULL},
    {"<<", NULL},
    {">>", NULL},
    {"<=", NULL},
    {">=", NULL},
    {"==", NULL},
    {"!=", NULL},
    {"+", NULL},
    {"-", NULL},
    {"*", NULL},
    {"%", NULL},
    {"&", NULL},
    {"|", NULL},
    {"^", NULL},
    {"~", NULL},
    {"<", NULL},
    {">", NULL},
    {"=", NULL},
    {"/", "it gives a float, and rules work in integers; write // for floor division"},
    {"!", "write 'not'"},
    {"?", "write 'a if condition else b'"},
    {".", "attributes and methods are not supported; the functions are abs, min, max and popcount"},
    {":", "slices, annotations and blocks are not supported"},
    {"{", "sets and dictionaries are not supported; use a table such as [3, 1, 2]"},
    {"\"", NO_STRINGS},
    {"'", NO_STRINGS},
};

static const spelling KEYWORDS[] = {
    {"and", NULL},
    {"or", NULL},
    {"not", NULL},
    {"if", NULL},
    {"else", NULL},
    {"in", "membership tests are not supported; write a == 1 or a == 2"},
    {"is", "write == or !="},
    {"for", "loops and comprehensions are not supported; write the table out, or use a formula"},
    {"None", "a pair is left out by the line edge = condition"},
    {"lambda", "functions cannot be defined, but a name may stand for an expression in x and y"},
    {"def", NO_STATEMENTS},
    {"import", NO_STATEMENTS},
    {"while", NO_STATEMENTS},
    {"return", NO_STATEMENTS},
};

bool bm_token_is(const bm_token *token, const char *text) {
    return token->length > 0 && token->text[0] == text[0] &&
           strncmp(token->text, text, (size_t)token->length) == 0 && text[token->length] == '\0';
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

int bm_token_shown(const bm_token *token) {
    int length = BM_MIN(token->length, MOST_SHOWN);
    while (length < token->length && continues_character(token->text[length]))
        length--;
    return length;
}

/* The length of the UTF-8 character at `text`, or 0 if there is none. */
static int decode(const char *text, uint32_t *code) {
    unsigned char lead = (unsigned char)text[0];
    *code = lead;
    if (lead < 0xC2 || lead > 0xF4)
        return lead < 0x80;
    int length = 2 + (lead >= 0xE0) + (lead >= 0xF0);
    *code &= 0x7FU >> length;
    for (int at = 1; at < length; at++) {
        if (!continues_character(text[at]))
            return 0;
        *code = *code << 6 | ((unsigned char)text[at] & 0x3FU);
    }
    return length;
}

static bool is_digit(uint32_t code) {
    return code >= '0' && code <= '9';
}

/* Beyond ASCII: the blocks of the scripts, without those of spaces, punctuation and operators. */
static bool is_letter(uint32_t code) {
    if (code < 0x80)
        return code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
    return (code >= 0xC0 && code < 0x2000 && code != 0xD7 && code != 0xF7) ||
           (code >= 0x3040 && code < 0xD800);
}

static int word_length(const char *text) {
    int length = 0;
    uint32_t code = 0;
    for (int size; (size = decode(text + length, &code)) > 0; length += size)
        if (!is_letter(code) && !is_digit(code))
            break;
    return length;
}

static void advance(bm_lexer *lexer, size_t bytes) {
    for (; bytes > 0; bytes--)
        lexer->place.column += !continues_character(*lexer->next++);
}

static bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

static void pass_line_end(bm_lexer *lexer) {
    if (lexer->place.line > BM_MAX_RULE_LINES)
        bm_rule_fail(lexer->run, lexer->rule, lexer->place, "a rule has at most %d lines",
                     BM_MAX_RULE_LINES);
    lexer->next += lexer->next[0] == '\r' && lexer->next[1] == '\n' ? 2 : 1;
    lexer->place = (bm_place){lexer->place.line + 1, 1};
}

static void skip_space(bm_lexer *lexer) {
    while (bm_poll(lexer->run, 1)) {
        char byte = *lexer->next;
        if (byte == ' ' || byte == '\t' || byte == '\f') {
            advance(lexer, 1);
        } else if (byte == '#') {
            advance(lexer, strcspn(lexer->next, "\r\n"));
        } else if (byte == '\\' && is_line_end(lexer->next[1])) {
            lexer->next++;
            pass_line_end(lexer);
        } else if (is_line_end(byte) && lexer->open_brackets > 0) {
            pass_line_end(lexer);
        } else {
            return;
        }
    }
}

static void refuse(const bm_lexer *lexer, const char *verdict, const char *reason) {
    const bm_token *token = &lexer->token;
    bm_rule_fail(lexer->run, lexer->rule, token->place, "'%.*s' %s: %s", bm_token_shown(token),
                 token->text, verdict, reason);
}

static int base_of(const char *text) {
    if (text[0] != '0')
        return 10;
    int letter = text[1] | 0x20;
    return letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
}

static int digit_value(char byte) {
    if (is_digit((uint32_t)byte))
        return byte - '0';
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'f' ? (byte | 0x20) - 'a' + 10 : 16;
}

/* Returns NULL, or what is wrong. */
static const char *read_digits(const char *text, const char *end, int base, bm_big *number) {
    *number = bm_big_of(0);
    if (text == end)
        return "it has no digits";
    for (; text < end; text++) {
        text += *text == '_' && text + 1 < end;
        if (digit_value(*text) >= base)
            return *text == '_' ? "an underscore belongs between digits"
                                : "it has a character that is not one of its digits";
        *number =
            bm_big_add(bm_big_multiply(bm_big_of(base), *number), bm_big_of(digit_value(*text)));
        if (bm_big_width(number) > BM_VALUE_BITS)
            return "it needs more than 512 bits";
    }
    return NULL;
}

static void read_number(bm_lexer *lexer) {
    bm_token *token = &lexer->token;
    const char *text = token->text;
    int base = base_of(text);
    token->kind = BM_TOKEN_NUMBER;
    token->length = word_length(text);
    const char *after_digits = text + strspn(text, "0123456789_");
    bool has_exponent = (*after_digits | 0x20) == 'e' && after_digits[1] != '\0' &&
                        strchr("0123456789+-", after_digits[1]);
    if (*after_digits == '.' || has_exponent) {
        token->length = (int)strspn(text, "0123456789_.eE");
        refuse(lexer, "is a float",
               "rules work in integers, so scale the weights to whole numbers");
        return;
    }
    const char *fault =
        read_digits(text + (base == 10 ? 0 : 2), text + token->length, base, &lexer->number);
    if (!fault && base == 10 && text[0] == '0' && !bm_big_is_zero(&lexer->number))
        fault = "drop the leading zero, or write 0o for octal";
    if (fault)
        refuse(lexer, "is not a valid integer", fault);
}

static void take_spelling(bm_lexer *lexer, const spelling *found) {
    lexer->token.kind = BM_TOKEN_SYMBOL;
    lexer->token.length = (int)strlen(found->text);
    if (found->refusal)
        refuse(lexer, "cannot be used", found->refusal);
}

static void read_word(bm_lexer *lexer) {
    bm_token *token = &lexer->token;
    token->kind = BM_TOKEN_NAME;
    token->length = word_length(token->text);
    if (bm_token_is(token, "True") || bm_token_is(token, "False")) {
        token->kind = BM_TOKEN_NUMBER;
        lexer->number = bm_big_of(token->text[0] == 'T');
    }
    for (size_t at = 0; at < BM_LENGTH(KEYWORDS); at++)
        if (bm_token_is(token, KEYWORDS[at].text))
            take_spelling(lexer, &KEYWORDS[at]);
}

static void read_symbol(bm_lexer *lexer) {
    const char *text = lexer->next;
    for (const spelling *symbol = SYMBOLS; symbol < SYMBOLS + BM_LENGTH(SYMBOLS); symbol++)
        if (symbol->text[0] == text[0] && (!symbol->text[1] || symbol->text[1] == text[1])) {
            lexer->open_brackets += (*text == '(' || *text == '[') - (*text == ')' || *text == ']');
            take_spelling(lexer, symbol);
            return;
        }
    uint32_t code = 0;
    if (decode(text, &code) == 0)
        bm_rule_fail(lexer->run, lexer->rule, lexer->place, "the text is not valid UTF-8");
    else if (code > ' ' && code < 0x7F)
        bm_rule_fail(lexer->run, lexer->rule, lexer->place, "unexpected character '%c'", *text);
    else
        bm_rule_fail(lexer->run, lexer->rule, lexer->place,
                     "unexpected character U+%04X; operators and spaces must be plain ASCII", code);
}

void bm_next_token(bm_lexer *lexer) {
    skip_space(lexer);
    const char *text = lexer->next;
    bm_token *token = &lexer->token;
    *token = (bm_token){BM_TOKEN_END, text, 0, lexer->place};
    if (text == lexer->end || !bm_ok(lexer->run))
        return;
    if (is_line_end(*text)) {
        token->kind = BM_TOKEN_LINE_END;
        pass_line_end(lexer);
    } else if (*text == ';') {
        *token = (bm_token){BM_TOKEN_LINE_END, text, 1, lexer->place};
    } else if (is_digit((uint32_t)text[*text == '.'])) {
        read_number(lexer);
    } else if (word_length(text) > 0) {
        read_word(lexer);
    } else {
        read_symbol(lexer);
    }
    advance(lexer, (size_t)token->length);
    if (!bm_ok(lexer->run))
        *token = (bm_token){BM_TOKEN_END, text, 0, token->place};
}
