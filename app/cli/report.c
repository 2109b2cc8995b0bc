#include "app/cli/report.h"

#include "app/cli/bodies.h"
#include "app/cli/print.h"
#include "core/base/json-write.h"
#include "core/base/number.h"

#include <math.h>

enum {
    MOST_ROWS = 40, // of objects, where bodies stand for them
    DIGITS = 4,
    ERROR_COLUMNS = ~KW_NUMBERS_OF_SOURCES
};

// One object of a report, or the whole.
typedef struct {
    const KwReport *report;
    int entry;
    KwColumns columns;
    int number;
    const char *name;
    const KwSpace *space;
} Entry;

static double figure(const Entry *entry, KwFigure which) {
    return kw_report_figure(entry->report, entry->entry, which);
}

static Entry entry_of(const KwRequest *request, const KwModel *result, KwColumns columns, int i) {
    Entry entry = {.report = request->report, .entry = i, .columns = columns};
    const int object = (int)figure(&entry, KW_FIGURE_OBJECT);
    const bool as_source = columns & KW_NUMBERS_OF_SOURCES;
    entry.number = as_source ? (int)figure(&entry, KW_FIGURE_SOURCE) : object;
    entry.name = kw_model_name(as_source ? request->model : result, entry.number);
    entry.space = kw_spline_space(kw_model_spline(result, object));
    return entry;
}

static char *list_degrees(const KwSpace *space) {
    // The space has the degree of its highest element, which is 5 in a smooth cap.
    if (g_str_equal(kw_space_kind(space), "unstructured-tspline"))
        return g_strdup("3, 3");
    GString *text = g_string_new(NULL);
    for (int d = 0; d < kw_space_directions(space); d++)
        g_string_append_printf(text, "%s%d", d ? ", " : "", kw_space_degree(space, d));
    return g_string_free(text, false);
}

typedef enum {
    NUMBER,
    COUNT,
    LIST,
    TRUTH,
    METHOD
} Form;

// Writes `before` and the figure, unless the entry lacks that.
static void add_member(GString *json, const Entry *entry, const char *before, KwFigure which,
                       Form form) {
    int count = 0;
    const double *values = kw_report_figures(entry->report, entry->entry, which, &count);
    if (!values)
        return;
    g_string_append(json, before);
    if (form == NUMBER)
        kw_json_write_number(json, *values);
    else if (form == COUNT)
        g_string_append_printf(json, "%d", (int)*values);
    else if (form == LIST)
        kw_json_write_numbers(json, values, count);
    else if (form == TRUTH)
        g_string_append(json, *values != 0 ? "true" : "false");
    else
        kw_json_write_string(json, kw_method_name((KwMethod)*values));
}

static void add_error_json(GString *json, const Entry *entry) {
    add_member(json, entry, ", \"points_before\": ", KW_FIGURE_POINTS_BEFORE, COUNT);
    add_member(json, entry, ", \"exact\": ", KW_FIGURE_EXACT, TRUTH);
    add_member(json, entry, ", \"method\": ", KW_FIGURE_METHOD, METHOD);
    if (figure(entry, KW_FIGURE_RESTRAINT) > 0)
        g_string_append_printf(json, ", \"unchanged\": \"%s\"",
                               kw_restraint_name((KwRestraint)figure(entry, KW_FIGURE_RESTRAINT)));
    kw_form_append_json(json, entry->report, entry->entry);
    add_member(json, entry, ", \"creases\": ", KW_FIGURE_CREASES, COUNT);
    add_member(json, entry, ", \"corners\": ", KW_FIGURE_CORNERS, COUNT);
    add_member(json, entry, ", \"closed\": ", KW_FIGURE_CLOSED, TRUTH);
    add_member(json, entry, ", \"error\": {\"rms\": ", KW_FIGURE_RMS, NUMBER);
    add_member(json, entry, ", \"max\": ", KW_FIGURE_MAX, NUMBER);
    add_member(json, entry, ", \"at\": ", KW_FIGURE_AT, LIST);
    add_member(json, entry, ", \"bound\": ", KW_FIGURE_BOUND, NUMBER);
    add_member(json, entry, ", \"polygon\": ", KW_FIGURE_POLYGON, NUMBER);
    add_member(json, entry, ", \"polygon_at\": ", KW_FIGURE_POLYGON_AT, LIST);
    add_member(json, entry, ", \"angle\": ", KW_FIGURE_ANGLE, NUMBER);
    add_member(json, entry, ", \"angle_at\": ", KW_FIGURE_ANGLE_AT, LIST);
    add_member(json, entry, "}, \"seconds\": {\"project\": ", KW_FIGURE_PROJECT_SECONDS, NUMBER);
    add_member(json, entry, ", \"measure\": ", KW_FIGURE_MEASURE_SECONDS, NUMBER);
    g_string_append_c(json, '}');
}

