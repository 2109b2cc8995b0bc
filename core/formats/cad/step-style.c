#include "core/formats/cad/step-style.h"

static void free_list(gpointer list) {
    g_string_free(list, true);
}

KwStepStyles kw_step_styles_of(KwStepText *step) {
    return (KwStepStyles){step, g_string_new(NULL), g_ptr_array_new(),
                          g_hash_table_new_full(NULL, NULL, NULL, free_list)};
}

static int add_colour(KwStepText *step, const KwRgba *colour) {
    return kw_step_share(step, "COLOUR_RGB('',%s,%s,%s)", kw_step_real(colour->rgb[0], 0).text,
                         kw_step_real(colour->rgb[1], 0).text,
                         kw_step_real(colour->rgb[2], 0).text);
}

static void add_styled(KwStepStyles *styles, int style, int item) {
    const int assignment =
        kw_step_share(styles->step, "PRESENTATION_STYLE_ASSIGNMENT((#%d))", style);
    kw_step_list_refer(styles->styled, kw_step_add(styles->step, "STYLED_ITEM('color',(#%d),#%d)",
                                                   assignment, item));
}

static void colour_surface(KwStepStyles *styles, const KwRgba *colour, int item) {
    if (!colour->given)
        return;
    KwStepText *step = styles->step;
    const int rgb = add_colour(step, colour);
    const int fill = kw_step_share(step, "FILL_AREA_STYLE('',(#%d))",
                                   kw_step_share(step, "FILL_AREA_STYLE_COLOUR('',#%d)", rgb));
    g_autoptr(GString) list = g_string_new(NULL);
    kw_step_list_refer(list, kw_step_share(step, "SURFACE_STYLE_FILL_AREA(#%d)", fill));
    if (colour->transparency > 0)
        kw_step_list_refer(
            list,
            kw_step_share(
                step, "SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,#%d,(#%d))", rgb,
                kw_step_share(step, "SURFACE_STYLE_TRANSPARENT(%s)",
                              kw_step_real(colour->transparency, 0).text)));
    const int side = kw_step_share(step, "SURFACE_SIDE_STYLE('',(%s))", list->str);
    add_styled(styles, kw_step_share(step, "SURFACE_STYLE_USAGE(.BOTH.,#%d)", side), item);
}

static void put_on_layer(KwStepStyles *styles, const char *layer, int item) {
    if (!layer)
        return;
    if (!g_hash_table_contains(styles->items, layer)) {
        g_ptr_array_add(styles->layers, (gpointer)layer);
        g_hash_table_insert(styles->items, (gpointer)layer, g_string_new(NULL));
    }
    kw_step_list_refer(g_hash_table_lookup(styles->items, layer), item);
}

void kw_step_style_body(KwStepStyles *styles, const KwModel *model, const KwBrep *brep, int item,
                        const int *faces) {
    const char *common = kw_model_object(model, brep->members[0].number)->attributes.layer;
    for (int i = 1; i < brep->member_count; i++)
        common = kw_model_object(model, brep->members[i].number)->attributes.layer == common
                     ? common
                     : NULL;
    colour_surface(styles, &brep->body->colour, item);
    put_on_layer(styles, common, item);
    for (int i = 0; i < brep->member_count; i++) {
        const KwAttributes *own = &kw_model_object(model, brep->members[i].number)->attributes;
        colour_surface(styles, &own->colour, faces[i]);
        put_on_layer(styles, common ? NULL : own->layer, faces[i]);
    }
}

void kw_step_style_curve(KwStepStyles *styles, const KwObject *object, int item) {
    put_on_layer(styles, object->attributes.layer, item);
    if (!object->attributes.colour.given)
        return;
    const int font = kw_step_share(styles->step, "DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous')");
    add_styled(styles,
               kw_step_share(styles->step, "CURVE_STYLE('',#%d,POSITIVE_LENGTH_MEASURE(0.1),#%d)",
                             font, add_colour(styles->step, &object->attributes.colour)),
               item);
}

void kw_step_styles_finish(KwStepStyles *styles, int context) {
    if (styles->styled->len > 0)
        kw_step_add(styles->step,
                    "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(%s),#%d)",
                    styles->styled->str, context);
    for (guint k = 0; k < styles->layers->len; k++) {
        g_autofree char *name = kw_step_quoted(styles->layers->pdata[k]);
        const GString *items = g_hash_table_lookup(styles->items, styles->layers->pdata[k]);
        kw_step_add(styles->step, "PRESENTATION_LAYER_ASSIGNMENT(%s,'',(%s))", name, items->str);
    }
    g_string_free(styles->styled, true);
    g_ptr_array_unref(styles->layers);
    g_hash_table_unref(styles->items);
}
