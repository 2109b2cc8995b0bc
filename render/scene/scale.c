#include "render/scene/scale.h"

#include "core/base/language.h"

static KwScale lens_scale(const KwScene *scene) {
    static const char *const titles[KW_LENS_KINDS] = {[KW_LENS_NORMALS] = N_("Normals"),
                                                      [KW_LENS_FORMULA] = N_("Formula"),
                                                      [KW_LENS_GAUSSIAN] = N_("Gaussian"),
                                                      [KW_LENS_MEAN] = N_("Mean")};
    static const int powers[KW_LENS_KINDS] = {[KW_LENS_GAUSSIAN] = -2, [KW_LENS_MEAN] = -1};
    const KwLens *lens = &scene->lens;
    KwScale scale = {.ramp = kw_lens_ramp(lens),
                     .peak = scene->peaks[0],
                     .title = _(titles[lens->kind]),
                     .quantity = _("curvature"),
                     .units = kw_model_units(scene->model),
                     .power = powers[lens->kind]};
    if (lens->kind == KW_LENS_NORMALS)
        scale.quantity = lens->angle ? _("error, °") : _("error");
    else if (lens->kind == KW_LENS_FORMULA)
        scale.quantity = lens->misfit ? _("error") : _("value");
    for (const KwItem *item = scene->items; item < scene->items + scene->count; item++) {
        double error = 0;
        const double *at = kw_finding_worst(item->shapes[KW_RESULT]->finding, &error);
        scale.shown |= !item->shapes[KW_RESULT]->finding->trouble;
        if (at && error > fmax(scale.error, 1e-3 * scale.peak)) {
            scale.worst = item;
            scale.at = at;
            scale.error = error;
        }
    }
    return scale;
}

const char *kw_measure_words(unsigned metrics, KwMeasure measure) {
    if (metrics == (1U << KW_METRIC_SHAPE | 1U << KW_METRIC_PARAMETER))
        return _("mixed measures");
    return (metrics ? metrics == 1U << KW_METRIC_SHAPE : measure == KW_MEASURE_SHAPE)
               ? _("by shape")
               : _("at equal parameters");
}

KwScale kw_scene_scale(const KwScene *scene, const KwDisplay *display) {
    if (kw_lens_colours(&scene->lens))
        return lens_scale(scene);
    const KwDeviation *deviation = scene->worst ? &scene->worst->measured->deviation : NULL;
    return (KwScale){
        .shown = deviation && display->show & KW_SHOW_ERROR && scene->lens.kind == KW_LENS_NONE,
        .ramp = display->error_kind,
        .peak = scene->peaks[display->error_kind],
        .title = display->error_kind == KW_ERROR_NORMAL ? _("Normal") : _("Error"),
        .quantity = kw_measure_words(scene->metrics, scene->lens.measure),
        .units = kw_model_units(scene->model),
        .power = 1,
        .worst = scene->worst,
        .at = deviation ? deviation->at : NULL,
        .error = deviation ? deviation->max : 0,
    };
}

char *kw_scale_caption(const KwScale *scale) {
    if (!scale->units || scale->power >= 0)
        return g_strdup(scale->quantity ? scale->quantity : "");
    return g_strconcat(scale->quantity, ", 1/", scale->units, scale->power == -2 ? "²" : "", NULL);
}