static void append_json(GString *json, const KwRequest *request, const KwModel *result,
                        KwColumns columns) {
    g_string_append(json, "{\"objects\": [");
    for (int i = 0; i < kw_report_count(request->report); i++) {
        const Entry entry = entry_of(request, result, columns, i);
        g_autofree char *degrees = list_degrees(entry.space);
        g_string_append(json, i > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
        kw_json_write_string(json, entry.name);
        g_string_append_printf(
            json, ", \"kind\": \"%s\", \"degrees\": [%s], \"points\": %d, \"elements\": %d",
            kw_space_kind(entry.space), degrees, kw_space_function_count(entry.space),
            kw_space_element_count(entry.space));
        if (columns & ERROR_COLUMNS)
            add_error_json(json, &entry);
        g_string_append_c(json, '}');
    }
    g_string_append(json, "],\n \"units\": ");
    if (kw_model_units(request->model))
        kw_json_write_string(json, kw_model_units(request->model));
    else
        g_string_append(json, "null");
    if (columns & KW_NAME_OF_METRIC)
        g_string_append_printf(json, ", \"metric\": \"%s\"",
                               request->metric == KW_METRIC_SHAPE ? "shape" : "parameter");

    kw_bodies_append_json(json, request);

    const Entry whole = {.report = request->report, .entry = KW_REPORT_WHOLE};
    add_member(json, &whole, ",\n \"gap\": {\"width\": ", KW_FIGURE_GAP, NUMBER);
    add_member(json, &whole, ", \"objects\": ", KW_FIGURE_GAP_OBJECTS, LIST);
    add_member(json, &whole, ", \"at\": ", KW_FIGURE_GAP_AT, LIST);
    add_member(json, &whole, "}, \"held\": ", KW_FIGURE_HELD, COUNT);
    g_string_append(json, "}\n");
}

static char *rounded(const Entry *entry, KwFigure which, const char *unit) {
    return g_strconcat(kw_number_rounded(figure(entry, which), DIGITS).text, unit, NULL);
}

static void add_error_cells(GPtrArray *row, const Entry *entry) {
    const bool exact = figure(entry, KW_FIGURE_EXACT) != 0;
    int directions = 0;
    const double *place = kw_report_figures(entry->report, entry->entry, KW_FIGURE_AT, &directions);
    GString *at = g_string_new(exact ? "-" : NULL);
    for (int d = 0; !exact && d < directions; d++)
        g_string_append_printf(at, "%s%s", d ? ", " : "", kw_number_rounded(place[d], 6).text);
    g_ptr_array_add(row, exact ? g_strdup("exact") : rounded(entry, KW_FIGURE_RMS, ""));
    g_ptr_array_add(row, exact ? g_strdup("-") : rounded(entry, KW_FIGURE_MAX, ""));
    if (entry->columns & KW_COLUMNS_BOUND) {
        const double bound = figure(entry, KW_FIGURE_BOUND);
        g_ptr_array_add(
            row, g_strdup(exact || isnan(bound) ? "-" : kw_number_rounded_up(bound, DIGITS).text));
    }
    if (entry->columns & KW_COLUMNS_ANGLE)
        g_ptr_array_add(row, exact || isnan(figure(entry, KW_FIGURE_ANGLE))
                                 ? g_strdup("-")
                                 : rounded(entry, KW_FIGURE_ANGLE, "°"));
    g_ptr_array_add(row, g_string_free(at, false));
    if (entry->columns & KW_COLUMNS_FIT) {
        g_ptr_array_add(row, rounded(entry, KW_FIGURE_POLYGON, ""));
        g_ptr_array_add(row, g_strdup_printf("%.0f", figure(entry, KW_FIGURE_CORNERS)));
    }
}

static GStrv row_of(const Entry *entry) {
    const bool errors = entry->columns & ERROR_COLUMNS;
    const int before = (int)figure(entry, KW_FIGURE_POINTS_BEFORE);
    const int points = (int)figure(entry, KW_FIGURE_POINTS);
    GPtrArray *row = g_ptr_array_new();
    g_ptr_array_add(row, g_strdup_printf("%d", entry->number));
    g_ptr_array_add(row, g_strdelimit(g_strdup(entry->name), "\n\r\t\x1b", ' '));
    g_ptr_array_add(row, g_strdup(kw_space_kind(entry->space)));
    g_ptr_array_add(row, list_degrees(entry->space));
    g_ptr_array_add(row, errors ? g_strdup_printf("%d → %d", before, points)
                                : g_strdup_printf("%d", points));
    g_ptr_array_add(row, g_strdup_printf("%d", kw_space_element_count(entry->space)));
    if (errors)
        add_error_cells(row, entry);
    if (entry->columns & KW_COLUMNS_METHOD)
        g_ptr_array_add(
            row, g_strconcat(kw_method_name((KwMethod)figure(entry, KW_FIGURE_METHOD)),
                             figure(entry, KW_FIGURE_REWEIGHTED) > 0 ? ", new weights" : "", NULL));
    g_ptr_array_add(row, NULL);
    return (GStrv)g_ptr_array_free(row, false);
}

static GStrv heading_of(KwColumns columns, const char *units) {
    g_autofree char *unit =
        units && columns & KW_COLUMNS_LENGTHS ? g_strdup_printf(" (%s)", units) : g_strdup("");
    g_strdelimit(unit, "\n\r\t\x1b", ' ');
    g_autoptr(GString) text = g_string_new("#\tname\tkind\tdegrees\tpoints\telements");
    if (columns & ERROR_COLUMNS) {
        g_string_append_printf(text, "\trms%s\tmax%s", unit, unit);
        if (columns & KW_COLUMNS_BOUND)
            g_string_append_printf(text, "\tbound%s", unit);
        g_string_append(text, columns & KW_COLUMNS_ANGLE ? "\tangle\tat" : "\tat");
    }
    if (columns & KW_COLUMNS_FIT)
        g_string_append_printf(text, "\toff polygon%s\tcorners", unit);
    if (columns & KW_COLUMNS_METHOD)
        g_string_append(text, "\tmethod");
    return g_strsplit(text->str, "\t", -1);
}

// In the model's unit, and as it was typed; a bare number in another unit also in millimetres.
static void append_length(GString *text, const char *name, KwCliLength length, const char *units) {
    const char *other = length.unit ? length.unit : "mm";
    const double own_size = kw_unit_millimetres(units);
    const double other_size = kw_unit_millimetres(other);
    if (length.value == 0 || !units)
        return;
    g_string_append_printf(text, "%s: %s", name, kw_length_given(length.value, units).text);
    if (own_size > 0 && own_size != other_size)
        g_string_append_printf(text, " (%s)",
                               kw_length_given(length.value * own_size / other_size, other).text);
    g_string_append(text, ".\n");
}

static void append_gap(GString *text, const Entry *whole, const KwModel *model) {
    const double *objects =
        kw_report_figures(whole->report, whole->entry, KW_FIGURE_GAP_OBJECTS, NULL);
    if (!objects) {
        g_string_append(text, kw_model_count(model) > 1 ? "No gap opened.\n" : "");
        return;
    }
    const char *first = kw_model_name(model, (int)objects[0]);
    const char *second = kw_model_name(model, (int)objects[1]);
    g_string_append_printf(
        text, "The largest gap that opened is %s, between ",
        kw_length_text(kw_number_rounded_up(figure(whole, KW_FIGURE_GAP), 3), kw_model_units(model))
            .text);
    if (g_str_equal(first, second))
        g_string_append_printf(text, "objects %.0f and %.0f (%s).\n", objects[0], objects[1],
                               first);
    else
        g_string_append_printf(text, "%s and %s.\n", first, second);
}

static void append_simplified(GString *text, const Entry *whole, const KwModel *model,
                              bool bodies) {
    if (kw_model_count(model) > 1 && !bodies)
        g_string_append_printf(text, "In all, %.0f → %.0f control points.\n",
                               figure(whole, KW_FIGURE_POINTS_BEFORE),
                               figure(whole, KW_FIGURE_POINTS));
    // Where edges have curves, simplifying holds the faces to those, and the totals have that gap.
    if (!bodies || isnan(figure(whole, KW_FIGURE_TOLERANCE)) ||
        !kw_bodies_have_curves(whole->report))
        append_gap(text, whole, model);
    kw_forms_append(text, whole->report);
    if (figure(whole, KW_FIGURE_HELD) > 0)
        g_string_append_printf(text, "%.0f of the objects kept knots so that an edge stays shut.\n",
                               figure(whole, KW_FIGURE_HELD));
}

static void append_for_people(GString *text, const KwRequest *request, const KwModel *result,
                              KwColumns columns) {
    const char *units = kw_model_units(request->model);
    const int count = kw_report_count(request->report);
    const bool bodies = kw_bodies_are_told(request) && (columns & KW_COLUMNS_BOUND) &&
                        !(columns & KW_OF_NORMALS) && request->output;
    if (bodies)
        kw_bodies_append_edited(text, request);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_ptr_array_add(rows, heading_of(columns, units));
    for (int i = 0; i < count; i++) {
        const Entry entry = entry_of(request, result, columns, i);
        g_ptr_array_add(rows, row_of(&entry));
    }
    if (!kw_bodies_are_told(request) || !request->output || count <= MOST_ROWS)
        kw_print_table(g_string_append(text, bodies ? "\n" : ""), rows);
    else
        g_string_append_printf(text, "--json lists each of the %d objects.\n", count);
    if (kw_bodies_are_told(request) && !bodies)
        kw_bodies_append_table(g_string_append_c(text, '\n'), request);

    // A step may have brought the tolerance.
    const Entry whole = {.report = request->report, .entry = KW_REPORT_WHOLE};
    KwCliLength tolerance = request->tolerance;
    tolerance.value = fmax(figure(&whole, KW_FIGURE_TOLERANCE), 0);
    if (!(columns & ERROR_COLUMNS) && units)
        g_string_append_printf(text, "Unit of length: %s\n", units);
    if (columns & KW_NAME_OF_METRIC)
        g_string_append(text, request->metric == KW_METRIC_SHAPE
                                  ? "Metric: shape, the distance between the shapes.\n"
                                  : "Metric: parameter, the distance at equal parameters.\n");
    append_length(text, "Distance", request->distance, units);
    append_length(text, "Thickness", request->thickness, units);
    append_length(text, "Tolerance", tolerance, units);
    append_length(text, "Mesh tolerance", request->mesh_tolerance, units);
    if (!isnan(figure(&whole, KW_FIGURE_GAP)))
        append_simplified(text, &whole, result, bodies);
}

bool kw_print_report(const KwRequest *request, const KwModel *result, KwColumns columns,
                     GError **error) {
    g_autoptr(GString) text = g_string_new(NULL);
    (request->json ? append_json : append_for_people)(text, request, result, columns);
    return kw_print_text(text->str, error);
}
