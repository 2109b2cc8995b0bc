#include "app/cli/bodies.h"

#include "app/cli/print.h"
#include "core/base/json-write.h"
#include "core/base/number.h"
#include "core/body/form.h"

#include <math.h>

enum {
    DIGITS = 3,
    VOLUME_DIGITS = 6,
    MOST_NAMED = 12, // objects that have stayed for one reason
};

static const struct {
    const char *name, *reason;
} RESTRAINTS[] = {
    [KW_RESTRAINT_ANALYTIC] = {"analytic", "they are planes, cylinders or other analytic shapes"},
    [KW_RESTRAINT_CONIC] = {"conic", "they are made of exact conics"},
    [KW_RESTRAINT_GAP] = {"gap", "anything lighter leaves an edge by more than --gap"},
    [KW_RESTRAINT_ANGLE] = {"angle", "anything lighter opens a smooth join by more than --angle"},
    [KW_RESTRAINT_FOLD] = {"fold", "anything lighter folds"},
};

const char *kw_restraint_name(KwRestraint restraint) {
    return RESTRAINTS[restraint].name;
}

static int object_count(const KwReport *bodies, int entry) {
    int count = 0;
    kw_report_figures(bodies, entry, KW_FIGURE_OBJECTS, &count);
    return count;
}

static void add_number(GString *json, const char *key, double value) {
    g_string_append_printf(json, ", \"%s\": ", key);
    if (isfinite(value))
        kw_json_write_number(json, value);
    else
        g_string_append(json, "null");
}

