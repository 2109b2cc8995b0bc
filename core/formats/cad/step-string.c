#include "core/formats/cad/step-string.h"

#include <string.h>

enum {
    REPLACEMENT = 0xFFFD,
    UPPER_HALF = 0x80,
};

// Some programs do not double an apostrophe, as in 'Bob's part'. No word can follow a string.
static bool is_within_words(const char *apostrophe) {
    const char next = apostrophe[1 + strspn(apostrophe + 1, " ")];
    return g_ascii_isalnum(next) || (guchar)next >= UPPER_HALF || next == '\\';
}

// With single apostrophes, and without line ends, which may fall anywhere.
static char *unquoted(const char **text) {
    GString *string = g_string_new(NULL);
    const char *c = *text + 1;
    for (; *c && (*c != '\'' || c[1] == '\'' || is_within_words(c)); c++) {
        if (*c != '\n')
            g_string_append_c(string, *c);
        c += c[0] == '\'' && c[1] == '\'';
    }
    *text = *c ? c + 1 : c;
    return g_string_free(string, false);
}

static bool read_hex(const char **text, int digits, gunichar *code) {
    *code = 0;
    for (int i = 0; i < digits; i++) {
        if (!g_ascii_isxdigit((*text)[i]))
            return false;
        *code = *code << 4 | (gunichar)g_ascii_xdigit_value((*text)[i]);
    }
    *text += digits;
    return true;
}

static void append_code(GString *string, gunichar code) {
    if (code != 0)
        g_string_append_unichar(string, g_unichar_validate(code) ? code : REPLACEMENT);
}

// What follows \X2\ or \X4\. Gives the text after its \X0\, or NULL.
static const char *append_wide(GString *string, const char *text, int digits) {
    const gsize before = string->len;
    for (gunichar code; read_hex(&text, digits, &code);) {
        const char *after = text;
        gunichar low = 0;
        if (code >> 10 == 0xD800 >> 10 && read_hex(&after, digits, &low) &&
            low >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
            text = after;
        }
        append_code(string, code);
    }
    if (g_str_has_prefix(text, "\\X0\\"))
        return text + strlen("\\X0\\");
    g_string_truncate(string, before);
    return NULL;
}

static void append_upper_half(GString *string, char lower, int part) {
    g_autofree char *encoding = g_strdup_printf("ISO-8859-%d", part);
    const char byte = (char)(lower + UPPER_HALF);
    g_autofree char *letter = g_convert(&byte, 1, "UTF-8", encoding, NULL, NULL, NULL);
    append_code(string, letter ? g_utf8_get_char(letter) : REPLACEMENT);
}

// Gives the text after the escape, or NULL if there is none. `part` is that of ISO 8859 in force.
static const char *append_escape(GString *string, const char *text, int *part) {
    if (text[0] != '\\')
        return NULL;
    if (text[1] == '\\') {
        g_string_append_c(string, '\\');
        return text + 2;
    }
    if (g_str_has_prefix(text, "\\X2\\") || g_str_has_prefix(text, "\\X4\\"))
        return append_wide(string, text + 4, 2 * g_ascii_digit_value(text[2]));
    if (text[1] == 'P' && text[2] >= 'A' && text[2] <= 'I' && text[3] == '\\') {
        *part = text[2] - 'A' + 1;
        return text + 4;
    }
    if (g_str_has_prefix(text, "\\S\\") && g_ascii_isprint(text[3])) {
        append_upper_half(string, text[3], *part);
        return text + 4;
    }
    if (!g_str_has_prefix(text, "\\X\\"))
        return NULL;
    text += 3;
    gunichar code = 0;
    if (!read_hex(&text, 2, &code))
        return NULL;
    append_code(string, code);
    return text;
}

char *kw_step_string(const char **text) {
    g_autofree char *escaped = unquoted(text);
    GString *string = g_string_new(NULL);
    int part = 1;
    for (const char *c = escaped; *c;) {
        const char *after = append_escape(string, c, &part);
        if (!after)
            g_string_append_c(string, *c);
        c = after ? after : c + 1;
    }
    return g_string_free(string, false);
}
