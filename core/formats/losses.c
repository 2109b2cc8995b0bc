#include "core/formats/losses.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/document/to-faces.h"
#include "core/formats/raw-spline.h"
#include "core/project/convert.h"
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
    if (kw_object_trims(object) && format->holds & KW_HOLDS_TRIMS &&
        !(format->holds & KW_HOLDS_ISLANDS) && kw_trims_region_count(kw_object_trims(object)) > 1)
        return kw_fail(
            error, KW_ERROR_REFUSED,
            "object %d (%s) is trimmed to separate regions, which a .%s file cannot hold", index,
            object->name, format->extension);
    return true;
}

// The one part that every CAD file has is no loss.
static KwHolds design_of(const KwObject *object) {
    const KwAttributes *own = &object->attributes;
    const KwBody *body = object->joins ? object->joins->body : NULL;
    const bool face = kw_space_directions(object->result->space) == 2;
    KwHolds needs =
        (body && body->solid && body->sewn == 0 ? KW_HOLDS_SOLIDS : 0) |
        (face && kw_object_form(object).kind != KW_FORM_SPLINE ? KW_HOLDS_FORMS : 0) |
        (kw_instance_of(own) && kw_assembly_count(own->assembly) > 1 ? KW_HOLDS_PARTS : 0) |
        (own->layer ? KW_HOLDS_LAYERS : 0) |
        (own->colour.given || (body && body->colour.given) ? KW_HOLDS_COLOURS : 0);
    for (guint i = 0; own->groups && i < own->groups->len; i++)
        needs |= g_array_index(own->groups, KwGrouping, i).side < 0 ? KW_HOLDS_SUBDOMAINS
                                                                    : KW_HOLDS_BOUNDARIES;
    return needs;
}

static void warn_of_design(const KwFormat *format, KwHolds needs, GPtrArray *warnings) {
    static const struct {
        KwHolds what;
        const char *words;
    } KINDS[] = {
        {KW_HOLDS_SOLIDS, N_("solids (their faces come loose)")},
        {KW_HOLDS_FORMS, N_("analytic faces (planes, cylinders and the like become splines)")},
        {KW_HOLDS_PARTS, N_("the parts of the assembly")},
        {KW_HOLDS_LAYERS, N_("layers")},
        {KW_HOLDS_COLOURS, N_("colours")},
        {KW_HOLDS_BOUNDARIES, N_("the names and numbers of boundaries")},
        {KW_HOLDS_SUBDOMAINS, N_("subdomains")},
    };
    // Nobody expects more than the skin of a solid in a mesh.
    const KwHolds held = format->holds | (format->mesh ? KW_HOLDS_SOLIDS | KW_HOLDS_FORMS : 0);
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++)
        if (needs & ~held & KINDS[i].what)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", _(KINDS[i].words));
    if (list->len > 0)
        kw_warn(warnings, "Lost in a .%s file: %s.", format->extension, list->str);
}

static KwHolds needs_of(const KwObject *object, int index) {
    const KwSpace *space = object->result->space;
    g_autofree char *name = kw_default_name(object->result, index);
    KwHolds needs = (g_str_equal(name, object->name) ? 0 : KW_HOLDS_NAMES) |
                    (kw_object_is_edited(object) ? KW_HOLDS_ERRORS : 0) |
                    (kw_spline_field_count(object->result) > 0 ? KW_HOLDS_FIELDS : 0) |
                    (kw_object_trims(object) ? KW_HOLDS_TRIMS : 0) | design_of(object);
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
    warn_of_design(format, needs, warnings);
    return true;
}

static bool add_nurbs(KwModel *model, const KwObject *object, GError **error) {
    g_autoptr(KwSpline) tensor = kw_spline_to_tensor(object->result, error);
    if (!tensor) {
        g_prefix_error(error, _("%s cannot be converted to NURBS: "), object->name);
        return false;
    }
    g_autoptr(KwObject) converted = kw_object_with_result(object, tensor);
    kw_model_put(model, converted);
    return true;
}

KwModel *kw_format_convert_spaces(const KwFormat *format, const KwModel *model, const KwIo *io,
                                  GError **error) {
    if (format->complete || format->holds & KW_HOLDS_ANY_SPACE)
        return kw_model_ref(model);
    g_autoptr(KwModel) converted = kw_model_new(kw_model_units(model));
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        bool added = true;
        if (kw_space_tmesh_basis(object->result->space)) {
            added = add_nurbs(converted, object, error);
            kw_warn(io->warnings,
                    "A .%s file holds no T-splines; they are converted exactly to NURBS.",
                    format->extension);
        } else if (kw_object_is_extracted(object)) {
            g_autofree char *note = NULL;
            added = kw_model_put_faces(converted, object, false, &note, io->cancellable, error);
            kw_warn(io->warnings,
                    "A .%s file holds no extracted surfaces; they are converted to NURBS faces.",
                    format->extension);
            if (note)
                kw_warn(io->warnings, "%s", note);
        } else {
            kw_model_put(converted, object);
        }
        if (!added || g_cancellable_set_error_if_cancelled(io->cancellable, error))
            return NULL;
    }
    return g_steal_pointer(&converted);
}
