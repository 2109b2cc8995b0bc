#include "app/cli/study.h"

#include "app/cli/print.h"
#include "core/base/fail.h"
#include "core/base/number.h"

#include <math.h>
#include <string.h>

#ifdef HAVE_PLOTS
#include "render/plot/sheet.h"
#include "render/plot/studies.h"
#endif

// The projections that carry the cone once round.
enum {
    TURN = 20
};

static const double *errors_of(const KwReport *report, int entry) {
    return kw_report_figures(report, entry, KW_FIGURE_RMS_BY_METHOD, NULL);
}

static const double *range_of(const KwReport *report, int entry) {
    return kw_report_figures(report, entry, KW_FIGURE_RANGE, NULL);
}

static int whole_number(const KwReport *report, int entry, KwFigure figure) {
    return (int)kw_report_figure(report, entry, figure);
}

#ifdef HAVE_PLOTS
static KwRaster *raster_of(const KwReport *report, int entry) {
    int count = 0;
    const double *values = kw_report_figures(report, entry, KW_FIGURE_SAMPLES, &count);
    KwRaster *raster = g_malloc0(sizeof *raster + count * sizeof *values);
    raster->count[0] = raster->count[1] = (int)sqrt(count);
    memcpy(raster->values, values, count * sizeof *values);
    return raster;
}

static void draw_cone(const KwCanvas *canvas, KwRect rect, gpointer data) {
    const KwReport *report = ((const KwRequest *)data)->report;
    const int steps = kw_report_count(report) - 1;
    g_autofree KwRaster *start = raster_of(report, 0);
    g_autofree KwRaster *end = raster_of(report, steps);
    g_autoptr(GArray) ranges = g_array_new(false, false, sizeof(double));
    for (int step = 0; step <= steps; step++)
        g_array_append_vals(ranges, range_of(report, step), 2);
    kw_cone_draw(canvas, rect, start, end, &g_array_index(ranges, double, 0), steps);
}

static void draw_table(const KwCanvas *canvas, KwRect rect, gpointer data) {
    const KwRequest *request = data;
    const KwReport *report = request->report;
    KwStudyTable table = {.study = g_str_equal(request->arguments[0], "sine") ? KW_STUDY_SINE
                                                                              : KW_STUDY_CYLINDER,
                          .levels = kw_report_count(report) / KW_STUDY_DEGREES};
    for (int i = 0; i < kw_report_count(report); i++) {
        KwStudyRow *row = &table.rows[i / table.levels][i % table.levels];
        row->degree = whole_number(report, i, KW_FIGURE_DEGREE);
        row->spans = whole_number(report, i, KW_FIGURE_SPANS);
        memcpy(row->error, errors_of(report, i), sizeof row->error);
    }
    kw_convergence_draw(canvas, kw_rect_part(rect, 0, 0, 1, 1), &table, -1);
}

// Before the study has run, only says whether it could be plotted.
static bool plot(KwRequest *request, GError **error) {
    if (kw_report_count(request->report) == 0)
        return kw_sheet_format(request->output, error) != NULL;
    const bool cone = range_of(request->report, 0) != NULL;
    const KwSheet sheet = {cone ? 840 : 640, 480, kw_theme(false), cone ? draw_cone : draw_table,
                           request};
    return kw_sheet_save(&sheet, request->output, error);
}
#else
static bool plot(KwRequest *request G_GNUC_UNUSED, GError **error) {
    return kw_fail(error, KW_ERROR_UNSUPPORTED, "plots need a build with cairo and Pango");
}
#endif

static void append_cone(GString *text, const KwReport *report, bool json) {
    const double *start = range_of(report, 0);
    const double *end = range_of(report, kw_report_count(report) - 1);
    if (json) {
        g_string_printf(text, "{\"start\": [%s, %s], \"end\": [%s, %s]}\n",
                        kw_number(start[0]).text, kw_number(start[1]).text, kw_number(end[0]).text,
                        kw_number(end[1]).text);
        return;
    }
    g_string_append(text, "step       min      max\n");
    for (int step = 0; step < kw_report_count(report); step += TURN)
        g_string_append_printf(text, "%4d  %8.5f  %7.5f\n", step, range_of(report, step)[0],
                               range_of(report, step)[1]);
}

static void append_json(GString *text, const KwReport *report, int i) {
    const double *errors = errors_of(report, i);
    g_string_append_printf(
        text, "%s{\"degree\": %d, \"spans\": %d, \"bezier\": %s, \"l2\": %s, \"equal\": %s}",
        i > 0 ? ", " : "", whole_number(report, i, KW_FIGURE_DEGREE),
        whole_number(report, i, KW_FIGURE_SPANS), kw_number(errors[0]).text,
        kw_number(errors[1]).text, kw_number(errors[2]).text);
}

// Each error with its order of convergence, from the line before if that has the same degree.
static void append_line(GString *text, const KwReport *report, int i) {
    const int degree = whole_number(report, i, KW_FIGURE_DEGREE);
    const double *errors = errors_of(report, i);
    g_string_append_printf(text, "%6d  %5d", degree, whole_number(report, i, KW_FIGURE_SPANS));
    for (int k = 0; k < 3; k++) {
        g_string_append_printf(text, "  %10.4e", errors[k]);
        if (i > 0 && whole_number(report, i - 1, KW_FIGURE_DEGREE) == degree)
            g_string_append_printf(text, "  %5.2f", log2(errors_of(report, i - 1)[k] / errors[k]));
        else
            g_string_append(text, "      -");
    }
    g_string_append_c(text, '\n');
}

static void append_table(GString *text, const KwReport *report, bool json) {
    g_string_append(text, json ? "{\"rows\": ["
                               : "degree  spans      bezier  order          l2  order       equal"
                                 "  order\n");
    for (int i = 0; i < kw_report_count(report); i++)
        (json ? append_json : append_line)(text, report, i);
    g_string_append(text, json ? "]}\n" : "");
}

bool kw_study_check_usage(const KwRequest *request, GError **error) {
    if (!g_strv_contains((const char *[]){"sine", "cylinder", "cone", NULL}, request->arguments[0]))
        return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a study: sine, cylinder or cone",
                       request->arguments[0]);
    return !request->objects || kw_fail(error, KW_ERROR_SYNTAX, "study takes no --object");
}

bool kw_command_study(KwRequest *request, GError **error) {
    const KwReport *report = request->report;
    if ((request->output && !plot(request, error)) ||
        !kw_study(request->arguments[0], request->report, NULL, error) ||
        (request->output && !plot(request, error)))
        return false;
    g_autoptr(GString) text = g_string_new(NULL);
    (range_of(report, 0) ? append_cone : append_table)(text, report, request->json);
    return kw_print_text(text->str, error);
}
