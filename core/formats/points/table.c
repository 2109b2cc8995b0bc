#include "core/formats/points/table.h"

#include "core/formats/points/cell.h"

#include <string.h>

// In order of preference: a comma may be a decimal one wherever another separator works as well.
static const char SEPARATORS[] = ";\t| ,";

enum {
    TRIAL_LINES = 500
};

// Whether a quote after `cell` is a mark for inches: 2", or "2""" as spreadsheets quote that.
// `start` is the cell as it is written, and `rest` follows the quote.
static bool marks_inches(const GString *cell, const char *start, const char *rest, bool quoted) {
    start += strspn(start, " \t");
    const bool placed = quoted ? start[1] != '"' && g_str_has_prefix(rest, "\"\"") : *start != '"';
    return placed && cell->len > 0 && g_ascii_isdigit(cell->str[cell->len - 1]);
}

// Reads up to and past the next separator outside quotes. The caller frees the result.
static char *next_cell(const char **next, char separator, GString *scratch) {
    GString *cell = g_string_truncate(scratch, 0);
    const char *start = *next;
    for (bool quoted = false; **next;) {
        const char c = *(*next)++;
        if (!quoted && (c == separator || (separator == ' ' && c == '\t')))
            break;
        const bool quote = c == '"';
        if (!quote || marks_inches(cell, start, *next, quoted)) {
            g_string_append_c(cell, c);
            *next += quote && quoted;
        } else {
            quoted = !quoted;
        }
    }
    return g_strdup(g_strstrip(cell->str));
}

static bool is_comment_mark(const char *text, char separator) {
    if (*text == ';')
        return separator != ';';
    return *text == '#' || *text == '%' || *text == '!' || g_str_has_prefix(text, "//");
}

// Cuts `cell` where a remark begins, if that leaves a number or, between spaces, nothing. `rest`
// is the line after the cell.
static bool cut_remark(char *cell, const char *rest, char separator) {
    char *mark = cell + strcspn(cell, "#%!/;");
    if (!is_comment_mark(mark, separator) || kw_cell_is_failed(cell))
        return false;
    // "3%" is no plain number, and a number after a semicolon may be a further cell.
    const char *after = mark[1] ? mark + 1 : rest;
    after += strspn(after, " \t");
    if ((*mark == '%' && mark > cell && mark[-1] != ' ') ||
        (*mark == ';' && *after && strchr("0123456789+-.", *after)))
        return false;
    g_autofree char *before = g_strchomp(g_strndup(cell, mark - cell));
    if (*before ? !kw_cell_is_number(before) : separator != ' ')
        return false;
    cell[strlen(before)] = '\0';
    return true;
}

static void split(KwRow *row, char separator) {
    GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) scratch = g_string_new(NULL);
    row->width = row->filled = row->numbers = 0;
    // In "1 % 2 % 3 %", no mark begins a remark.
    bool marked = false, ended = false;
    const bool fixed = separator == ' ' && !row->text[strspn(row->text, "0123456789+-.eEdD ")];
    for (const char *next = row->text; *next && !ended;) {
        if (separator == ' ')
            next += strspn(next, " \t");
        const size_t touching = fixed ? kw_cell_touching(next) : 0;
        char *cell = touching ? g_strndup(next, touching) : next_cell(&next, separator, scratch);
        next += touching;
        const bool opens = is_comment_mark(cell, separator);
        ended = !marked && row->numbers >= (opens ? 2 : 1) && cut_remark(cell, next, separator);
        marked |= opens;
        g_ptr_array_add(cells, cell);
        row->numbers += kw_cell_is_number(cell);
        row->filled += *cell != '\0';
        if (*cell)
            row->width = (int)cells->len;
        else if (separator == ' ')
            g_ptr_array_set_size(cells, row->width);
    }
    g_ptr_array_set_size(cells, row->width);
    g_ptr_array_add(cells, NULL);
    row->cells = (GStrv)g_ptr_array_free(cells, false);
}

