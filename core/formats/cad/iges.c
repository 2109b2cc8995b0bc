// IGES, through the converter, which needs its records in exactly 80 columns of one byte each.
#include "core/base/fail.h"
#include "core/formats/cad/converter.h"
#include "core/formats/cad/iges-letters.h"
#include "core/formats/cad/order.h"
#include "core/formats/text/scanner.h"
#include "core/formats/text/text.h"

enum {
    COLUMNS = KW_IGES_COLUMNS,
    SECTION = 72,    // the place of its letter, from 0
    PARAMETERS = 64, // the columns that a P record has for them
    GEOMETRY = 1,    // the hundreds of its entity types
};

static bool recognises(const char *text) {
    return kw_text_begins_like(
        text, "\\x{feff}?(.{0,72}\\s|.{72})?S[ 0]{6}1([ \\t]*[\\r\\n]|.{72}[SG][ 0]{6}[12])", 0);
}

static bool recognises_bytes(const char *bytes, gsize length G_GNUC_UNUSED) {
    return recognises(bytes);
}

// Undoes what editors do: tabs for spaces, and spaces at the end.
static GString *in_columns(const KwScanner *line) {
    GString *record = g_string_new(NULL);
    for (const char *c = line->next; c < line->end; c++) {
        if (*c == '\t')
            g_string_append_printf(record, "%*s", (int)(8 - record->len % 8), "");
        else
            g_string_append_c(record, *c);
    }
    g_string_truncate(record, strlen(g_strchomp(record->str)));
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
    return true;
}

// How far the parameters of an entity have been read.
typedef struct {
    char comma, semicolon; // or what the file has in their place
    gint64 entity;
    gint64 type;
    gint64 count;   // the number being read, or -1 after what is none
    gint64 letters; // still to come in a string
    bool ended;
    bool garbled; // it has had what is neither a number nor a string
} Parameters;

static void read_delimiters(Parameters *parameters, const char *global) {
    global += strspn(global, " ");
    const bool own = g_str_has_prefix(global, "1H");
    parameters->comma = (char)(own ? global[2] : ',');
    global += own ? 4 : 1;
    global += strspn(global, " ");
    parameters->semicolon = (char)(g_str_has_prefix(global, "1H") ? global[2] : ';');
}

// What follows the end of an entity's parameters is a comment, and is blanked.
static void scan_parameters(Parameters *parameters, char *record) {
    for (char *c = record; c < record + PARAMETERS; c++) {
        if (parameters->ended)
            *c = ' ';
        else if (parameters->letters > 0)
            parameters->letters--;
        else if (*c == parameters->semicolon)
            parameters->ended = true;
        else if (*c == parameters->comma) {
            parameters->type = parameters->type ? parameters->type : parameters->count;
            parameters->count = 0;
        } else if (g_ascii_isdigit(*c) && parameters->count >= 0 && parameters->count < G_MAXINT)
            parameters->count = 10 * parameters->count + g_ascii_digit_value(*c);
        else if (*c != ' ') {
            parameters->letters = *c == 'H' ? parameters->count : 0;
            parameters->garbled |= !strchr("0123456789+-.EeDdH", *c);
            parameters->count = -1;
        }
    }
}

// Empties a record that is all comment, which Open CASCADE would read as parameters.
static bool check_parameters(Parameters *parameters, GString *record, int line, GError **error) {
    int pointer = SECTION;
    while (pointer > PARAMETERS + 1 && g_ascii_isdigit(record->str[pointer - 1]))
        pointer--;
    const gint64 entity = g_ascii_strtoll(record->str + pointer, NULL, 10);
    if (entity != 0 && entity != parameters->entity)
        *parameters = (Parameters){parameters->comma, parameters->semicolon, .entity = entity};
    if (parameters->ended) {
        g_string_truncate(record, 0);
        return true;
    }
    pull_back(record->str);
    scan_parameters(parameters, record->str);
    return strspn(record->str + PARAMETERS, " 0123456789") == SECTION - PARAMETERS ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d: the parameters run past column 64", line);
}

// The records as the converter needs them.
typedef struct {
    GString *text;
    GString *start; // the free text of the first section, without line ends
    Parameters parameters;
    int parameter_count;
    int garbled_line; // the first, or 0
    bool complete;
} Records;

static bool add_record(Records *records, GString *record, int line, GError **error) {
    Parameters *parameters = &records->parameters;
    // People edit comments without minding their columns.
    if (parameters->ended && record->len != COLUMNS &&
        g_regex_match_simple("^(?! *[0-9]+ *[^ \\w]).*P[ 0-9]{7}$", record->str, G_REGEX_RAW, 0))
        return true;
    if (!check_record(record, line, error))
        return false;
    const char section = record->str[SECTION];
    records->complete = section == 'T';
    if (section == 'S')
        g_string_append_len(records->start, record->str, SECTION);
    if (section == 'G' && !parameters->comma)
        read_delimiters(parameters, record->str);
    if (section != 'P') {
        g_string_append_printf(records->text, "%s\n", record->str);
        return true;
    }
    if (!check_parameters(parameters, record, line, error))
        return false;
    if (parameters->garbled && parameters->type / 100 == GEOMETRY && !records->garbled_line)
        records->garbled_line = line;
    if (record->len > 0)
        g_string_append_printf(records->text, "%.*sP%7d\n", SECTION, record->str,
                               ++records->parameter_count);
    return true;
}

static bool add_records(Records *records, const char *text, GPtrArray *letters, GError **error) {
    KwScanner file = kw_scanner_of(text);
    for (KwScanner line; !records->complete && kw_scanner_line(&file, &line);) {
        g_autoptr(GString) record = in_columns(&line);
        kw_iges_code_letters(record, letters);
        // Files from record-based systems have no line ends.
        const gsize step = record->len % COLUMNS == 0 ? COLUMNS : record->len;
        for (gsize at = 0; at < record->len && !records->complete; at += step) {
            g_autoptr(GString) one = g_string_new_len(record->str + at, (gssize)step);
            if (!add_record(records, one, line.line, error))
                return false;
        }
    }
    return records->complete ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d: the file ends before its T record",
                   file.line - 1);
}

static KwModel *read_iges(const char *text, const KwIo *io, GError **error) {
    g_autoptr(GPtrArray) letters = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) canonical = g_string_new(NULL);
    g_autoptr(GString) start = g_string_new(NULL);
    Records records = {.text = canonical, .start = start};
    if (!add_records(&records, text, letters, error))
        return NULL;
    // Open CASCADE reads zeros there, and says nothing.
    if (records.garbled_line)
        kw_warn(io->warnings, "The file is damaged at line %d: a shape has a garbled number.",
                records.garbled_line);
    KwModel *model = kw_converter_read("iges", canonical->str, io, error);
    if (model)
        kw_iges_spell_names(model, letters, io->warnings);
    return kw_cad_order_restored(model, start->str);
}

static KwModel *read_bytes(const char *bytes, gsize length, const KwIo *io, GError **error) {
    g_autofree char *text = g_memdup2(bytes, length + 1);
    for (gsize i = 0; i < length; i++)
        if (text[i] == '\0' || text[i] == '\x1a')
            text[i] = ' ';
    kw_text_normalise(text);
    return read_iges(text, io, error);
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
    .recognises_bytes = recognises_bytes,
    .read_bytes = read_bytes,
    .write = write_iges,
};
