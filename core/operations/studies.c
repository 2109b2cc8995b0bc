#include "core/operations/studies.h"

#include "core/base/fail.h"
#include "core/edit/study.h"
#include "core/operations/report-private.h"

static void run_table(KwStudy study, KwReport *report, GCancellable *cancellable) {
    KwStudyTable table = kw_study_table(study);
    for (int i = 0; i < KW_STUDY_DEGREES * table.levels; i++) {
        KwStudyRow *row = &table.rows[i / table.levels][i % table.levels];
        if (!kw_study_run(study, row, NULL, cancellable))
            return;
        const int entry = kw_report_add(report);
        kw_report_set(report, entry, KW_FIGURE_DEGREE, row->degree);
        kw_report_set(report, entry, KW_FIGURE_SPANS, row->spans);
        kw_report_set_all(report, entry, KW_FIGURE_RMS_BY_METHOD, row->error, KW_RIVALS);
    }
}

static void run_cone(KwReport *report, GCancellable *cancellable) {
    g_autoptr(KwCone) cone = kw_cone_new();
    for (int step = 0; step <= KW_CONE_STEPS && !g_cancellable_is_cancelled(cancellable); step++) {
        if (step > 0)
            kw_cone_advance(cone);
        kw_report_set_all(report, kw_report_add(report), KW_FIGURE_RANGE, cone->ranges[step], 2);
        if (step % KW_CONE_STEPS == 0) {
            g_autofree KwRaster *raster = kw_cone_raster(cone, step);
            kw_report_set_all(report, step, KW_FIGURE_SAMPLES, raster->values,
                              raster->count[0] * raster->count[1]);
        }
    }
}

bool kw_study(const char *name, KwReport *report, GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(name && report, false);
    kw_report_clear(report, true);
    if (g_str_equal(name, "sine"))
        run_table(KW_STUDY_SINE, report, cancellable);
    else if (g_str_equal(name, "cylinder"))
        run_table(KW_STUDY_CYLINDER, report, cancellable);
    else if (g_str_equal(name, "cone"))
        run_cone(report, cancellable);
    else
        return kw_fail(error, KW_ERROR_UNSUPPORTED, "“%s” is not a study: sine, cylinder or cone",
                       name);
    if (!g_cancellable_set_error_if_cancelled(cancellable, error))
        return true;
    kw_report_clear(report, true);
    return false;
}
