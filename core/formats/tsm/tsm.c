// Reading the T-meshes of Rhino's T-Splines plug-in and of Fusion.
#include "core/base/number.h"
#include "core/formats/format.h"
#include "core/formats/raw-spline.h"
#include "core/formats/tsm/blocks.h"
#include "core/formats/tsm/refine.h"

static bool is_tsm(const char *text) {
    return g_ascii_strncasecmp(text, "#TS0", strlen("#TS0")) == 0;
}

static bool add_sheet(KwModel *model, KwTsmSheet *sheet, const KwIo *io, GError **error) {
    g_auto(KwTsmSurface) surface = {0};
    bool refined = false;
    if (!kw_tsm_find_blocks(sheet, error) || !kw_tsm_surface_init(&surface, sheet, error))
        return false;
    g_autoptr(KwSpline) spline = kw_tsm_refine(&surface, &refined, io->cancellable, error);
    if (!spline)
        return false;
    kw_model_add_read(model, NULL, spline, NULL);
    const char *name = kw_model_name(model, kw_model_count(model) - 1);
    if (sheet->period[0] > 0 || sheet->period[1] > 0)
        kw_warn(io->warnings, "The closed T-mesh of %s is cut open at a seam; the shape is kept.",
                name);
    if (refined && io->warnings)
        kw_warn(io->warnings,
                "The T-mesh of %s is not analysis-suitable, and is refined from %u to %d control "
                "points; the largest error found is %s.",
                name, surface.blends->len, kw_spline_point_count(spline),
                kw_number_rounded(kw_tsm_distance(&surface, spline), 2).text);
    return true;
}

static KwModel *read_tsm(const char *text, const KwIo *io, GError **error) {
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    g_auto(KwTsm) tsm = {0};
    if (!kw_tsm_read(&tsm, text, skipped, error))
        return NULL;
    g_autoptr(GArray) sheets = kw_tsm_lay_out(&tsm, error);
    if (!sheets)
        return NULL;
    g_autoptr(KwModel) model = kw_model_new(tsm.units);
    for (guint i = 0; i < sheets->len; i++)
        if (!add_sheet(model, &g_array_index(sheets, KwTsmSheet, i), io, error))
            return NULL;
    return kw_skipped_report(skipped, model, io->warnings, error);
}

const KwFormat KW_FORMAT_TSM = {
    .name = "T-mesh",
    .extension = "tsm",
    .recognises = is_tsm,
    .read = read_tsm,
};
