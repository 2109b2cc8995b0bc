// Reading the T-meshes of Rhino's T-Splines plug-in and of Fusion.
#include "core/base/number.h"
#include "core/formats/format.h"
#include "core/formats/raw-spline.h"
#include "core/formats/tsm/blocks.h"
#include "core/formats/tsm/refine.h"
#include "core/formats/tsm/unstructured.h"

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

// `closed` is set if a sheet has had to be cut open.
static KwModel *read_sheets(const KwTsm *tsm, const KwIo *io, bool *closed, GError **error) {
    g_autoptr(GArray) sheets = kw_tsm_lay_out(tsm, error);
    g_autoptr(KwModel) model = kw_model_new(tsm->units);
    for (guint i = 0; sheets && i < sheets->len; i++) {
        KwTsmSheet *sheet = &g_array_index(sheets, KwTsmSheet, i);
        *closed |= sheet->period[0] > 0 || sheet->period[1] > 0;
        if (!add_sheet(model, sheet, io, error))
            return NULL;
    }
    return sheets ? g_steal_pointer(&model) : NULL;
}

// Open rectangles become T-splines of their own kind, which can take any degree.
static KwModel *read_tsm(const char *text, const KwIo *io, GError **error) {
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    g_auto(KwTsm) tsm = {0};
    if (!kw_tsm_read(&tsm, text, skipped, error))
        return NULL;
    KwIo own = *io;
    g_autoptr(GPtrArray) warnings = own.warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) cause = NULL;
    bool closed = false;
    g_autoptr(KwModel) model = read_sheets(&tsm, &own, &closed, &cause);
    if (cause && !g_error_matches(cause, KW_ERROR, KW_ERROR_UNSUPPORTED)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return NULL;
    }
    g_autoptr(GArray) grips = kw_found_new();
    g_autoptr(KwSpline) whole =
        !model || closed ? kw_tsm_unstructured(&tsm, grips, io->warnings, model ? NULL : error)
                         : NULL;
    if (whole) {
        g_clear_pointer(&model, kw_model_unref);
        model = kw_model_new(tsm.units);
        kw_model_add_read(model, NULL, whole, NULL);
    } else if (model && io->warnings) {
        g_ptr_array_extend_and_steal(io->warnings, g_steal_pointer(&warnings));
    }
    return model ? kw_skipped_report(skipped, model, io->warnings, error) : NULL;
}

const KwFormat KW_FORMAT_TSM = {
    .name = "T-mesh",
    .extension = "tsm",
    .recognises = is_tsm,
    .read = read_tsm,
};
