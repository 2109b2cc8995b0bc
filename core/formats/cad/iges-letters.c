#include "core/formats/cad/iges-letters.h"

#include "core/formats/text/text.h"

#include <string.h>

enum {
    FIRST_CODE = 0x80,
    CODES = 0x7F,
    NO_CODE = 0x7F, // for the letters that are too many
    TAIL = 8,       // the section's letter and the line's number
};

// How the program that set the columns counted.
typedef enum {
    BYTES,
    LETTERS,
    WIDTHS, // two for an East Asian letter, as in its own code pages
} Measure;

static gsize columns_of(const GString *line, Measure measure) {
    if (measure == BYTES)
        return line->len;
    gsize count = 0;
    for (const char *c = line->str; *c; c = g_utf8_next_char(c))
        count += measure == WIDTHS && g_unichar_iswide(g_utf8_get_char(c)) ? 2 : 1;
    return count;
}

static Measure measure_of(const GString *line) {
    for (Measure measure = BYTES; measure <= WIDTHS && g_utf8_validate(line->str, -1, NULL);
         measure++)
        if (columns_of(line, measure) % KW_IGES_COLUMNS == 0)
            return measure;
    return BYTES;
}

static char code_of(const char *bytes, gsize length, GPtrArray *letters) {
    g_autofree char *letter = g_strndup(bytes, length);
    guint index = letters->len;
    if (!g_ptr_array_find_with_equal_func(letters, letter, g_str_equal, &index) && index < CODES)
        g_ptr_array_add(letters, g_steal_pointer(&letter));
    return (char)(index < CODES ? FIRST_CODE + index : NO_CODE);
}

// Where no measure gives the columns, the blanks after the text make up for it.
static void fit_columns(GString *record) {
    const gsize tail = record->str[record->len - TAIL] == 'G' ? TAIL : 2 * TAIL;
    while (record->len < KW_IGES_COLUMNS)
        g_string_insert_c(record, (gssize)(record->len - tail), ' ');
    while (record->len > KW_IGES_COLUMNS && record->str[record->len - tail - 1] == ' ')
        g_string_erase(record, (gssize)(record->len - tail - 1), 1);
}

void kw_iges_code_letters(GString *line, GPtrArray *letters) {
    if (g_str_is_ascii(line->str) || line->len < (gsize)2 * TAIL)
        return;
    // Names are in the directory and the parameters.
    const bool needed = !strchr("SG", line->str[line->len - TAIL]);
    const Measure measure = measure_of(line);
    g_autofree char *given = g_strdup(line->str);
    g_string_truncate(line, 0);
    for (const char *c = given, *next; *c; c = next) {
        next = measure == BYTES ? c + 1 : g_utf8_next_char(c);
        if ((guchar)*c < FIRST_CODE) {
            g_string_append_c(line, *c);
            continue;
        }
        g_string_append_c(line, needed ? code_of(c, next - c, letters) : '?');
        if (measure == WIDTHS && g_unichar_iswide(g_utf8_get_char(c)))
            g_string_append_c(line, needed ? code_of(c, 0, letters) : '?');
    }
    if (line->len % KW_IGES_COLUMNS != 0)
        fit_columns(line);
}

typedef struct {
    const GPtrArray *letters;
    GPtrArray *warnings;
    bool warned;
} Speller;

// Replaces `*name`, which may be NULL.
static void spell(Speller *speller, char **name) {
    if (!*name)
        return;
    GString *bytes = g_string_new(NULL);
    for (const char *c = *name; *c; c = g_utf8_next_char(c)) {
        const gunichar code = g_utf8_get_char(c);
        if (code >= FIRST_CODE && code - FIRST_CODE < speller->letters->len)
            g_string_append(bytes, speller->letters->pdata[code - FIRST_CODE]);
        else // 0x81 is no letter in any encoding that is guessed
            g_string_append_c(bytes, code < NO_CODE ? *c : '\x81');
    }
    const gsize length = bytes->len;
    g_autoptr(GString) doubts = g_string_new(NULL);
    g_autofree char *spelled =
        kw_text_decode_as(g_string_free(bytes, false), length, NULL, doubts, NULL);
    if (!spelled || g_str_equal(spelled, *name))
        return;
    speller->warned = speller->warned || kw_text_warn_of_name(spelled, doubts, speller->warnings);
    g_free(*name);
    *name = g_steal_pointer(&spelled);
}

void kw_iges_spell_names(KwModel *model, const GPtrArray *letters, GPtrArray *warnings) {
    Speller speller = {letters, warnings, false};
    g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);
    for (int i = 0; letters->len > 0 && i < kw_model_count(model); i++) {
        g_autoptr(KwObject) object = kw_object_copy(kw_model_object(model, i));
        spell(&speller, &object->name);
        g_autofree char *layer = g_strdup(object->attributes.layer);
        spell(&speller, &layer);
        object->attributes.layer = g_intern_string(layer);
        kw_model_put(model, object);
        if (object->joins && g_hash_table_add(done, object->joins->body))
            spell(&speller, &object->joins->body->name);
        KwAssembly *assembly = object->attributes.assembly;
        if (!assembly || !g_hash_table_add(done, assembly))
            continue;
        for (int k = 0; k < kw_assembly_count(assembly); k++) {
            spell(&speller, &kw_assembly_at(assembly, k)->name);
            spell(&speller, &kw_assembly_at(assembly, k)->part_name);
        }
    }
}
