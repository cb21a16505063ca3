/* The lines and words of a certificate. Each function fails the run, naming the line, when the
 * text is not what it takes. */
#ifndef BM_IO_CERTIFICATE_SCAN_H
#define BM_IO_CERTIFICATE_SCAN_H

#include "io/certificate/certificate.h"

/* Ends the current line, which must be used up, and starts the next that is not blank. */
bool bm_cert_line(bm_certificate *certificate);

/* Whether the next line begins with `key`. Takes nothing and never fails. */
bool bm_cert_sees(const bm_certificate *certificate, const char *key);

/* Starts a line that begins with `key`. */
bool bm_cert_key(bm_certificate *certificate, const char *key);

bool bm_cert_word(bm_certificate *certificate, bm_text *word);
bool bm_cert_number(bm_certificate *certificate, bimatch_number *number);

/* A whole number from 0 to INT64_MAX. */
bool bm_cert_count(bm_certificate *certificate, int64_t *count);

/* A whole number from `low` to `high`, which are at least 0. */
bool bm_cert_within(bm_certificate *certificate, int64_t low, int64_t high, const char *expected,
                    int64_t *value);

/* A price or a dual, in the kind of number that the problem is solved in. */
bool bm_cert_amount(bm_certificate *certificate, bool exact, bimatch_number *amount);

/* Whether the current line has a word left. */
bool bm_cert_has_word(const bm_certificate *certificate);

/* Returns `holds`, and notes the misfit if it is the first. */
bool bm_cert_fits(bm_certificate *certificate, bool holds, const char *misfit);

/* A line of `key` and one of two words. */
bool bm_cert_either(bm_certificate *certificate, const char *key, const char *first,
                    const char *second, bool *is_first);

/* The line "end", with nothing after it. */
bool bm_cert_end(bm_certificate *certificate);

/* Fails because `found` stands where `expected` should. */
bool bm_cert_refuse(const bm_certificate *certificate, bm_text found, const char *expected);

#endif
