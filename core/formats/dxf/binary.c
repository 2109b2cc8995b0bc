#include "core/formats/dxf/binary.h"

#include "core/base/fail.h"
#include "core/formats/text/printer.h"

#include <math.h>
#include <string.h>

// With its NUL.
static const char SENTINEL[] = "AutoCAD Binary DXF\r\n\x1a";

enum {
    WIDE_CODE_FOLLOWS = 255 // where codes have one byte, as they do before release 13
};

typedef enum {
    STRING,
    CHUNK, // a byte that counts those after it
    REAL,
    INTEGER
} Kind;

typedef struct {
    int first, last;
    Kind kind;
    int size;
} Codes;

typedef struct {
    const guchar *next, *end;
} Cursor;

static Codes codes_around(int code) {
    static const Codes CODES[] = {
        {10, 59, REAL, 8},        {60, 79, INTEGER, 2},   {90, 99, INTEGER, 4},
        {110, 149, REAL, 8},      {160, 169, INTEGER, 8}, {170, 179, INTEGER, 2},
        {210, 239, REAL, 8},      {270, 289, INTEGER, 2}, {290, 299, INTEGER, 1},
        {310, 319, CHUNK, 1},     {370, 389, INTEGER, 2}, {400, 409, INTEGER, 2},
        {420, 429, INTEGER, 4},   {440, 459, INTEGER, 4}, {460, 469, REAL, 8},
        {1004, 1004, CHUNK, 1},   {1010, 1059, REAL, 8},  {1060, 1070, INTEGER, 2},
        {1071, 1071, INTEGER, 4},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CODES); i++)
        if (code >= CODES[i].first && code <= CODES[i].last)
            return CODES[i];
    return (Codes){code, code, STRING, 0};
}

bool kw_dxf_is_binary(const char *bytes, gsize length) {
    return length >= sizeof SENTINEL && memcmp(bytes, SENTINEL, sizeof SENTINEL) == 0;
}

// Little-endian. False if the file ends.
static bool take(Cursor *cursor, int size, guint64 *bits) {
    if (cursor->end - cursor->next < size)
        return false;
    *bits = 0;
    for (int i = 0; i < size; i++)
        *bits |= (guint64)*cursor->next++ << 8 * i;
    return true;
}

static bool append_string(Cursor *cursor, GString *text) {
    for (; cursor->next < cursor->end && *cursor->next; cursor->next++)
        g_string_append_c(text, *cursor->next < ' ' ? ' ' : (char)*cursor->next);
    g_string_append_c(text, '\n');
    guint64 nul = 0;
    return take(cursor, 1, &nul);
}

static bool append_value(Cursor *cursor, Codes codes, GString *text) {
    if (codes.kind == STRING)
        return append_string(cursor, text);
    guint64 bits = 0;
    if (!take(cursor, codes.size, &bits))
        return false;
    if (codes.kind == CHUNK) {
        if (bits > (guint64)(cursor->end - cursor->next))
            return false;
        cursor->next += bits;
        g_string_append_c(text, '\n');
    } else if (codes.kind == INTEGER) {
        const guint64 sign = (guint64)1 << (8 * MAX(codes.size, 1) - 1);
        g_string_append_printf(text, "%" G_GINT64_FORMAT "\n", (gint64)((bits ^ sign) - sign));
    } else {
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        if (isfinite(value))
            kw_print_number(text, value, '\n');
        else
            g_string_append(text, isnan(value) ? "nan\n" : "inf\n");
    }
    return true;
}

GString *kw_dxf_binary_to_text(const char *bytes, gsize length, GError **error) {
    const guchar *start = (const guchar *)bytes;
    Cursor cursor = {start + sizeof SENTINEL, start + length};
    // The first group is 0, SECTION, or else a comment, whose code needs two bytes.
    const bool narrow = cursor.end - cursor.next > 1 &&
                        (cursor.next[0] == WIDE_CODE_FOLLOWS || g_ascii_isalpha(cursor.next[1]));
    g_autoptr(GString) text = g_string_new(NULL);
    for (bool ended = false; !ended && cursor.next < cursor.end;) {
        const gsize place = cursor.next - start;
        guint64 code = 0;
        const bool coded = take(&cursor, narrow ? 1 : 2, &code) &&
                           (!narrow || code != WIDE_CODE_FOLLOWS || take(&cursor, 2, &code));
        ended = code == 0 && g_str_equal(cursor.next, "EOF");
        kw_print_number(text, (double)code, '\n');
        if (!coded || !append_value(&cursor, codes_around((int)code), text))
            return kw_fail_null(error, KW_ERROR_SYNTAX, "byte %zu: the file ends inside a group",
                                place);
    }
    return g_steal_pointer(&text);
}
