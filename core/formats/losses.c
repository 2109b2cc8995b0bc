#include "core/formats/losses.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/raw-spline.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

static bool check_kind(const KwFormat *format, const KwModel *model, int index, GError **error) {
    const KwObject *object = kw_model_object(model, index);
    const int directions = kw_space_directions(object->result->space);
    const int first = kw_space_directions(kw_model_spline(model, 0)->space);
    if (!(format->holds & KW_HOLDS_CURVES << (directions - 1)))
        return kw_fail(error, KW_ERROR_REFUSED,
                       "object %d (%s) is a %s, which a .%s file cannot hold", index, object->name,
                       _(kw_directions_noun(directions)), format->extension);
    if (!(format->holds & KW_HOLDS_MIXTURES) && directions != first)
        return kw_fail(
            error, KW_ERROR_REFUSED,
            "a %s file holds one kind of object, but object 0 is a %s and object %d a %s",
            format->name, _(kw_directions_noun(first)), index, _(kw_directions_noun(directions)));
    if (object->trims && format->holds & KW_HOLDS_TRIMS && !(format->holds & KW_HOLDS_ISLANDS) &&
        kw_trims_region_count(object->trims) > 1)
        return kw_fail(
            error, KW_ERROR_REFUSED,
            "object %d (%s) is trimmed to separate regions, which a .%s file cannot hold", index,
            object->name, format->extension);
    return true;
}

static KwHolds needs_of(const KwObject *object, int index) {
    const KwSpace *space = object->result->space;
    g_autofree char *name = kw_default_name(object->result, index);
    KwHolds needs = (g_str_equal(name, object->name) ? 0 : KW_HOLDS_NAMES) |
                    (kw_object_is_edited(object) ? KW_HOLDS_ERRORS : 0) |
                    (kw_spline_field_count(object->result) > 0 ? KW_HOLDS_FIELDS : 0) |
                    (object->trims ? KW_HOLDS_TRIMS : 0);
    for (int d = 0; d < kw_space_directions(space); d++)
        if (kw_knots_is_periodic(kw_space_knots(space, d)))
            needs |= KW_HOLDS_PERIODS;
    return needs;
}

bool kw_format_check(const KwFormat *format, const KwModel *model, GPtrArray *warnings,
                     GError **error) {
    static const struct {
        KwHolds what;
        const char *words;
    } LOSSES[] = {
        {KW_HOLDS_TRIMS, N_("A .%s file holds no trims; the surfaces are written whole.")},
        {KW_HOLDS_NAMES, N_("A .%s file holds no names.")},
        {KW_HOLDS_FIELDS, N_("A .%s file holds no fields.")},
        {KW_HOLDS_ERRORS, N_("A .%s file holds the results, without their originals and steps.")},
        {KW_HOLDS_PERIODS, N_("A .%s file does not mark splines as smoothly closed (periodic). "
                              "Their shape is kept, but a later edit can open or kink the seam.")},
    };
    if (format->complete)
        return true;
    if (kw_model_count(model) == 0)
        return kw_fail(error, KW_ERROR_REFUSED, "a .%s file needs at least one object",
                       format->extension);
    KwHolds needs = 0;
    for (int i = 0; i < kw_model_count(model); i++) {
        if (!check_kind(format, model, i, error))
            return false;
        needs |= needs_of(kw_model_object(model, i), i);
    }
    if (kw_model_units(model) && !(format->holds & KW_HOLDS_UNITS))
        kw_warn(warnings, "A .%s file holds no units. Its lengths keep the unit of the model (%s).",
                format->extension, kw_model_units(model));
    for (size_t i = 0; i < G_N_ELEMENTS(LOSSES); i++)
        if (needs & ~format->holds & LOSSES[i].what)
            kw_warn(warnings, LOSSES[i].words, format->extension);
    return true;
}
