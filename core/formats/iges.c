// IGES, through the converter, which needs its records in exactly 80 columns of one byte each.
#include "core/base/fail.h"
#include "core/formats/converter.h"
#include "core/formats/scanner.h"
#include "core/formats/text.h"

enum {
    COLUMNS = 80,
    SECTION = 72,    // the place of its letter, from 0
    PARAMETERS = 64, // the columns that a P record has for them
};

static bool recognises(const char *text) {
    return kw_text_begins_like(text, "(.{0,72}\\s)?S[ 0]{6}1[ \\t]*\\n", 0);
}

// Undoes what editors do: tabs for spaces, spaces at the end, and letters widened to UTF-8.
static GString *in_columns(const KwScanner *line) {
    GString *record = g_string_new(NULL);
    for (const char *c = line->next; c < line->end; c++) {
        if (*c == '\t')
            g_string_append_printf(record, "%*s", (int)(8 - record->len % 8), "");
        else
            g_string_append_c(record, *c);
    }
    g_string_truncate(record, strlen(g_strchomp(record->str)));
    if (record->len > COLUMNS && g_utf8_strlen(record->str, -1) == COLUMNS) {
        g_autofree char *narrow = g_convert_with_fallback(record->str, -1, "WINDOWS-1252", "UTF-8",
                                                          "?", NULL, NULL, NULL);
        if (narrow)
            g_string_assign(record, narrow);
    }
    return record;
}

// Some programs let numbers run on into the column of the pointer, where their comma would be
// lost. Blanks between the numbers make room for it.
static void pull_back(char *record) {
    int end = PARAMETERS;
    for (int i = PARAMETERS; i < SECTION; i++)
        if (record[i] == ',' || record[i] == ';')
            end = i + 1;
    if (end == PARAMETERS || memchr(record, 'H', end))
        return;
    int kept = 0;
    for (int i = 0; i < end; i++)
        if (record[i] != ' ')
            record[kept++] = record[i];
    memset(record + kept, ' ', end - kept);
}

static bool check_record(GString *record, int line, GError **error) {
    // The start section is free text, which people edit without minding its columns.
    if (record->len != COLUMNS &&
        g_regex_match_simple("S[ 0-9]{7}$", record->str, G_REGEX_RAW, 0)) {
        g_autofree char *tail = g_strdup(record->str + record->len - (COLUMNS - SECTION));
        g_string_printf(record, "%*s", COLUMNS, tail);
    }
    if (record->len != COLUMNS || !strchr("SGDPT", record->str[SECTION]))
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "line %d: an IGES record has 80 columns, with S, G, D, P or T in column 73; "
                       "this has %zu",
                       line, record->len);
    if (record->str[SECTION] != 'P')
        return true;
    pull_back(record->str);
    return strspn(record->str + PARAMETERS, " 0123456789") == SECTION - PARAMETERS ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d: the parameters run past column 64", line);
}

static KwModel *read_iges(const char *text, const KwIo *io, GError **error) {
    g_autoptr(GString) records = g_string_new(NULL);
    KwScanner file = kw_scanner_of(text);
    for (KwScanner line; kw_scanner_line(&file, &line);) {
        g_autoptr(GString) record = in_columns(&line);
        if (record->len == 0)
            continue;
        // Files from record-based systems have no line ends.
        const gsize step = record->len % COLUMNS == 0 ? COLUMNS : record->len;
        for (gsize at = 0; at < record->len; at += step) {
            g_autoptr(GString) one = g_string_new_len(record->str + at, (gssize)step);
            if (!check_record(one, line.line, error))
                return NULL;
            g_string_append_printf(records, "%s\n", one->str);
            if (one->str[SECTION] == 'T')
                return kw_converter_read("iges", records->str, io, error);
        }
    }
    return kw_fail_null(error, KW_ERROR_SYNTAX, "line %d: the file ends before its T record",
                        file.line - 1);
}

static bool write_iges(const KwModel *model, GString *text, const KwIo *io, GError **error) {
    return kw_converter_write("iges", model, text, io, error);
}

const KwFormat KW_FORMAT_IGES = {
    .name = "IGES",
    .extension = "iges",
    .other_extension = "igs",
    .holds = KW_CONVERTER_HOLDS,
    .recognises = recognises,
    .read = read_iges,
    .write = write_iges,
};
