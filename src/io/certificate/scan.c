#include "io/certificate/scan.h"

#include <stdio.h>
#include <string.h>

enum {
    WORD_SIZE = 128
};

bool bm_cert_refuse(const bm_certificate *certificate, bm_text found, const char *expected) {
    if (bm_text_size(found) == 0)
        return bm_input_fail(&certificate->input, found.start, "the line ends before %s", expected);
    bm_excerpt excerpt = bm_excerpt_of(found);
    return bm_input_fail(&certificate->input, found.start, "expected %s, found '%s'", expected,
                         excerpt.text);
}

static bool is_used_up(const bm_certificate *certificate, bm_text text, const char *expected) {
    bm_text word;
    return !bm_next_word(&text, &word) || bm_cert_refuse(certificate, word, expected);
}

bool bm_cert_line(bm_certificate *certificate) {
    if (!is_used_up(certificate, certificate->line, "the end of the line"))
        return false;
    while (bm_poll(certificate->input.run, WORD_SIZE) &&
           bm_next_line(&certificate->rest, &certificate->line))
        if (bm_cert_has_word(certificate))
            return true;
    return bm_input_fail(&certificate->input, certificate->rest.end,
                         "the certificate is cut short");
}

bool bm_cert_sees(const bm_certificate *certificate, const char *key) {
    bm_text ahead = certificate->rest;
    bm_text word;
    return bm_next_word(&ahead, &word) && bm_text_is(word, key);
}

bool bm_cert_word(bm_certificate *certificate, bm_text *word) {
    return bm_next_word(&certificate->line, word) || bm_cert_refuse(certificate, *word, "a value");
}

bool bm_cert_key(bm_certificate *certificate, const char *key) {
    bm_text word;
    if (!bm_cert_line(certificate) || !bm_cert_word(certificate, &word))
        return false;
    char expected[WORD_SIZE];
    (void)snprintf(expected, sizeof expected, "'%s'", key);
    return bm_text_is(word, key) || bm_cert_refuse(certificate, word, expected);
}

static bool parse_number(bm_text word, bimatch_number *number) {
    char text[WORD_SIZE];
    size_t size = bm_text_size(word);
    if (size >= sizeof text)
        return false;
    memcpy(text, word.start, size);
    text[size] = '\0';
    return bm_number_parse(text, number);
}

bool bm_cert_number(bm_certificate *certificate, bimatch_number *number) {
    bm_text word;
    return bm_cert_word(certificate, &word) &&
           (parse_number(word, number) || bm_cert_refuse(certificate, word, "a number"));
}

bool bm_cert_within(bm_certificate *certificate, int64_t low, int64_t high, const char *expected,
                    int64_t *value) {
    bm_text word;
    bimatch_number number;
    if (!bm_cert_word(certificate, &word))
        return false;
    if (!parse_number(word, &number) || !number.is_integer || bm_integer_of(number) < low ||
        bm_integer_of(number) > high)
        return bm_cert_refuse(certificate, word, expected);
    *value = (int64_t)number.low;
    return true;
}

bool bm_cert_count(bm_certificate *certificate, int64_t *count) {
    return bm_cert_within(certificate, 0, INT64_MAX, "a whole number from 0", count);
}

bool bm_cert_has_word(const bm_certificate *certificate) {
    bm_text ahead = certificate->line;
    bm_text word;
    return bm_next_word(&ahead, &word);
}

bool bm_cert_fits(bm_certificate *certificate, bool holds, const char *misfit) {
    if (!holds && !certificate->misfit) {
        certificate->misfit = misfit;
        certificate->misfit_place = certificate->line.start;
    }
    return holds;
}

bool bm_cert_amount(bm_certificate *certificate, bool exact, bimatch_number *amount) {
    if (!bm_cert_number(certificate, amount))
        return false;
    if (exact)
        bm_cert_fits(certificate, amount->is_integer,
                     "integer weights need integer duals and prices");
    else
        *amount = bm_real(amount->real);
    return true;
}

bool bm_cert_either(bm_certificate *certificate, const char *key, const char *first,
                    const char *second, bool *is_first) {
    bm_text word;
    if (!bm_cert_key(certificate, key) || !bm_cert_word(certificate, &word))
        return false;
    char expected[WORD_SIZE];
    (void)snprintf(expected, sizeof expected, "%s or %s", first, second);
    *is_first = bm_text_is(word, first);
    return *is_first || bm_text_is(word, second) || bm_cert_refuse(certificate, word, expected);
}

bool bm_cert_end(bm_certificate *certificate) {
    return bm_cert_key(certificate, "end") &&
           is_used_up(certificate, (bm_text){certificate->line.start, certificate->rest.end},
                      "nothing after 'end'");
}