void kw_bodies_append_json(GString *json, const KwRequest *request) {
    const KwReport *bodies = kw_report_bodies(request->report);
    g_string_append(json, ",\n \"bodies\": [");
    for (int i = 0; i < kw_report_count(bodies); i++) {
        g_string_append(json, i > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
        kw_json_write_string(json, kw_report_name(bodies, i));
        g_string_append(json, ", \"objects\": ");
        kw_json_write_numbers(json, kw_report_figures(bodies, i, KW_FIGURE_OBJECTS, NULL),
                              object_count(bodies, i));
        g_string_append_printf(json, ", \"closed\": %s",
                               kw_report_figure(bodies, i, KW_FIGURE_CLOSED) > 0 ? "true"
                                                                                 : "false");
        add_number(json, "volume", kw_report_figure(bodies, i, KW_FIGURE_VOLUME));
        add_number(json, "gap", kw_report_figure(bodies, i, KW_FIGURE_GAP));
        add_number(json, "angle", kw_report_figure(bodies, i, KW_FIGURE_ANGLE));
        if (kw_report_figure(bodies, i, KW_FIGURE_EDGE_FORMS) > 0)
            add_number(json, "edge_forms", kw_report_figure(bodies, i, KW_FIGURE_EDGE_FORMS));
        g_string_append_c(json, '}');
    }
    g_string_append_c(json, ']');
}

bool kw_bodies_are_told(const KwRequest *request) {
    const KwReport *bodies = kw_report_bodies(request->report);
    for (int i = 0; i < kw_report_count(bodies); i++)
        if (object_count(bodies, i) > 1)
            return true;
    return false;
}

static KwNumberText at_most(const KwReport *bodies, int entry, KwFigure figure) {
    const double value = kw_report_figure(bodies, entry, figure);
    return value > 0 ? kw_number_rounded_up(value, DIGITS) : kw_number(0);
}

static KwNumberText degrees(const KwReport *bodies, int entry) {
    return kw_number(ceil(100 * kw_report_figure(bodies, entry, KW_FIGURE_ANGLE) - 1e-6) / 100 +
                     0.0);
}

// `cells` has tabs between them.
static void add_row(GPtrArray *rows, const char *name, char *cells) {
    g_autofree char *rest = cells;
    g_autofree char *first = g_strdelimit(g_strdup(name), "\n\r\t\x1b", ' ');
    g_autofree char *row = g_strjoin("\t", first, rest, NULL);
    g_ptr_array_add(rows, g_strsplit(row, "\t", -1));
}

static char *unit_of(const KwRequest *request, const char *power) {
    const char *units = kw_model_units(request->model);
    return g_strdelimit(units ? g_strdup_printf(" (%s%s)", units, power) : g_strdup(""),
                        "\n\r\t\x1b", ' ');
}

static const char *closure(const KwReport *bodies, int entry) {
    return kw_report_figure(bodies, entry, KW_FIGURE_CLOSED) > 0 ? "yes" : "no";
}

void kw_bodies_append_table(GString *text, const KwRequest *request) {
    const KwReport *bodies = kw_report_bodies(request->report);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_autofree char *unit = unit_of(request, "");
    g_autofree char *cubed = unit_of(request, "³");
    add_row(rows, "body",
            g_strdup_printf("objects\tclosed\tpoints\tgap%s\t%s%s", unit,
                            request->output ? "" : "volume", request->output ? "" : cubed));
    for (int i = 0; i < kw_report_count(bodies); i++) {
        const double volume = kw_report_figure(bodies, i, KW_FIGURE_VOLUME);
        add_row(
            rows, kw_report_name(bodies, i),
            g_strdup_printf("%d\t%s\t%.0f\t%s\t%s", object_count(bodies, i), closure(bodies, i),
                            kw_report_figure(bodies, i, KW_FIGURE_POINTS),
                            at_most(bodies, i, KW_FIGURE_GAP).text,
                            isnan(volume) ? "" : kw_number_rounded(volume, VOLUME_DIGITS).text));
    }
    kw_print_table(text, rows);
}

static double total_of(const KwReport *report, KwFigure figure) {
    double total = 0;
    for (int i = 0; i < kw_report_count(report); i++)
        total += kw_report_figure(report, i, figure);
    return total;
}

bool kw_bodies_have_curves(const KwReport *report) {
    return total_of(kw_report_bodies(report), KW_FIGURE_EDGE_POINTS_BEFORE) > 0;
}

static void append_totals(GString *text, const KwRequest *request) {
    const KwReport *bodies = kw_report_bodies(request->report);
    const char *units = kw_model_units(request->model);
    g_string_append_printf(text, "In all, %.0f → %.0f control points",
                           total_of(request->report, KW_FIGURE_POINTS_BEFORE),
                           total_of(request->report, KW_FIGURE_POINTS));
    if (kw_bodies_have_curves(request->report))
        g_string_append_printf(text, ", and %.0f → %.0f on edges",
                               total_of(bodies, KW_FIGURE_EDGE_POINTS_BEFORE),
                               total_of(bodies, KW_FIGURE_EDGE_POINTS));
    g_string_append_printf(
        text,
        ".\nBytes: %" G_GINT64_FORMAT " → %" G_GINT64_FORMAT
        ". Error at most %s, gap %s, angle %s°.\n",
        request->bytes, kw_file_bytes(request->output),
        kw_length_text(at_most(request->report, KW_REPORT_WHOLE, KW_FIGURE_BOUND), units).text,
        kw_length_text(at_most(bodies, KW_REPORT_WHOLE, KW_FIGURE_GAP), units).text,
        degrees(bodies, KW_REPORT_WHOLE).text);
}

static void append_restrained(GString *text, const KwReport *report, KwRestraint restraint) {
    g_autoptr(GString) numbers = g_string_new(NULL);
    int count = 0;
    for (int i = 0; i < kw_report_count(report); i++)
        if (kw_report_figure(report, i, KW_FIGURE_RESTRAINT) == (int)restraint &&
            ++count <= MOST_NAMED)
            g_string_append_printf(numbers, "%s%.0f", count > 1 ? ", " : " (",
                                   kw_report_figure(report, i, KW_FIGURE_OBJECT));
    g_string_append(numbers, count > MOST_NAMED ? ", …)" : ")");
    if (count > 0)
        g_string_append_printf(text, "Objects that stay because %s: %d%s.\n",
                               RESTRAINTS[restraint].reason, count,
                               restraint >= KW_RESTRAINT_GAP ? numbers->str : "");
}

void kw_bodies_append_edited(GString *text, const KwRequest *request) {
    const KwReport *bodies = kw_report_bodies(request->report);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_autofree char *unit = unit_of(request, "");
    add_row(rows, "body",
            g_strdup_printf("objects\tclosed\tpoints\tbound%s\tgap%s\tangle", unit, unit));
    for (int i = 0; i < kw_report_count(bodies); i++)
        add_row(rows, kw_report_name(bodies, i),
                g_strdup_printf("%d\t%s\t%.0f → %.0f\t%s\t%s\t%s°", object_count(bodies, i),
                                closure(bodies, i),
                                kw_report_figure(bodies, i, KW_FIGURE_POINTS_BEFORE),
                                kw_report_figure(bodies, i, KW_FIGURE_POINTS),
                                at_most(bodies, i, KW_FIGURE_BOUND).text,
                                at_most(bodies, i, KW_FIGURE_GAP).text, degrees(bodies, i).text));
    kw_print_table(text, rows);
    append_totals(text, request);
    for (KwRestraint restraint = KW_RESTRAINT_ANALYTIC; restraint < G_N_ELEMENTS(RESTRAINTS);
         restraint++)
        append_restrained(text, request->report, restraint);
}

void kw_form_append_json(GString *json, const KwReport *report, int entry) {
    const double kind = kw_report_figure(report, entry, KW_FIGURE_FORM);
    if (kind > 0)
        g_string_append_printf(json, ", \"form\": \"%s\"", kw_form_name((KwFormKind)kind));
}

static void list_count(GString *list, int count, const char *noun) {
    const bool tori = count > 1 && g_str_equal(noun, "torus");
    if (count > 0)
        g_string_append_printf(list, "%s%d %s%s", list->len ? ", " : "", count,
                               tori ? "tori" : noun, count > 1 && !tori ? "s" : "");
}

void kw_forms_append(GString *text, const KwReport *report) {
    g_autoptr(GString) list = g_string_new(NULL);
    for (KwFormKind kind = KW_FORM_LINE; kind < KW_FORMS; kind++) {
        int count = 0;
        for (int i = 0; i < kw_report_count(report); i++)
            count += kw_report_figure(report, i, KW_FIGURE_FORM) == (double)kind;
        list_count(list, count, kw_form_name(kind));
    }
    list_count(list, (int)total_of(kw_report_bodies(report), KW_FIGURE_EDGE_FORMS), "edge");
    if (list->len > 0)
        g_string_append_printf(text, "Splines that became analytic: %s.\n", list->str);
}
