#include "app/cli/report.h"

#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/formats/text/json.h"

#include <errno.h>
#include <stdio.h>

enum {
    MAX_COLUMNS = 16,
    DIGITS = 4
};

struct KwReport {
    KwReportLevel level;
    GString *json;
    GPtrArray *rows;       // of GStrv
    char *members, *lines; // NULL without a conclusion
    bool sampled, normals, fit;
    bool lengths; // the errors are
    double largest_error;
};

// One object of a report.
typedef struct {
    const KwObject *object;
    KwSampled figures;
    const double *bound; // NULL for a sampled error
} Entry;

KwReport *kw_report_new(KwReportLevel level) {
    KwReport *report = g_new(KwReport, 1);
    *report = (KwReport){.level = level,
                         .json = g_string_new(NULL),
                         .rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev),
                         .lengths = true};
    return report;
}

KwReport *kw_report_new_sampled(KwSampledKind kind) {
    KwReport *report = kw_report_new(KW_REPORT_PROJECTIONS);
    report->sampled = true;
    report->normals = kind == KW_SAMPLED_NORMALS || kind == KW_SAMPLED_OFFSET;
    report->fit = kind == KW_SAMPLED_FIT;
    report->lengths = kind == KW_SAMPLED_OFFSET || kind == KW_SAMPLED_FIT;
    return report;
}

void kw_report_free(KwReport *report) {
    g_string_free(report->json, true);
    g_ptr_array_unref(report->rows);
    g_free(report->members);
    g_free(report->lines);
    g_free(report);
}

static char *list_degrees(const KwSpace *space) {
    GString *text = g_string_new(NULL);
    for (int d = 0; d < kw_space_directions(space); d++)
        g_string_append_printf(text, "%s%d", d ? ", " : "", kw_space_degree(space, d));
    return g_string_free(text, false);
}

static void add_number(GString *json, const char *before, double value) {
    g_string_append(json, before);
    kw_json_write_number(json, value);
}

static void add_error_json(const KwReport *report, const Entry *entry) {
    GString *json = report->json;
    const KwSampled *figures = &entry->figures;
    g_string_append_printf(json, ", \"points_before\": %d, \"exact\": %s", figures->points_before,
                           figures->exact ? "true" : "false");
    if (report->level >= KW_REPORT_PROJECTIONS)
        g_string_append_printf(json, ", \"method\": \"%s\"", kw_method_name(figures->method));
    if (report->normals)
        g_string_append_printf(json, ", \"creases\": %d", figures->creases.count);
    if (report->fit)
        g_string_append_printf(json, ", \"corners\": %d, \"closed\": %s", figures->fit.corners,
                               figures->fit.closed ? "true" : "false");
    add_number(json, ", \"error\": {\"rms\": ", figures->error.rms);
    add_number(json, ", \"max\": ", figures->error.max);
    g_string_append(json, ", \"at\": ");
    kw_json_write_numbers(json, figures->error.at, figures->directions);
    if (entry->bound)
        add_number(json, ", \"bound\": ", *entry->bound);
    if (report->fit) {
        add_number(json, ", \"polygon\": ", figures->fit.polygon);
        g_string_append(json, ", \"polygon_at\": ");
        kw_json_write_numbers(json, &figures->fit.polygon_at, 1);
    }
    if (report->normals) {
        add_number(json, ", \"angle\": ", figures->error.angle);
        g_string_append(json, ", \"angle_at\": ");
        kw_json_write_numbers(json, figures->error.angle_at, figures->directions);
    }
    add_number(json, "}, \"seconds\": {\"project\": ", figures->seconds[0]);
    add_number(json, ", \"measure\": ", figures->seconds[1]);
    g_string_append_c(json, '}');
}

static void add_json(const KwReport *report, const Entry *entry) {
    const KwObject *object = entry->object;
    GString *json = report->json;
    const KwSpace *space = kw_spline_space(object->result);
    g_autofree char *degrees = list_degrees(space);
    g_string_append(json, json->len ? ",\n  {\"name\": " : "\n  {\"name\": ");
    kw_json_write_string(json, object->name);
    g_string_append_printf(
        json, ", \"kind\": \"%s\", \"degrees\": [%s], \"points\": %d, \"elements\": %d",
        kw_space_kind(space), degrees, kw_space_function_count(space),
        kw_space_element_count(space));
    if (report->level >= KW_REPORT_ERRORS)
        add_error_json(report, entry);
    g_string_append_c(json, '}');
}

