#include "core/operations/export.h"

#include "core/edit/task.h"
#include "core/formats/formats-internal.h"
#include "core/operations/options-private.h"

#include <math.h>

KwFormatTraits kw_format_traits(const char *path) {
    g_return_val_if_fail(path, 0);
    const KwFormat *format = kw_format_for_path(path, NULL);
    if (!format)
        return 0;
    return (format->mesh ? KW_TRAIT_MESH : 0) |
           (format->holds & KW_HOLDS_SOLIDS && !format->complete ? KW_TRAIT_CAD : 0) |
           (format->holds & KW_HOLDS_ERRORS ? KW_TRAIT_ERROR : 0);
}

// 0 for a figure that is missing.
static double of_whole(const KwReport *report, KwFigure figure) {
    return report ? fmax(kw_report_figure(report, KW_REPORT_WHOLE, figure), 0) : 0;
}

bool kw_model_export(const KwModel *model, const char *path, const KwOptions *options,
                     const KwReport *report, GPtrArray *warnings, GCancellable *cancellable,
                     GError **error) {
    g_return_val_if_fail(model && path, false);
    const double asked = kw_options_or_defaults(options)->mesh_tolerance;
    const double tolerance = of_whole(report, KW_FIGURE_TOLERANCE);
    const double spent = fmax(of_whole(report, KW_FIGURE_BOUND), of_whole(report, KW_FIGURE_MAX));
    const double left = fmax(tolerance - spent, KW_FACET_SHARE * tolerance);
    const KwIo io = {.warnings = warnings,
                     .cancellable = cancellable,
                     .mesh_tolerance = asked > 0 ? asked : left,
                     .mesh_as_usual = asked == 0};
    return kw_model_write(model, path, NULL, &io, error);
}
