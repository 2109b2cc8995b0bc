// Text files as people save them.
#pragma once

#include "core/base/api.h"

// Takes the bytes from kw_file_load(), and gives UTF-8 with LF line ends, which the caller frees.
// Only a binary file is refused.
//
// The encoding is the one that a byte-order mark or the zeros between the letters tell, or else
// `declared`, a name for iconv. Without either, what is valid UTF-8 stays, and each other byte is
// guessed to be Windows-1252. A NUL, and what is no character in its encoding, becomes U+FFFD.
// `doubts` receives the words that were guessed or replaced. It and `declared` may be NULL.
char *kw_text_decode_as(char *bytes, gsize length, const char *declared, GString *doubts,
                        GError **error);

// Warns, and is true, if a word of `name` is among the `doubts`.
bool kw_text_warn_of_name(const char *name, const GString *doubts, GPtrArray *warnings);

// Drops a UTF-8 byte-order mark and turns CR and CR LF into LF, in place.
void kw_text_normalise(char *text);

// Whether the start of `text` matches. Its time does not depend on the length of the rest.
bool kw_text_begins_like(const char *text, const char *pattern, GRegexCompileFlags flags);

// The number that four hexadecimal digits spell in an escape, or -1.
int kw_text_escaped_code(const char *digits);