static void add_error_cells(const KwReport *report, GPtrArray *row, const Entry *entry) {
    const KwFieldError *error = &entry->figures.error;
    const bool exact = entry->figures.exact;
    GString *at = g_string_new(exact ? "-" : NULL);
    for (int d = 0; !exact && d < entry->figures.directions; d++)
        g_string_append_printf(at, "%s%s", d ? ", " : "", kw_number_rounded(error->at[d], 6).text);
    g_ptr_array_add(row, g_strdup(exact ? "exact" : kw_number_rounded(error->rms, DIGITS).text));
    g_ptr_array_add(row, g_strdup(exact ? "-" : kw_number_rounded(error->max, DIGITS).text));
    if (entry->bound)
        g_ptr_array_add(row,
                        g_strdup(exact ? "-" : kw_number_rounded_up(*entry->bound, DIGITS).text));
    if (report->normals)
        g_ptr_array_add(
            row, exact ? g_strdup("-")
                       : g_strconcat(kw_number_rounded(error->angle, DIGITS).text, "°", NULL));
    g_ptr_array_add(row, g_string_free(at, false));
    if (report->fit) {
        const KwFitReport *fit = &entry->figures.fit;
        g_ptr_array_add(row, g_strdup(kw_number_rounded(fit->polygon, DIGITS).text));
        g_ptr_array_add(row, g_strdup_printf("%d", fit->corners));
    }
}

static void add_row(const KwReport *report, int index, const Entry *entry) {
    const KwObject *object = entry->object;
    const KwSpace *space = kw_spline_space(object->result);
    const int points = kw_space_function_count(space);
    GPtrArray *row = g_ptr_array_new();
    g_ptr_array_add(row, g_strdup_printf("%d", index));
    g_ptr_array_add(row, g_strdelimit(g_strdup(object->name), "\n\r\t\x1b", ' '));
    g_ptr_array_add(row, g_strdup(kw_space_kind(space)));
    g_ptr_array_add(row, list_degrees(space));
    g_ptr_array_add(row, report->level == KW_REPORT_SPACES
                             ? g_strdup_printf("%d", points)
                             : g_strdup_printf("%d → %d", entry->figures.points_before, points));
    g_ptr_array_add(row, g_strdup_printf("%d", kw_space_element_count(space)));
    if (report->level >= KW_REPORT_ERRORS)
        add_error_cells(report, row, entry);
    if (report->level >= KW_REPORT_PROJECTIONS)
        g_ptr_array_add(row, g_strconcat(kw_method_name(entry->figures.method),
                                         object->report.reweighted ? ", new weights" : "", NULL));
    g_ptr_array_add(row, NULL);
    g_ptr_array_add(report->rows, g_ptr_array_free(row, false));
}

void kw_report_add(KwReport *report, int index, const KwObject *object) {
    const KwDeviation *deviation = &object->deviation;
    const double *at = deviation->at;
    const Entry entry = {
        object,
        {.points_before = kw_spline_point_count(object->original),
         .directions = kw_space_directions(kw_spline_space(object->result)),
         .exact = deviation->exact,
         .method = object->report.method,
         .error = {.rms = deviation->rms, .max = deviation->max, .at = {at[0], at[1], at[2]}},
         .seconds = {object->project_seconds, object->measure_seconds}},
        &deviation->bound};
    report->largest_error = MAX(report->largest_error, deviation->bound);
    add_json(report, &entry);
    add_row(report, index, &entry);
}

void kw_report_add_sampled(KwReport *report, int index, const KwObject *object,
                           const KwSampled *sampled) {
    const Entry entry = {object, *sampled, NULL};
    report->largest_error = MAX(report->largest_error, sampled->error.max);
    add_json(report, &entry);
    add_row(report, index, &entry);
}

double kw_report_largest_error(const KwReport *report) {
    return report->largest_error;
}

void kw_report_conclude(KwReport *report, const char *members, const char *lines) {
    report->members = g_strconcat(",\n ", members, NULL);
    report->lines = g_strdup(lines);
}

