#include "core/formats/text.h"

#include "core/base/fail.h"
#include "core/formats/format.h"

#include <string.h>

// Room for the comments before the first words of a file.
enum {
    HEAD_BYTES = 8192
};

// Without a mark, the zeros in a first character from ASCII tell.
static const char *wide_encoding(const char *bytes, gsize length) {
    static const struct {
        const char *name, *mark;
        gsize unit, low_byte;
    } ENCODINGS[] = {{"UTF-32LE", "\xff\xfe\0\0", 4, 0},
                     {"UTF-32BE", "\0\0\xfe\xff", 4, 3},
                     {"UTF-16LE", "\xff\xfe", 2, 0},
                     {"UTF-16BE", "\xfe\xff", 2, 1}};
    for (gsize i = 0; i < G_N_ELEMENTS(ENCODINGS); i++) {
        const gsize unit = ENCODINGS[i].unit;
        bool plain = length >= unit;
        for (gsize k = 0; plain && k < unit; k++)
            plain = (bytes[k] != 0) == (k == ENCODINGS[i].low_byte);
        if (plain || (length >= unit && memcmp(bytes, ENCODINGS[i].mark, unit) == 0))
            return ENCODINGS[i].name;
    }
    return NULL;
}

// Drops the byte-order mark and turns CR and CR LF into LF.
static void normalise(char *text) {
    const char *in = g_str_has_prefix(text, "\xef\xbb\xbf") ? text + 3 : text;
    if (in == text && !strchr(text, '\r'))
        return;
    for (; *in; in++)
        if (*in != '\r' || in[1] != '\n')
            *text++ = (char)(*in == '\r' ? '\n' : *in);
    *text = '\0';
}

char *kw_text_decode(char *bytes, gsize length, GPtrArray *warnings, GError **error) {
    g_autofree char *text = bytes;
    const char *encoding = wide_encoding(bytes, length);
    if (!encoding) {
        // Padding, and the end-of-file mark of DOS.
        while (length > 0 && (bytes[length - 1] == '\0' || bytes[length - 1] == '\x1a'))
            bytes[--length] = '\0';
        if (strlen(bytes) == length && !g_utf8_validate_len(bytes, length, NULL)) {
            encoding = "WINDOWS-1252";
            kw_warn(warnings, "The file is not UTF-8, and was read as Windows-1252.");
        }
    }
    if (encoding) {
        text = g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, &length, NULL);
        g_free(bytes);
    }
    if (!text || strlen(text) != length)
        return kw_fail_null(error, KW_ERROR_SYNTAX, "this is not a text file in a known encoding");
    normalise(text);
    return g_steal_pointer(&text);
}

bool kw_text_begins_like(const char *text, const char *pattern, GRegexCompileFlags flags) {
    g_autofree char *head = g_utf8_make_valid(text, (gssize)strnlen(text, HEAD_BYTES));
    return g_regex_match_simple(pattern, head, flags | G_REGEX_ANCHORED, 0);
}
