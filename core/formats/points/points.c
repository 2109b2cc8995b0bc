#include "core/formats/points/points.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/document/trim-curve.h"
#include "core/formats/file.h"
#include "core/formats/format.h"
#include "core/formats/points/airfoil.h"
#include "core/formats/points/table.h"
#include "core/formats/text.h"

#include <string.h>

typedef struct {
    const KwTable *table;
    guint first;    // the first row of points
    int cells;      // in that row
    int columns[3]; // of the coordinates
    int dimension;
    bool named; // by a header
} Layout;

static const KwRow *row_at(const Layout *layout, guint index) {
    return &g_array_index(layout->table->rows, KwRow, index);
}

// 0 to 2 for headings such as "x", "Y (mm)", "z/c" and "Points:0", else -1.
static int axis_of(const char *heading) {
    if (g_str_has_prefix(heading, "Points:") && heading[7] >= '0' && heading[7] <= '2')
        return heading[7] - '0';
    const int axis = g_ascii_tolower(heading[0]) - 'x';
    return axis >= 0 && axis < 3 && !g_ascii_isalnum(heading[1]) ? axis : -1;
}

// Takes the columns from a header that has each of two or three axes once.
static bool read_header(Layout *layout, char *const *cells) {
    int columns[] = {-1, -1, -1};
    for (int i = 0; cells[i]; i++) {
        const int axis = axis_of(cells[i]);
        if (axis >= 0 && columns[axis] >= 0)
            return false;
        if (axis >= 0)
            columns[axis] = i;
    }
    layout->dimension = 0;
    for (int axis = 0; axis < 3; axis++)
        if (columns[axis] >= 0)
            layout->columns[layout->dimension++] = columns[axis];
    return layout->dimension >= 2;
}

static bool guess_columns(Layout *layout, GError **error) {
    const KwRow *row = row_at(layout, layout->first);
    layout->dimension = kw_cells_count_numbers(row->cells);
    if (layout->dimension > 3)
        return kw_fail(
            error, KW_ERROR_SYNTAX,
            "line %d has %d numbers, and a point has 2 or 3; add a header that names the "
            "columns x, y and z, and use semicolons if the commas are decimal ones",
            row->line, layout->dimension);
    double value = 0;
    for (int i = 0, axis = 0; row->cells[i] && axis < 3; i++)
        if (kw_cell_number(row->cells[i], &value))
            layout->columns[axis++] = i;
    return true;
}

static bool has_digit(const char *cell) {
    return strpbrk(cell, "0123456789") != NULL;
}

// Empty where the row is too short for the header.
static const char *coordinate_cell(const Layout *layout, char *const *cells, int axis) {
    const int column = layout->columns[axis];
    return column < (int)g_strv_length((GStrv)cells) ? cells[column] : "";
}

// A title such as "NACA 0012" has words. A mistyped point has digits wherever the next one has.
static bool is_mistyped(const Layout *layout, char *const *cells) {
    bool digits = (int)g_strv_length((GStrv)cells) == layout->cells;
    for (int axis = 0; digits && axis < layout->dimension; axis++) {
        const char *cell = coordinate_cell(layout, cells, axis);
        digits = has_digit(cell) && !g_ascii_isalpha(cell[0]);
    }
    return digits;
}

// Takes in faulty points before the first sound one, so that they are refused and not passed over.
// `titles` is the number of rows up to and with the header.
static void include_mistyped(Layout *layout, guint titles, GPtrArray *warnings) {
    for (guint i = layout->first; i-- > titles;) {
        const KwRow *row = row_at(layout, i);
        const bool number = kw_cells_count_numbers(row->cells) > 0;
        if (is_mistyped(layout, row->cells) || (layout->named && number))
            layout->first = i;
        else if (number && (int)g_strv_length(row->cells) == layout->cells)
            kw_warn(warnings, "Line %d is read as a title.", row->line);
    }
}

static bool find_layout(Layout *layout, GPtrArray *warnings, GError **error) {
    const guint rows = layout->table->rows->len;
    while (layout->first < rows && kw_cells_count_numbers(row_at(layout, layout->first)->cells) < 2)
        layout->first++;
    if (layout->first == rows)
        return kw_fail(error, KW_ERROR_SYNTAX, "no line has the two or three numbers of a point");
    layout->cells = (int)g_strv_length(row_at(layout, layout->first)->cells);
    guint titles = 0;
    for (guint i = layout->first; !layout->named && i-- > 0;) {
        // Between spaces, "x (mm)" is two cells.
        char **cells = row_at(layout, i)->cells;
        layout->named =
            (layout->table->separator != ' ' || (int)g_strv_length(cells) == layout->cells) &&
            read_header(layout, cells) && layout->columns[0] < layout->cells;
        titles = layout->named ? i + 1 : 0;
    }
    if (!layout->named && !guess_columns(layout, error))
        return false;
    include_mistyped(layout, titles, warnings);
    return true;
}

// What the numbers say about their decimal mark.
typedef struct {
    const KwRow *rows[2]; // the first with a point, and with a comma
    const char *cells[2];
    bool decimal; // some number cannot be a grouping of thousands
} Marks;

static void note_mark(Marks *marks, const KwRow *row, const char *cell) {
    const char *mark = strpbrk(cell, ".,");
    if (!mark)
        return;
    const int comma = *mark == ',';
    if (!marks->rows[comma]) {
        marks->rows[comma] = row;
        marks->cells[comma] = cell;
    }
    const char *digits = cell + strspn(cell, "+-");
    marks->decimal |= mark == digits || mark - digits > 3 || digits[0] == '0' ||
                      strlen(mark + 1) != 3 || strspn(mark + 1, "0123456789") != 3;
}