static void append_table(GString *text, const GPtrArray *rows) {
    glong widths[MAX_COLUMNS] = {0};
    for (guint i = 0; i < rows->len; i++) {
        char **cells = g_ptr_array_index(rows, i);
        for (int c = 0; cells[c]; c++)
            widths[c] = MAX(widths[c], g_utf8_strlen(cells[c], -1));
    }
    for (guint i = 0; i < rows->len; i++) {
        char **cells = g_ptr_array_index(rows, i);
        for (int c = 0; cells[c]; c++) {
            const int padding = (int)(widths[c] - g_utf8_strlen(cells[c], -1)) + 2;
            g_string_append_printf(text, "%s%*s", cells[c], cells[c + 1] ? padding : 0, "");
        }
        g_string_append_c(text, '\n');
    }
}

static GStrv heading_of(const KwReport *report, const char *units) {
    g_autofree char *unit =
        units && report->lengths ? g_strdup_printf(" (%s)", units) : g_strdup("");
    g_strdelimit(unit, "\n\r\t\x1b", ' ');
    g_autoptr(GString) text = g_string_new("#\tname\tkind\tdegrees\tpoints\telements");
    if (report->level >= KW_REPORT_ERRORS) {
        g_string_append_printf(text, "\trms%s\tmax%s", unit, unit);
        if (!report->sampled)
            g_string_append_printf(text, "\tbound%s", unit);
        g_string_append(text, report->normals ? "\tangle\tat" : "\tat");
    }
    if (report->fit)
        g_string_append_printf(text, "\toff polygon%s\tcorners", unit);
    if (report->level >= KW_REPORT_PROJECTIONS)
        g_string_append(text, "\tmethod");
    return g_strsplit(text->str, "\t", -1);
}

// In the model's unit, and as it was typed; a bare number in another unit also in millimetres.
static void append_length(GString *text, const char *name, KwLength typed, double value,
                          const char *units) {
    const KwUnit *own = kw_unit_named(units);
    const KwUnit *other = typed.unit ? typed.unit : kw_unit_named("mm");
    if (value == 0 || !units)
        return;
    g_string_append_printf(text, "%s: %s", name,
                           kw_length_text(kw_number_rounded(value, 6), units).text);
    if (own && own != other)
        g_string_append_printf(
            text, " (%s)",
            kw_length_text(kw_number_rounded(value * own->millimetres / other->millimetres, 6),
                           other->name)
                .text);
    g_string_append(text, ".\n");
}

static void append_for_people(GString *text, const KwReport *report, const KwRequest *request) {
    g_auto(GStrv) heading = heading_of(report, request->units);
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    g_ptr_array_add(rows, heading);
    g_ptr_array_extend(rows, report->rows, NULL, NULL);
    append_table(text, rows);

    const char *units = request->units;
    if (report->level == KW_REPORT_SPACES && units)
        g_string_append_printf(text, "Unit of length: %s\n", units);
    append_length(text, "Distance", request->typed.distance, request->distance, units);
    append_length(text, "Thickness", request->typed.thickness, request->thickness, units);
    append_length(text, "Tolerance", request->typed.tolerance, request->tolerance, units);
    append_length(text, "Mesh tolerance", request->typed.mesh_tolerance, request->mesh_tolerance,
                  units);
    g_string_append(text, report->lines ? report->lines : "");
}

static void append_json(GString *text, const KwReport *report, const char *units) {
    g_string_append_printf(text, "{\"objects\": [%s],\n \"units\": ", report->json->str);
    if (units)
        kw_json_write_string(text, units);
    else
        g_string_append(text, "null");
    g_string_append_printf(text, "%s}\n", report->members ? report->members : "");
}

bool kw_report_print(const KwReport *report, const KwRequest *request, GError **error) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (request->json)
        append_json(text, report, request->units);
    else
        append_for_people(text, report, request);
    return kw_print_text(text->str, error);
}

bool kw_print_text(const char *text, GError **error) {
    return (fputs(text, stdout) != EOF && fflush(stdout) != EOF) ||
           kw_fail(error, KW_ERROR_REFUSED, "the report cannot be printed: %s", g_strerror(errno));
}

void kw_print_message(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "knotwork-cli: %s\n", message);
}
