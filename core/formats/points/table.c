#include "core/formats/points/table.h"

#include "core/base/number.h"
#include "core/formats/digits.h"

#include <string.h>

// In order of preference: a comma may be a decimal one wherever another separator works as well.
static const char SEPARATORS[] = ";\t| ,";

enum {
    TRIAL_LINES = 200
};

bool kw_cell_number(const char *cell, double *value) {
    const char *end = kw_digits_read(cell, value);
    if (end && *end == '\0')
        return true;
    // A comma at either end separates.
    if (cell[0] == ',' || g_str_has_suffix(cell, ","))
        return false;
    g_autofree char *plain = g_strdelimit(g_strdup(cell), ",", '.');
    return kw_number_parse_decimal(plain, value);
}

int kw_cells_count_numbers(char *const *cells) {
    int count = 0;
    for (double value = 0; *cells; cells++)
        count += kw_cell_number(*cells, &value);
    return count;
}

// Reads up to and past the next separator outside quotes. The caller frees the result.
static char *next_cell(const char **next, char separator, GString *scratch) {
    GString *cell = g_string_truncate(scratch, 0);
    for (bool quoted = false; **next;) {
        const char c = *(*next)++;
        if (!quoted && (c == separator || (separator == ' ' && c == '\t')))
            break;
        if (c == '"')
            quoted = !quoted;
        else
            g_string_append_c(cell, c);
    }
    return g_strdup(g_strstrip(cell->str));
}

static GStrv split(const char *line, char separator) {
    GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) scratch = g_string_new(NULL);
    guint filled = 0;
    while (*line) {
        g_ptr_array_add(cells, next_cell(&line, separator, scratch));
        if (*(char *)cells->pdata[cells->len - 1])
            filled = cells->len;
        else if (separator == ' ')
            g_ptr_array_set_size(cells, (int)filled);
    }
    g_ptr_array_set_size(cells, (int)filled);
    g_ptr_array_add(cells, NULL);
    return (GStrv)g_ptr_array_free(cells, false);
}

static char find_separator(char *const *lines) {
    char best = ' ';
    int most = 0;
    for (const char *separator = SEPARATORS; *separator; separator++) {
        int score = 0;
        for (int i = 0; lines[i] && i < TRIAL_LINES; i++) {
            g_auto(GStrv) cells = split(lines[i], *separator);
            score += kw_cells_count_numbers(cells) >= 2;
        }
        if (score > most) {
            most = score;
            best = *separator;
        }
    }
    return best;
}

static void clear_row(gpointer row) {
    g_strfreev(((KwRow *)row)->cells);
}

// Word processors and spreadsheets write their own minus signs, spaces and full-width digits. The
// caller frees it.
static char *plain_text(const char *text) {
    GString *plain = g_string_new(NULL);
    for (; *text; text = g_utf8_next_char(text)) {
        const gunichar c = g_utf8_get_char(text);
        if (c < 0x80)
            g_string_append_c(plain, (char)c);
        else if (g_unichar_type(c) == G_UNICODE_SPACE_SEPARATOR)
            g_string_append_c(plain, ' ');
        else if (c >= 0xFF01 && c <= 0xFF5E)
            g_string_append_c(plain, (char)(c - 0xFF01 + '!'));
        else if (g_unichar_type(c) != G_UNICODE_FORMAT)
            g_string_append_unichar(plain, c == 0x2212 ? '-' : c);
    }
    return g_string_free(plain, false);
}

KwTable kw_table_of(const char *text) {
    g_autofree char *plain = plain_text(text);
    g_auto(GStrv) lines = g_strsplit_set(plain, "\n", -1);
    KwTable table = {g_array_new(false, false, sizeof(KwRow)), find_separator(lines)};
    g_array_set_clear_func(table.rows, clear_row);
    for (int i = 0; lines[i]; i++) {
        const KwRow row = {i + 1, split(lines[i], table.separator)};
        // "#N/A" and the like are a spreadsheet's failed cells.
        const char *first = row.cells[0];
        const bool failed = first && first[0] == '#' &&
                            (g_str_equal(first, "#N/A") || g_str_has_suffix(first, "!"));
        if (first && (first[0] != '#' || failed))
            g_array_append_val(table.rows, row);
        else
            g_strfreev(row.cells);
    }
    return table;
}

void kw_table_clear(KwTable *table) {
    g_clear_pointer(&table->rows, g_array_unref);
}
