#include "app/cli/study.h"

#include "app/cli/report.h"
#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/edit/study.h"

#ifdef HAVE_PLOTS
#include "render/plot/sheet.h"
#include "render/plot/studies.h"
#endif

// The cone, or else the table.
typedef struct {
    KwCone *cone;
    KwStudyTable table;
} Outcome;

#ifdef HAVE_PLOTS
static void draw(const KwCanvas *canvas, KwRect rect, gpointer data) {
    const Outcome *outcome = data;
    if (outcome->cone)
        kw_cone_draw(canvas, rect, outcome->cone, KW_CONE_STEPS);
    else
        kw_convergence_draw(canvas, kw_rect_part(rect, 0, 0, 1, 1), &outcome->table, -1);
}

// Without an outcome, only says whether that could be plotted.
static bool plot(Outcome *outcome, const char *path, GError **error) {
    if (!outcome)
        return kw_sheet_format(path, error) != NULL;
    const KwSheet sheet = {outcome->cone ? 840 : 640, 480, kw_theme(false), draw, outcome};
    return kw_sheet_save(&sheet, path, error);
}
#else
static bool plot(Outcome *outcome G_GNUC_UNUSED, const char *path G_GNUC_UNUSED, GError **error) {
    return kw_fail(error, KW_ERROR_UNSUPPORTED, "plots need a build with cairo and Pango");
}
#endif

static void run_cone(KwCone *cone, bool json, GString *text) {
    while (cone->steps < KW_CONE_STEPS)
        kw_cone_advance(cone);
    const double *start = cone->ranges[0];
    const double *end = cone->ranges[KW_CONE_STEPS];
    if (json) {
        g_string_printf(text, "{\"start\": [%s, %s], \"end\": [%s, %s]}\n",
                        kw_number(start[0]).text, kw_number(start[1]).text, kw_number(end[0]).text,
                        kw_number(end[1]).text);
        return;
    }
    g_string_append(text, "step       min      max\n");
    for (int step = 0; step <= KW_CONE_STEPS; step += KW_CONE_STEPS_PER_TURN)
        g_string_append_printf(text, "%4d  %8.5f  %7.5f\n", step, cone->ranges[step][0],
                               cone->ranges[step][1]);
}

static void append_json(GString *text, const KwStudyRow *row) {
    g_string_append_printf(
        text, "{\"degree\": %d, \"spans\": %d, \"bezier\": %s, \"l2\": %s, \"equal\": %s}",
        row->degree, row->spans, kw_number(row->error[KW_RIVAL_BEZIER]).text,
        kw_number(row->error[KW_RIVAL_L2]).text, kw_number(row->error[KW_RIVAL_EQUAL]).text);
}

static void append_line(GString *text, const KwStudyTable *table, int d, int level) {
    const KwStudyRow *row = &table->rows[d][level];
    g_string_append_printf(text, "%6d  %5d", row->degree, row->spans);
    for (int rival = 0; rival < KW_RIVALS; rival++) {
        g_string_append_printf(text, "  %10.4e", row->error[rival]);
        if (level > 0)
            g_string_append_printf(text, "  %5.2f", kw_study_order(table, d, level, rival));
        else
            g_string_append(text, "      -");
    }
    g_string_append_c(text, '\n');
}

static void run_table(KwStudyTable *table, bool json, GString *text) {
    g_string_append(text, json ? "{\"rows\": ["
                               : "degree  spans      bezier  order          l2  order       equal"
                                 "  order\n");
    for (int i = 0; i < KW_STUDY_DEGREES * table->levels; i++) {
        KwStudyRow *row = &table->rows[i / table->levels][i % table->levels];
        kw_study_run(table->study, row, NULL, NULL);
        if (json)
            append_json(g_string_append(text, i > 0 ? ", " : ""), row);
        else
            append_line(text, table, i / table->levels, i % table->levels);
    }
    g_string_append(text, json ? "]}\n" : "");
}

bool kw_study_check_usage(const KwRequest *request, GError **error) {
    if (!g_strv_contains((const char *[]){"sine", "cylinder", "cone", NULL}, request->arguments[0]))
        return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a study: sine, cylinder or cone",
                       request->arguments[0]);
    return !request->objects || kw_fail(error, KW_ERROR_SYNTAX, "study takes no --object");
}

bool kw_command_study(KwRequest *request, GError **error) {
    const char *name = request->arguments[0];
    if (request->output && !plot(NULL, request->output, error))
        return false;
    g_autoptr(KwCone) cone = g_str_equal(name, "cone") ? kw_cone_new() : NULL;
    Outcome outcome = {
        cone, kw_study_table(g_str_equal(name, "sine") ? KW_STUDY_SINE : KW_STUDY_CYLINDER)};
    g_autoptr(GString) text = g_string_new(NULL);
    if (cone)
        run_cone(cone, request->json, text);
    else
        run_table(&outcome.table, request->json, text);
    if (request->output && !plot(&outcome, request->output, error))
        return false;
    return kw_print_text(text->str, error);
}
