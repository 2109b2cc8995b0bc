#include "core/operations/report-private.h"

#include <math.h>

enum {
    FIGURES = KW_FIGURE_EDGE_FORMS + 1
};

typedef struct {
    double *values[FIGURES];
    int counts[FIGURES];
    char *name;
} Entry;

struct KwReport {
    GArray *entries;     // the whole comes first
    GPtrArray *warnings; // ends with NULL
    KwReport *bodies;
};

static void clear_entry(gpointer data) {
    Entry *entry = data;
    g_free(entry->name);
    for (int figure = 0; figure < FIGURES; figure++)
        g_free(entry->values[figure]);
}

static KwReport *report_new(KwReport *bodies) {
    KwReport *report = g_new(KwReport, 1);
    report->bodies = bodies;
    report->entries = g_array_new(false, true, sizeof(Entry));
    g_array_set_clear_func(report->entries, clear_entry);
    report->warnings = g_ptr_array_new_null_terminated(1, g_free, true);
    kw_report_add(report);
    return report;
}

KwReport *kw_report_new(void) {
    return report_new(report_new(NULL));
}

void kw_report_free(KwReport *report) {
    g_return_if_fail(report);
    g_clear_pointer(&report->bodies, kw_report_free);
    g_array_unref(report->entries);
    g_ptr_array_unref(report->warnings);
    g_free(report);
}

int kw_report_count(const KwReport *report) {
    g_return_val_if_fail(report, 0);
    return (int)report->entries->len - 1;
}

static bool is_figure(const KwReport *report, int entry, KwFigure figure) {
    return report && entry >= KW_REPORT_WHOLE && entry < kw_report_count(report) &&
           (guint)figure < FIGURES;
}

const double *kw_report_figures(const KwReport *report, int entry, KwFigure figure, int *count) {
    g_return_val_if_fail(is_figure(report, entry, figure), NULL);
    const Entry *found = &g_array_index(report->entries, Entry, entry + 1);
    if (count)
        *count = found->counts[figure];
    return found->values[figure];
}

double kw_report_figure(const KwReport *report, int entry, KwFigure figure) {
    g_return_val_if_fail(is_figure(report, entry, figure), NAN);
    const double *values = kw_report_figures(report, entry, figure, NULL);
    return values ? values[0] : NAN;
}

const KwReport *kw_report_bodies(const KwReport *report) {
    g_return_val_if_fail(report, NULL);
    return report->bodies;
}

const char *kw_report_name(const KwReport *report, int entry) {
    g_return_val_if_fail(is_figure(report, entry, 0), NULL);
    return g_array_index(report->entries, Entry, entry + 1).name;
}

KwReport *kw_report_add_body(KwReport *report, char *name, int *entry) {
    *entry = kw_report_add(report->bodies);
    g_array_index(report->bodies->entries, Entry, *entry + 1).name = name;
    return report->bodies;
}

const char *const *kw_report_warnings(const KwReport *report) {
    g_return_val_if_fail(report, NULL);
    return (const char *const *)report->warnings->pdata;
}

void kw_report_clear(KwReport *report, bool warnings) {
    g_array_set_size(report->entries, 0);
    kw_report_add(report);
    if (report->bodies)
        kw_report_clear(report->bodies, false);
    if (warnings)
        g_ptr_array_set_size(report->warnings, 0);
}

int kw_report_add(KwReport *report) {
    g_array_set_size(report->entries, report->entries->len + 1);
    return kw_report_count(report) - 1;
}

void kw_report_set_all(KwReport *report, int entry, KwFigure figure, const double *values,
                       int count) {
    Entry *found = &g_array_index(report->entries, Entry, entry + 1);
    g_free(found->values[figure]);
    found->values[figure] = g_memdup2(values, count * sizeof *values);
    found->counts[figure] = count;
}

void kw_report_set(KwReport *report, int entry, KwFigure figure, double value) {
    kw_report_set_all(report, entry, figure, &value, 1);
    if (figure == KW_FIGURE_MAX || figure == KW_FIGURE_BOUND ||
        (!report->bodies && (figure == KW_FIGURE_GAP || figure == KW_FIGURE_ANGLE))) {
        const double largest = fmax(value, kw_report_figure(report, KW_REPORT_WHOLE, figure));
        kw_report_set_all(report, KW_REPORT_WHOLE, figure, &largest, 1);
    }
}

void kw_report_warn(KwReport *report, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(report->warnings, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}
