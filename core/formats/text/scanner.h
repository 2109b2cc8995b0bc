// Reads numbers that white space separates, and keeps count of lines for messages.
#pragma once

#include "core/base/api.h"

typedef struct {
    const char *next, *end;
    int line;
    const char *whole; // what it runs over, for messages: "file" or "line"
    bool fractions;    // whether "1/3" is a number
} KwScanner;

KwScanner kw_scanner_of(const char *text);
bool kw_scanner_at_end(KwScanner *scanner);

// Moves on to the next line, and gives a scanner of the one that it leaves. False at the end.
bool kw_scanner_line(KwScanner *scanner, KwScanner *line);

// The next word, or all that is left without the space around it. The caller frees it.
char *kw_scanner_word(KwScanner *scanner);
char *kw_scanner_rest(KwScanner *scanner);

// `what` completes the sentence "expected …" in an error.
bool kw_scanner_real(KwScanner *scanner, const char *what, double *value, GError **error);
bool kw_scanner_integer(KwScanner *scanner, const char *what, int *value, GError **error);
bool kw_scanner_fill(KwScanner *scanner, const char *what, double *values, gint64 count,
                     GError **error);

// All numbers that are left. The caller frees the array.
double *kw_scanner_list(KwScanner *scanner, const char *what, int *count, GError **error);

// `count` numbers, refused before memory is taken where the rest of the text is too short for them.
// The caller frees the array.
double *kw_scanner_reals(KwScanner *scanner, const char *what, gint64 count, GError **error);

// `text` with spaces from each # to the end of its line. The caller frees it.
char *kw_without_comments(const char *text);
