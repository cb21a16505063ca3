#include "io/table/figure.h"

#include "io/input.h"

enum {
    LONGEST_FIGURE = 96
};

/* Plain, no-break, thin, narrow no-break and figure spaces. */
#define SPACES " ", "\u00A0", "\u2009", "\u202F", "\u2007"

static const char *const BLANKS[] = {SPACES, NULL};
static const char *const GROUPERS[] = {SPACES, "'", "\u2019", ".", ",", NULL};
static const char *const MINUSES[] = {"-", "\u2212", "\u2013", NULL};
static const char *const DASHES[] = {"\u2212", "\u2013", "\u2014", NULL};
static const char *const PERCENTS[] = {"%", NULL};
static const char *const SIGNS[] = {"US$", "R$", "$", "€", "£", "¥", "￥", "₹", "₩",
                                    "₽", "₺",  "₪", "₴", "₫", "₱", "฿",  NULL};
/* These need a space beside the number, or labels such as EUR1 would be numbers. */
static const char *const CODES[] = {"USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD",
                                    "kr.", "kr",  "zł",  "Kč",  "Ft",  NULL};

typedef struct figure {
    bm_text rest;
    char plain[LONGEST_FIGURE + sizeof "-e-2" + BM_INPUT_PADDING];
    size_t size;
    bool negative;
    bool has_mark; /* a point or a comma, in either role */
    uint8_t style;
    uint8_t currency;
} figure;

/* Takes one of the words off the front, and returns its position from 1, or else 0. */
static int take(bm_text *text, const char *const *words) {
    for (int at = 0; text->start < text->end && words[at]; at++) {
        if (*text->start != *words[at])
            continue;
        size_t size = strlen(words[at]);
        if (size <= bm_text_size(*text) && memcmp(text->start, words[at], size) == 0) {
            text->start += size;
            return at + 1;
        }
    }
    return 0;
}

static bool take_byte(bm_text *text, char byte) {
    bool found = text->start < text->end && *text->start == byte;
    text->start += found;
    return found;
}

static bool skip_blanks(bm_text *text) {
    const char *start = text->start;
    while (take(text, BLANKS))
        continue;
    return text->start > start;
}

bool bm_is_dash(bm_text text) {
    return take(&text, DASHES) && text.start == text.end;
}

static void take_currency(figure *number, bool leads) {
    if (number->currency)
        return;
    bm_text rest = number->rest;
    bool spaced = skip_blanks(&rest);
    int sign = take(&rest, SIGNS);
    int code = sign ? 0 : take(&rest, CODES);
    bool followed = skip_blanks(&rest);
    if (!sign && !(code && (leads ? followed : spaced)))
        return;
    number->currency = (uint8_t)(sign ? sign : code + (int)BM_LENGTH(SIGNS));
    number->style |= BM_STYLE_CURRENCY;
    number->rest = rest;
}

static size_t take_digits(figure *number) {
    size_t count = 0;
    for (; number->rest.start < number->rest.end && bm_is_digit(*number->rest.start); count++)
        number->plain[number->size++] = *number->rest.start++;
    return count;
}

/* Groups have three digits, or in India two before the last. */
static bool take_whole_part(figure *number, char mark) {
    char first = *number->rest.start;
    size_t digits = take_digits(number);
    bool may_group = digits >= 1 && digits <= 3 && first != '0';
    for (int grouper = 0;;) {
        bm_text rest = number->rest;
        int next = *rest.start == mark ? 0 : take(&rest, GROUPERS);
        if (!next || rest.start == rest.end || !bm_is_digit(*rest.start))
            return !grouper || digits == 3;
        char byte = *number->rest.start;
        if (!may_group || (grouper && next != grouper))
            return false;
        grouper = next;
        number->rest = rest;
        number->has_mark |= byte == '.' || byte == ',';
        number->style |= BM_STYLE_GROUPED;
        digits = take_digits(number);
        may_group = digits == 3 || (digits == 2 && byte == ',');
    }
}

static void take_exponent(figure *number) {
    if (!take_byte(&number->rest, 'e') && !take_byte(&number->rest, 'E'))
        return;
    number->plain[number->size++] = 'e';
    if (take(&number->rest, MINUSES))
        number->plain[number->size++] = '-';
    else
        take_byte(&number->rest, '+');
    take_digits(number);
}

static bool take_amount(figure *number, char mark) {
    number->size = 1; /* the sign is known only at the end */
    if (!take_whole_part(number, mark))
        return false;
    if (take_byte(&number->rest, mark)) {
        number->has_mark = true;
        number->plain[number->size++] = '.';
        take_digits(number);
    }
    take_exponent(number);
    return true;
}

/* A percentage becomes an exponent, so that it is rounded only once. */
static void take_unit(figure *number) {
    bm_text rest = number->rest;
    skip_blanks(&rest);
    if (number->currency || !take(&rest, PERCENTS)) {
        take_currency(number, false);
        return;
    }
    memcpy(number->plain + number->size, "e-2", strlen("e-2"));
    number->size += strlen("e-2");
    number->style |= BM_STYLE_PERCENT;
    number->rest = rest;
}

static bool take_figure(figure *number, char mark) {
    skip_blanks(&number->rest);
    take_currency(number, true);
    bool bracketed = take_byte(&number->rest, '(');
    number->negative = bracketed || take(&number->rest, MINUSES);
    bool has_sign = number->negative || take_byte(&number->rest, '+');
    take_currency(number, true);
    if (!take_amount(number, mark))
        return false;
    /* Ledgers put the minus last. */
    number->negative |= !has_sign && take(&number->rest, MINUSES);
    number->plain[0] = number->negative ? '-' : '+';
    take_unit(number);
    if (bracketed && !take_byte(&number->rest, ')'))
        return false;
    if (!(number->style & BM_STYLE_PERCENT))
        take_currency(number, false);
    skip_blanks(&number->rest);
    number->style |= BM_STYLE_FIGURE | (bracketed ? BM_STYLE_BRACKETED : 0);
    return number->rest.start == number->rest.end;
}

bool bm_scan_figure(const bm_scanner *scanner, bm_text text, char mark, bm_value *value) {
    if (bm_text_size(text) > LONGEST_FIGURE)
        return false;
    figure number = {.rest = text};
    bm_value found;
    if (!take_figure(&number, mark) ||
        bm_scan_number(scanner, number.plain, '.', &found) != number.plain + number.size)
        return false;
    *value = found;
    value->mark = (char)(number.has_mark ? mark : 0);
    value->style = number.style;
    value->currency = number.currency;
    return true;
}