// Semicolons go with decimal commas and all other separators with points. The other mark is taken
// as decimal only where some number shows that it is.
static bool check_marks(const Marks *marks, char separator, GError **error) {
    if (marks->rows[0] && marks->rows[1])
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "line %d has “%s” and line %d “%s”; use one decimal mark, and none for "
                       "thousands",
                       marks->rows[0]->line, marks->cells[0], marks->rows[1]->line,
                       marks->cells[1]);
    const int unusual = separator != ';';
    return !marks->rows[unusual] || marks->decimal ||
           kw_fail(error, KW_ERROR_SYNTAX,
                   "line %d: “%s” may be a decimal or a number of thousands; save the file with "
                   "commas between cells, decimal points, and no mark for thousands",
                   marks->rows[unusual]->line, marks->cells[unusual]);
}

static bool has_several_marks(const char *cell) {
    const char *mark = strpbrk(cell, ".,' ");
    return mark && has_digit(cell) && strpbrk(mark + 1, ".,");
}

static bool read_row(const Layout *layout, const KwRow *row, Marks *marks, double *point,
                     GError **error) {
    for (int axis = 0; axis < layout->dimension; axis++) {
        const char *cell = coordinate_cell(layout, row->cells, axis);
        if (!*cell)
            return kw_fail(error, KW_ERROR_SYNTAX, "line %d lacks coordinate %d of %d", row->line,
                           axis + 1, layout->dimension);
        if (!kw_cell_number(cell, &point[axis]))
            return kw_fail(error, KW_ERROR_SYNTAX, "line %d: “%s” is not a finite number%s",
                           row->line, cell,
                           has_several_marks(cell) ? _("; leave out marks for thousands") : "");
        note_mark(marks, row, cell);
    }
    const int numbers = kw_cells_count_numbers(row->cells);
    return layout->named || numbers == layout->dimension ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d has %d numbers, and line %d has %d", row->line,
                   numbers, row_at(layout, layout->first)->line, layout->dimension);
}

static bool check_numbering(const Layout *layout, const KwPoints *list, GError **error) {
    bool counts = !layout->named && list->dimension == 3 && list->count > 2 &&
                  (list->points[0] == 0 || list->points[0] == 1);
    for (int i = 1; counts && i < list->count; i++)
        counts = list->points[3 * (size_t)i] == list->points[0] + i;
    return !counts ||
           kw_fail(error, KW_ERROR_SYNTAX,
                   "the first column counts up by one, and may be x or the number of the "
                   "point; add a header such as “x,y,z” or “n,x,y”");
}

static bool read_points(const char *text, KwPoints *list, GPtrArray *warnings, GError **error) {
    g_auto(KwTable) table = kw_table_of(text);
    Layout layout = {.table = &table};
    if (!find_layout(&layout, warnings, error))
        return false;
    guint end = table.rows->len;
    while (kw_cells_count_numbers(row_at(&layout, end - 1)->cells) == 0)
        end--;
    if (end < table.rows->len)
        kw_warn(warnings, "The text from line %d on is left out.", row_at(&layout, end)->line);
    if (layout.cells > layout.dimension)
        kw_warn(warnings, "Only %d of the %d columns are coordinates.", layout.dimension,
                layout.cells);

    list->dimension = layout.dimension;
    list->points = g_new0(double, 3 * (size_t)end + 1);
    Marks marks = {0};
    for (guint i = layout.first; i < end; i++, list->count++)
        if (!read_row(&layout, row_at(&layout, i), &marks,
                      list->points + (size_t)list->count * list->dimension, error))
            return false;
    if (kw_airfoil_join(list))
        kw_warn(warnings, "The two sides of the airfoil are joined at its leading edge.");
    return check_marks(&marks, table.separator, error) && check_numbering(&layout, list, error);
}

GPtrArray *kw_points_load(const char *path, GPtrArray *warnings, GError **error) {
    gsize length = 0;
    char *bytes = kw_file_load(path, &length, error);
    g_autofree char *text = bytes ? kw_text_decode(bytes, length, warnings, error) : NULL;
    g_autoptr(KwPoints) list = g_new0(KwPoints, 1);
    if (!text || !read_points(text, list, warnings, error)) {
        kw_name_file(path, error);
        return NULL;
    }
    list->name = g_filename_display_basename(path);
    char *dot = strrchr(list->name, '.');
    if (dot && dot != list->name)
        *dot = '\0';
    GPtrArray *lists = g_ptr_array_new_with_free_func((GDestroyNotify)kw_points_free);
    g_ptr_array_add(lists, g_steal_pointer(&list));
    return lists;
}

KwModel *kw_points_load_model(const char *path, GPtrArray *warnings, GError **error) {
    g_autoptr(GPtrArray) lists = kw_points_load(path, warnings, error);
    if (!lists)
        return NULL;
    g_autoptr(KwModel) model = kw_model_new(((const KwPoints *)lists->pdata[0])->units);
    for (guint i = 0; i < lists->len; i++) {
        const KwPoints *list = lists->pdata[i];
        g_autoptr(KwSpline) polygon =
            kw_curve_of_lines(list->points, list->dimension, list->count, error);
        if (!polygon)
            return NULL;
        kw_model_add(model, list->name, polygon);
    }
    return g_steal_pointer(&model);
}

void kw_points_free(KwPoints *points) {
    g_free(points->name);
    g_free(points->points);
    g_free(points);
}
