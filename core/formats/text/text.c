#include "core/formats/text/text.h"

#include "core/base/fail.h"
#include "core/formats/format.h"

#include <errno.h>
#include <string.h>

#define REPLACEMENT "\xef\xbf\xbd"
#define UTF8_MARK "\xef\xbb\xbf"

enum {
    HEAD_BYTES = 8192, // room for the comments before the first words of a file
    // Text has at most so many runs of control bytes, and one more for every so many bytes.
    // Compressed data has one in ten.
    STRAY_CONTROLS = 8,
    BYTES_PER_CONTROL = 64,
};

typedef struct {
    const char *name, *mark;
    gsize unit, low_byte;
} Wide;

static const Wide WIDE[] = {{"UTF-32LE", "\xff\xfe\0\0", 4, 0},
                            {"UTF-32BE", "\0\0\xfe\xff", 4, 3},
                            {"UTF-16LE", "\xff\xfe", 2, 0},
                            {"UTF-16BE", "\xfe\xff", 2, 1}};

static bool is_mostly_ascii(const Wide *wide, const char *bytes, gsize length) {
    const gsize count = MIN(length, HEAD_BYTES) / wide->unit;
    gsize plain = 0;
    for (gsize i = 0; i < count; i++) {
        bool fits = true;
        for (gsize k = 0; fits && k < wide->unit; k++)
            fits = (bytes[i * wide->unit + k] != 0) == (k == wide->low_byte);
        plain += fits;
    }
    return 2 * plain > count;
}

static const Wide *wide_encoding(const char *bytes, gsize length) {
    for (gsize i = 0; i < G_N_ELEMENTS(WIDE); i++)
        if ((length >= WIDE[i].unit && memcmp(bytes, WIDE[i].mark, WIDE[i].unit) == 0) ||
            is_mostly_ascii(&WIDE[i], bytes, length))
            return &WIDE[i];
    return NULL;
}

