// Reads numbers that white space separates, and keeps count of lines for messages.
#pragma once

#include "core/base/api.h"

typedef struct {
    const char *next, *end;
    int line;
} KwScanner;

KwScanner kw_scanner_of(const char *text);
bool kw_scanner_at_end(KwScanner *scanner);

// `what` completes the sentence "expected …" in an error.
bool kw_scanner_real(KwScanner *scanner, const char *what, double *value, GError **error);
bool kw_scanner_integer(KwScanner *scanner, const char *what, int *value, GError **error);

// `count` numbers, refused before memory is taken where the rest of the text is too short for them.
// The caller frees the array.
double *kw_scanner_reals(KwScanner *scanner, const char *what, gint64 count, GError **error);