// Tabs and spaces are often mixed. A space inside a cell between tabs separates where the line then
// begins with all its numbers, unless it may mark thousands.
static void split_at_white_space(KwRow *row, char separator) {
    if (separator == ' ' && !strchr(row->text, '\t')) {
        split(row, ' ');
        return;
    }
    split(row, '\t');
    bool spaces = separator == ' ';
    for (int i = 0; i < row->width; i++) {
        if (strchr(row->cells[i], ' ') && kw_cell_is_grouped(row->cells[i]) && row->filled > 1)
            return;
        spaces |= strchr(row->cells[i], ' ') != NULL;
    }
    if (!spaces)
        return;
    KwRow other = *row;
    split(&other, ' ');
    bool better = other.numbers > MAX(row->numbers, 1);
    for (int i = 0; better && i < other.numbers; i++)
        better = kw_cell_is_number(other.cells[i]);
    better |= separator == ' ';
    g_strfreev(better ? row->cells : other.cells);
    if (better)
        *row = other;
}

static KwRow row_of(const char *line, char separator) {
    KwRow row = {.text = line};
    const char *start = line + strspn(line, " \t\"");
    if (is_comment_mark(start, separator)) {
        g_autofree char *first = g_strndup(start, strcspn(start, ";\t| ,\""));
        row.comment = !kw_cell_is_failed(first);
    }
    if (row.comment)
        row.text = start + strspn(start, separator == ';' ? "#%!/" : "#%!/;");
    if (separator == ' ' || separator == '\t')
        split_at_white_space(&row, separator);
    else
        split(&row, separator);
    return row;
}

// Prose has numbers too, so lines that are mostly numbers weigh more, and a separator has to do
// clearly better than those that are preferred to it.
static char find_separator(char *const *lines) {
    char best = ' ';
    int most = 0;
    for (const char *separator = SEPARATORS; *separator; separator++) {
        int score = 0;
        for (int i = 0, tried = 0; lines[i] && tried < TRIAL_LINES; i++) {
            if (!strpbrk(lines[i], "0123456789") || is_comment_mark(lines[i], ';'))
                continue;
            KwRow row = row_of(lines[i], *separator);
            if (!row.comment && row.numbers >= 2 && (*separator != '\t' || strchr(lines[i], '\t')))
                score += 2 * row.numbers > row.filled ? 4 : 1;
            g_strfreev(row.cells);
            tried++;
        }
        if (2 * score > 3 * most) {
            most = score;
            best = *separator;
        }
    }
    return best;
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

// Scripts and Grasshopper write a point as "(1, 2)", "[1, 2]," or "{1, 2, 3}".
static char *unwrap(char *line) {
    char *open = line + strspn(line, " \t");
    if (!*open || !strchr("([{", *open))
        return line;
    char *close = open + 1 + strspn(open + 1, "0123456789+-.eE,; \t");
    if (!*close || !strchr(")]}", *close) || close[1 + strspn(close + 1, ", \t")])
        return line;
    *close = '\0';
    return open + 1;
}

// Ends each line of `text` where it stands. The caller frees the list.
static char **cut_lines(char *text) {
    GPtrArray *lines = g_ptr_array_new();
    while (text) {
        char *end = text + strcspn(text, "\n");
        char *next = *end ? end + 1 : NULL;
        *end = '\0';
        g_ptr_array_add(lines, unwrap(text));
        text = next;
    }
    g_ptr_array_add(lines, NULL);
    return (char **)g_ptr_array_free(lines, false);
}

KwTable kw_table_of(const char *text) {
    char *plain = plain_text(text);
    g_autofree char **lines = cut_lines(plain);
    const char separator = find_separator(lines);
    GArray *rows = g_array_new(true, false, sizeof(KwRow));
    int blank_lines = 0;
    bool empty_row = false;
    for (int i = 0; lines[i]; i++) {
        KwRow row = row_of(lines[i], separator);
        if (row.filled > 0 || row.comment) {
            row.line = i + 1;
            row.blank_lines = blank_lines;
            row.after_empty_row = empty_row;
            g_array_append_val(rows, row);
            blank_lines = 0;
            empty_row = false;
        } else {
            const bool cells = separator != ' ' && strchr(lines[i], separator);
            empty_row |= cells;
            blank_lines += !cells;
            g_strfreev(row.cells);
        }
    }
    const guint count = rows->len;
    KwRow *first = (KwRow *)g_array_free(rows, false);
    return (KwTable){plain, first, first + count, separator};
}

void kw_table_clear(KwTable *table) {
    for (KwRow *row = table->rows; row < table->end; row++)
        g_strfreev(row->cells);
    g_free(table->rows);
    g_free(table->text);
}

int kw_row_column(const KwRow *row, int place) {
    for (int i = 0; i < row->width; i++)
        if (*row->cells[i] && place-- == 0)
            return i;
    return row->width;
}