static bool is_named(const char *encoding, const char *pattern) {
    return g_regex_match_simple(pattern, encoding, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static bool converts(const char *bytes, gsize length, const char *encoding, const char *expected) {
    g_autofree char *text = g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, NULL, NULL);
    return text && (!expected || g_str_equal(text, expected));
}

// What `declared` means in practice, or NULL where the bytes belie it. Programs declare UTF-16 or a
// Western code page by habit and write UTF-8, and Windows extends the East Asian standards.
static const char *believed(const char *declared, const char *bytes, gsize length) {
    static const char ASCII[] = "<a +0\\>\n";
    if (!declared || !*declared || strncmp(bytes, UTF8_MARK, strlen(UTF8_MARK)) == 0 ||
        is_named(declared, "^(utf-?8|(us-)?ascii)$"))
        return NULL;
    const bool western = is_named(declared, "1252$|8859.1$|^latin.?1$");
    const char *encoding = western                                    ? "CP1252"
                           : is_named(declared, "^s(hift)?.?jis$")    ? "CP932"
                           : is_named(declared, "^gb.?2312$")         ? "GB18030"
                           : is_named(declared, "^(euc.?kr|ks_c_56)") ? "CP949"
                                                                      : declared;
    if (!converts(ASCII, strlen(ASCII), encoding, ASCII))
        return NULL;
    const bool unicode = g_utf8_validate_len(bytes, length, NULL) &&
                         (western || !converts(bytes, length, encoding, NULL));
    return unicode ? NULL : encoding;
}

// Text in the making, with the places in it that are in doubt, in order.
typedef struct {
    GString *text;
    GArray *places;
} Decoded;

static void append_doubtful(Decoded *decoded, const char *character) {
    g_array_append_val(decoded->places, decoded->text->len);
    g_string_append(decoded->text, character);
}

// A NUL at the end of a line is that of a C string, and stands for nothing.
static bool ends_string(const char *byte, const char *end) {
    return *byte == '\0' && byte + 1 < end && (byte[1] == '\n' || byte[1] == '\r');
}

static void append_valid(Decoded *decoded, const char *text, gsize length) {
    const char *end = text + length;
    for (const char *nul; (nul = memchr(text, '\0', end - text)); text = nul + 1) {
        g_string_append_len(decoded->text, text, nul - text);
        if (!ends_string(nul, end))
            append_doubtful(decoded, REPLACEMENT);
    }
    g_string_append_len(decoded->text, text, end - text);
}

// `unit` bytes are passed over where there is no character.
static bool convert(Decoded *decoded, char *bytes, gsize length, const char *encoding, gsize unit) {
    GIConv converter = g_iconv_open("UTF-8", encoding);
    if ((gintptr)converter == -1)
        return false;
    for (bool flushed = false; !flushed;) {
        char buffer[HEAD_BYTES];
        char *out = buffer;
        gsize room = sizeof buffer;
        flushed = length == 0;
        const bool stuck =
            g_iconv(converter, flushed ? NULL : &bytes, &length, &out, &room) == (gsize)-1 &&
            errno != E2BIG;
        append_valid(decoded, buffer, out - buffer);
        if (stuck) {
            append_doubtful(decoded, REPLACEMENT);
            bytes += MIN(unit, length);
            length -= MIN(unit, length);
        }
    }
    g_iconv_close(converter);
    return true;
}

static void guess(Decoded *decoded, const char *bytes, gsize length) {
    char *western[G_MAXUINT8 + 1] = {NULL};
    const char *end = bytes + length;
    for (const char *bad; !g_utf8_validate_len(bytes, end - bytes, &bad); bytes = bad + 1) {
        g_string_append_len(decoded->text, bytes, bad - bytes);
        char **letter = &western[(guchar)*bad];
        if (*bad && !*letter)
            *letter = g_convert(bad, 1, "UTF-8", "CP1252", NULL, NULL, NULL);
        if (!ends_string(bad, end))
            append_doubtful(decoded, *letter ? *letter : REPLACEMENT);
    }
    g_string_append_len(decoded->text, bytes, end - bytes);
    for (gsize i = 0; i < G_N_ELEMENTS(western); i++)
        g_free(western[i]);
}

static bool is_control(char byte) {
    return (guchar)byte < ' ' && !g_ascii_isspace(byte) && byte != '\x1b';
}

static bool is_binary(const char *bytes, gsize length) {
    gsize runs = 0;
    for (gsize i = 0; i < length; i++)
        runs += is_control(bytes[i]) && (i == 0 || !is_control(bytes[i - 1]));
    return runs > STRAY_CONTROLS + length / BYTES_PER_CONTROL;
}

static char *refuse_binary(GError **error) {
    return kw_fail_null(error, KW_ERROR_SYNTAX,
                        "this is not a text file, nor a binary one of a kind that is read");
}

static bool is_in_word(char byte) {
    return (guchar)byte > G_MAXINT8 || g_ascii_isalnum(byte);
}

static void list_doubts(const Decoded *decoded, GString *doubts) {
    const char *text = decoded->text->str;
    gsize end = 0;
    for (guint i = 0; doubts && i < decoded->places->len; i++) {
        gsize start = g_array_index(decoded->places, gsize, i);
        if (start < end)
            continue;
        for (end = start; is_in_word(text[end]);)
            end++;
        while (start > 0 && is_in_word(text[start - 1]))
            start--;
        g_string_append_len(doubts, text + start, (gssize)(end - start));
        g_string_append_c(doubts, ' ');
    }
}

void kw_text_normalise(char *text) {
    const char *in = text + (strncmp(text, UTF8_MARK, 3) == 0 ? 3 : 0);
    if (in == text && !strchr(text, '\r'))
        return;
    for (; *in; in++)
        if (*in != '\r' || in[1] != '\n')
            *text++ = (char)(*in == '\r' ? '\n' : *in);
    *text = '\0';
}

// Without padding, and the end-of-file mark of DOS.
static gsize unpadded(const char *bytes, gsize length, const Wide *wide) {
    const gsize unit = wide ? wide->unit : 1;
    for (; length >= unit && length % unit == 0; length -= unit)
        for (gsize k = 0; k < unit; k++) {
            const char byte = bytes[length - unit + k];
            if (byte != '\0' && (byte != '\x1a' || (wide && k != wide->low_byte)))
                return length;
        }
    return length;
}

char *kw_text_decode_as(char *bytes, gsize length, const char *declared, GString *doubts,
                        GError **error) {
    g_autofree char *text = bytes;
    const Wide *wide = wide_encoding(bytes, length);
    length = unpadded(bytes, length, wide);
    bytes[length] = '\0';
    const char *encoding = wide ? wide->name : believed(declared, bytes, length);
    if (encoding || !g_utf8_validate_len(bytes, length, NULL)) {
        if (!wide && is_binary(bytes, length))
            return refuse_binary(error);
        g_autoptr(GArray) places = g_array_new(false, false, sizeof(gsize));
        Decoded decoded = {g_string_sized_new(length), places};
        if (!encoding || !convert(&decoded, bytes, length, encoding, wide ? wide->unit : 1))
            guess(&decoded, bytes, length);
        list_doubts(&decoded, doubts);
        g_free(bytes);
        text = g_string_free(decoded.text, false);
        if (wide && is_binary(text, strlen(text)))
            return refuse_binary(error);
    }
    kw_text_normalise(text);
    return g_steal_pointer(&text);
}

bool kw_text_warn_of_name(const char *name, const GString *doubts, GPtrArray *warnings) {
    for (const char *start = name; doubts->len > 0 && *start;) {
        gsize length = 0;
        while (is_in_word(start[length]))
            length++;
        g_autofree char *word = g_strndup(start, length);
        if (!g_str_is_ascii(word) && strstr(doubts->str, word)) {
            kw_warn(warnings,
                    "Names such as “%s” may have wrong letters: their encoding had to be guessed.",
                    name);
            return true;
        }
        start += MAX(length, 1);
    }
    return false;
}

bool kw_text_begins_like(const char *text, const char *pattern, GRegexCompileFlags flags) {
    g_autofree char *head = g_utf8_make_valid(text, (gssize)strnlen(text, HEAD_BYTES));
    return g_regex_match_simple(pattern, head, flags | G_REGEX_ANCHORED, 0);
}

int kw_text_escaped_code(const char *digits) {
    int code = 0;
    for (int i = 0; i < 4 && code >= 0; i++)
        code = g_ascii_isxdigit(digits[i]) ? 16 * code + g_ascii_xdigit_value(digits[i]) : -1;
    return code;
}
