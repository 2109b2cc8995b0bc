#include "core/formats/points/columns.h"

#include "core/base/fail.h"
#include "core/formats/format.h"
#include "core/formats/points/cell.h"
#include "core/formats/points/header.h"

#include <string.h>

// So many like rows with words before or between their numbers are points, and not titles.
enum {
    LABELLED_ROWS = 4,
    WORDY_ROWS = 10
};

// A bit for each of the first filled cells that is a number.
static guint64 pattern_of(const KwRow *row) {
    guint64 pattern = 0;
    for (int i = 0, place = 0; i < row->width && place < 63; i++)
        if (*row->cells[i])
            pattern |= (guint64)kw_cell_is_number(row->cells[i]) << place++;
    return pattern;
}

// Rows in succession that have their numbers in the same cells.
typedef struct {
    const KwRow *sample; // the first with the fewest cells
    guint64 pattern;
    int length;
} Run;

static bool begins_with_numbers(const Run *run) {
    return run->sample && (run->pattern & (run->pattern + 1)) == 0;
}

static bool is_surely_points(const Run *run) {
    const guint64 filled_below = run->pattern | (run->pattern - 1);
    const bool together = (filled_below & (filled_below + 1)) == 0;
    return run->length >= (begins_with_numbers(run) ? 2 : WORDY_ROWS) ||
           (together && run->length >= LABELLED_ROWS);
}

// A row from the first run that is surely points, or else from the longest.
static const KwRow *find_sample(const KwTable *table) {
    Run best = {0}, run = {0};
    for (const KwRow *row = table->rows; row < table->end; row++) {
        if (row->comment)
            continue;
        const guint64 pattern = row->numbers >= 2 ? pattern_of(row) : 0;
        if (pattern != run.pattern && is_surely_points(&run))
            break;
        if (pattern != run.pattern)
            run = (Run){row, pattern, 0};
        if (!pattern)
            continue;
        run.length++;
        run.sample = row->filled < run.sample->filled ? row : run.sample;
        if (run.length >= WORDY_ROWS)
            break;
        if (run.length > best.length ||
            (run.length == best.length && begins_with_numbers(&run) && !begins_with_numbers(&best)))
            best = run;
    }
    return is_surely_points(&run) ? run.sample : best.sample;
}

// Whether a cell that does not read as a number holds one all the same, as "3 kg" and "(3)" do.
static bool hides_number(const char *cell) {
    const char *start = cell + strspn(cell, "([{$");
    g_autofree char *number = g_strndup(start, strspn(start, "0123456789+-.,"));
    const char *rest = start + strlen(number);
    // "1a" and "1)" are labels, and "12:30" is a time.
    const bool label = start == cell && !strpbrk(number, ".,-") &&
                       (*rest == ':' || (strlen(rest) == 1 && !strchr("%;]}", *rest)));
    return kw_cell_is_grouped(cell) || kw_cell_is_failed(cell) ||
           (kw_cell_is_number(number) && !label && *rest != '/');
}

static bool guess_columns(KwLayout *layout, GPtrArray *warnings, GError **error) {
    const KwRow *row = layout->sample;
    if (row->numbers > 3)
        return kw_fail(
            error, KW_ERROR_SYNTAX,
            "line %d has %d numbers, and a point has 2 or 3; add a header that names the "
            "columns x, y and z, and use semicolons if the commas are decimal ones",
            row->line, row->numbers);
    for (int i = 0; i < row->width; i++) {
        if (kw_cell_is_number(row->cells[i]))
            layout->columns[layout->dimension++] = i;
        else if (hides_number(row->cells[i]))
            return kw_fail(error, KW_ERROR_SYNTAX,
                           "line %d: “%s” may be a coordinate, but is not a finite number; write "
                           "it as one, without marks for thousands, or add a header that names the "
                           "columns x, y and z",
                           row->line, row->cells[i]);
    }
    if (row->filled > row->numbers)
        kw_warn(warnings, "The text beside the coordinates is left out.");
    return true;
}

static KwLayout *layout_new(const KwTable *table, const KwRow *sample) {
    KwLayout *layout = g_new0(KwLayout, 1);
    layout->table = table;
    layout->sample = sample;
    layout->lined_up = table->separator == '\t';
    layout->spaced = layout->lined_up || table->separator == ' ';
    return layout;
}

static bool finish(KwLayout *layout, GPtrArray *warnings, GError **error) {
    for (int axis = 0; axis < layout->dimension; axis++)
        for (int i = 0; i < layout->columns[axis]; i++)
            layout->places[axis] += *kw_row_cell(layout->sample, i) != '\0';
    if (layout->headings)
        layout->unheaded = kw_count_unheaded(layout->headings, layout->sample);
    return kw_header_read_units(layout, warnings, error);
}

KwLayout *kw_layout_first(const KwTable *table, GPtrArray *warnings, GError **error) {
    const KwRow *sample = find_sample(table);
    if (!sample)
        return kw_fail_null(error, KW_ERROR_SYNTAX,
                            "no line has the two or three numbers of a point");
    g_autoptr(KwLayout) layout = layout_new(table, sample);
    kw_header_match_frame(layout, warnings);
    GError *fault = NULL;
    for (const KwRow *row = sample; !layout->header && !fault && row > table->rows; row--)
        if (row[-1].numbers < 2)
            kw_header_match(layout, row - 1, true, warnings, &fault);
    if (fault) {
        g_propagate_error(error, fault);
        return NULL;
    }
    const bool found = layout->header || guess_columns(layout, warnings, error);
    return found && finish(layout, warnings, error) ? g_steal_pointer(&layout) : NULL;
}

KwLayout *kw_layout_further(const KwTable *table, const KwRow *header, const KwRow *sample,
                            GPtrArray *warnings, GError **error) {
    g_autoptr(KwLayout) layout = layout_new(table, sample);
    return kw_header_match(layout, header, false, warnings, error) &&
                   finish(layout, warnings, error)
               ? g_steal_pointer(&layout)
               : NULL;
}
