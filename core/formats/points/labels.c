#include "core/formats/points/labels.h"

#include "core/formats/format.h"
#include "core/formats/points/airfoil.h"
#include "core/formats/points/cell.h"

// The runs of points that have the same cell in a column.
typedef struct {
    int count, values; // of the runs, and of their different cells
    int shortest;
    KwSpan first, last;
    bool apart; // each lies plainly apart from the one before it
} Runs;

static const char *cell_of(const KwListedPoint *point, int column) {
    return kw_row_cell(point->row, column);
}

static const char *heading_of(const KwLayout *layout, int column) {
    return layout->headings && column < (int)g_strv_length(layout->headings)
               ? layout->headings[column]
               : "";
}

static bool is_coordinate(const KwListedPoint *point, int column) {
    const char *cells[3], *cell = cell_of(point, column);
    kw_layout_cells(point->layout, point->row, cells);
    return *cell && (cell == cells[0] || cell == cells[1] || cell == cells[2]);
}

// None unless every cell is text or a whole number.
static Runs runs_of(KwSpan all, int column) {
    g_autoptr(GHashTable) values = g_hash_table_new(g_str_hash, g_str_equal);
    Runs runs = {.shortest = all.count, .apart = true};
    for (int start = 0, end = 0; start < all.count; start = end) {
        const char *cell = cell_of(&all.points[start], column);
        if (!*cell || (kw_cell_is_number(cell) && kw_cell_count(cell) < 0))
            return (Runs){0};
        while (end < all.count && g_str_equal(cell_of(&all.points[end], column), cell))
            end++;
        const KwSpan run = kw_span_part(all, start, end);
        if (runs.count++ == 0)
            runs.first = run;
        else
            runs.apart &= kw_spans_are_apart(runs.last, run, KW_SPAN_JUMP);
        runs.last = run;
        runs.shortest = MIN(runs.shortest, run.count);
        runs.values += g_hash_table_add(values, (gpointer)cell);
    }
    return runs;
}

static bool names_curves(const char *heading) {
    return g_regex_match_simple(
        "^(id|fid|name|label|(curve|spline|(poly)?line|path|contour|loop|ring|shape|group|part|"
        "object|element|section|profile|airfoil|series|track|stroke)[ _.-]?"
        "(id|name|no\\.?|nr\\.?|number|index)?)$",
        heading, G_REGEX_CASELESS, 0);
}

static bool names_side(const char *cell) {
    return g_regex_match_simple("^(u|l|up|low|top)$|upper|lower|bottom|suction|pressure", cell,
                                G_REGEX_CASELESS, 0);
}

static bool are_sides(KwSpan all, const Runs *runs) {
    return runs->count == 2 && !kw_span_is_loop(runs->first) && !kw_span_is_loop(runs->last) &&
           (kw_airfoil_is_loop(all) || kw_airfoil_first_side(all) == runs->first.count);
}

// A colour or a flag also stays the same over runs, so any other column needs the points to agree.
static bool divides(KwSpan all, int column, const Runs *runs) {
    if (runs->count < 2 || runs->shortest < 2)
        return false;
    const char *heading = heading_of(all.points->layout, column);
    const bool named = *heading ? names_curves(heading) : runs->values == runs->count;
    if (are_sides(all, runs) && (!named || names_side(cell_of(all.points, column))))
        return false;
    return named || runs->apart;
}

// Without a header, the first of three numbers stays x.
static void warn_of_numbers(KwSpan all, GPtrArray *warnings) {
    const KwLayout *layout = all.points->layout;
    if (layout->header || layout->dimension != 3)
        return;
    const Runs runs = runs_of(all, layout->columns[0]);
    if (runs.count > 1 && runs.shortest > 2 && runs.values == runs.count && all.points->x <= 1 &&
        runs.last.points->x == all.points->x + runs.count - 1)
        kw_warn(warnings, "The first column is read as x. If it numbers the curves, add the header "
                          "“curve,x,y”.");
}

void kw_labels_find(KwSpan all, bool further_headers, GPtrArray *warnings) {
    const KwLayout *layout = all.points->layout;
    int best = -1, most = 0;
    for (int column = 0; !further_headers && column < layout->sample->width; column++) {
        bool other = true;
        for (int i = 0; other && i < all.count; i++)
            other = !is_coordinate(&all.points[i], column);
        const Runs runs = other ? runs_of(all, column) : (Runs){0};
        const char *heading = heading_of(layout, column);
        if (runs.count > most && divides(all, column, &runs)) {
            best = column;
            most = runs.count;
        } else if (runs.shortest == 1 && 2 * runs.values <= all.count && names_curves(heading)) {
            kw_warn(warnings,
                    "The column “%s” is not used to tell curves apart: each needs two or more "
                    "rows in succession.",
                    heading);
        }
    }
    if (best < 0) {
        warn_of_numbers(all, warnings);
        return;
    }
    for (KwListedPoint *point = all.points; point < all.points + all.count; point++) {
        point->label = cell_of(point, best);
        // A row that may be a faulty point is checked all the same.
        if (point > all.points && point->gap != KW_GAP_NUMBERS &&
            !g_str_equal(point[-1].label, point->label))
            point->gap = KW_GAP_LABEL;
    }
    kw_warn(warnings, "Another curve begins wherever column %d changes.", best + 1);
}

char *kw_label_title(const KwListedPoint *point) {
    if (!point->label || !kw_cell_is_number(point->label))
        return g_strdup(point->label);
    int column = 0;
    while (cell_of(point, column) != point->label)
        column++;
    const char *heading = heading_of(point->layout, column);
    return *heading ? g_strjoin(" ", heading, point->label, NULL) : NULL;
}
