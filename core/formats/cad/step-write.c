#include "core/formats/cad/step-write.h"

#include "core/base/length.h"
#include "core/formats/cad/order.h"
#include "core/formats/cad/products.h"
#include "core/formats/cad/step-body.h"
#include "core/formats/cad/step-style.h"
#include "core/spline/spline-internal.h"

#include <math.h>

// Placing a part there and back leaves noise of this part of its coordinates.
static const double PLACING_NOISE = 2e-15;

// The accuracy that the file states, in millimetres.
static const double ACCURACY = 1e-6;

// A solid whose edges lie further from its faces, as a part of its size, is worth a warning.
static const double WIDE_GAP = 1e-3;

typedef struct {
    int definition, shape;
    GArray *order; // of int: its own objects as they are written, by their places among those
} Written;

typedef struct {
    const KwModel *model;
    const KwIo *io;
    KwStepText step;
    KwStepStyles styles;
    int context, product_context, definition_context;
    Written *written; // for each product
} Writer;

const KwUnit *kw_cad_unit(const KwModel *model, GPtrArray *warnings) {
    const KwUnit *unit = kw_unit_named(kw_model_units(model));
    if (!unit)
        kw_warn(warnings,
                "The model has no unit that CAD files know, so the file says millimetres.");
    return unit ? unit : kw_unit_named("mm");
}

static int add_length_unit(KwStepText *step, const KwUnit *unit) {
    static const struct {
        int power;
        const char *name;
    } PREFIXES[] = {
        {18, ".EXA."},  {15, ".PETA."},  {12, ".TERA."},   {9, ".GIGA."},
        {6, ".MEGA."},  {3, ".KILO."},   {2, ".HECTO."},   {1, ".DECA."},
        {-1, ".DECI."}, {-2, ".CENTI."}, {-3, ".MILLI."},  {-6, ".MICRO."},
        {-9, ".NANO."}, {-12, ".PICO."}, {-15, ".FEMTO."}, {-18, ".ATTO."},
    };
    const long power = unit->step ? -3 : lround(log10(unit->millimetres)) - 3;
    const char *prefix = "$";
    for (size_t i = 0; i < G_N_ELEMENTS(PREFIXES); i++)
        prefix = PREFIXES[i].power == power ? PREFIXES[i].name : prefix;
    const int metric = kw_step_add(step, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(%s,.METRE.))", prefix);
    if (!unit->step)
        return metric;
    const int size = kw_step_add(step, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(%s),#%d)",
                                 kw_step_real(unit->millimetres, 0).text, metric);
    return kw_step_add(step, "(CONVERSION_BASED_UNIT('%s',#%d)LENGTH_UNIT()NAMED_UNIT(#%d))",
                       unit->step, size,
                       kw_step_add(step, "DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"));
}

static void add_contexts(Writer *writer, const KwUnit *unit) {
    KwStepText *step = &writer->step;
    const int application = kw_step_add(
        step, "APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
    kw_step_add(
        step,
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#%d)",
        application);
    writer->product_context =
        kw_step_add(step, "PRODUCT_CONTEXT('',#%d,'mechanical')", application);
    writer->definition_context = kw_step_add(
        step, "PRODUCT_DEFINITION_CONTEXT('part definition',#%d,'design')", application);
    const int length = add_length_unit(step, unit);
    const int angle = kw_step_add(step, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    const int solid = kw_step_add(step, "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    const double accuracy = CLAMP(ACCURACY / unit->millimetres, ACCURACY / 1e3, ACCURACY);
    const int uncertainty = kw_step_add(
        step, "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%s),#%d,'distance_accuracy_value','')",
        kw_step_real(accuracy, accuracy / 100).text, length);
    writer->context =
        kw_step_add(step,
                    "(GEOMETRIC_REPRESENTATION_CONTEXT(3)\n"
                    "GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#%d))\n"
                    "GLOBAL_UNIT_ASSIGNED_CONTEXT((#%d,#%d,#%d))REPRESENTATION_CONTEXT('','3D'))",
                    uncertainty, length, angle, solid);
}

// The items of one product, by their kind; and the objects in each.
typedef struct {
    const KwProduct *product;
    KwStepFrame frame;
    GString *items[KW_STEP_ITEM_KINDS];
    GArray *objects[KW_STEP_ITEM_KINDS];
} Contents;

static KwStepFrame frame_of(Writer *writer, const KwOccurrence *occurrence) {
    KwStepFrame frame = {&writer->step, occurrence->product->into, 0};
    if (kw_placement_is_identity(&frame.into))
        return frame;
    for (guint k = 0; k < occurrence->objects->len; k++) {
        const KwSpline *spline =
            kw_model_spline(writer->model, g_array_index(occurrence->objects, int, k));
        frame.noise = fmax(frame.noise, PLACING_NOISE * kw_spline_magnitude(spline));
    }
    return frame;
}

static void check_body(const Writer *writer, const KwBrep *brep, const KwStepBody *body) {
    const char *name = kw_brep_given_name(brep, writer->model);
    name = name ? name : kw_model_name(writer->model, brep->members[0].number);
    if (brep->body->solid && body->kind != KW_STEP_SOLID)
        kw_warn(writer->io->warnings, "“%s” lacks faces, and is written as an open shell.", name);
    if (body->gap > WIDE_GAP * kw_brep_size(brep))
        kw_warn(
            writer->io->warnings,
            "The faces of “%s” lie up to %s from their edges. CAD systems may refuse so wide a "
            "gap.",
            name,
            kw_length_text(kw_number_rounded_up(body->gap, 2), kw_model_units(writer->model)).text);
}

static void add_body(Writer *writer, const Contents *contents, const KwBrep *brep) {
    const char *name = brep->body->name;
    KwStepBody body = kw_step_body(&contents->frame, writer->model, brep, name,
                                   name ? name : contents->product->name);
    g_autofree int *faces = body.faces;
    g_autoptr(GArray) order = body.order;
    check_body(writer, brep, &body);
    kw_step_list_refer(contents->items[body.kind], body.item);
    for (guint k = 0; k < order->len; k++)
        g_array_append_val(contents->objects[body.kind],
                           brep->members[g_array_index(order, int, k)].number);
    kw_step_style_body(&writer->styles, writer->model, brep, body.item, faces);
}

static void add_curves(Writer *writer, const Contents *contents) {
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint k = 0; k < contents->product->curves->len; k++) {
        const int index = g_array_index(contents->product->curves, int, k);
        const KwObject *object = kw_model_object(writer->model, index);
        const KwForm form = kw_object_form(object);
        g_autofree char *name = kw_step_quoted(object->name);
        const int curve = kw_step_bounded_curve(&contents->frame, object->result, &form, name);
        kw_step_style_curve(&writer->styles, object, curve);
        kw_step_list_refer(list, curve);
        g_array_append_val(contents->objects[KW_STEP_SET], index);
    }
    if (list->len > 0)
        kw_step_list_refer(contents->items[KW_STEP_SET],
                           kw_step_add(&writer->step, "GEOMETRIC_CURVE_SET('',(%s))", list->str));
}

// Each kind of item needs a representation of its own. One alone can be the product's.
static int add_representations(Writer *writer, const Contents *contents, const char *name) {
    const char *const kinds[] = {"ADVANCED_BREP_", "MANIFOLD_SURFACE_",
                                 contents->product->curves->len > 0
                                     ? "GEOMETRICALLY_BOUNDED_WIREFRAME_"
                                     : "GEOMETRICALLY_BOUNDED_SURFACE_"};
    KwStepText *step = &writer->step;
    const GArray *placings = contents->product->placings;
    g_autoptr(GString) axes = g_string_new(NULL);
    const int origin = kw_step_axes(step, &KW_IN_PLACE);
    g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);
    for (guint k = 0; k <= placings->len; k++) {
        const int own =
            k ? kw_step_axes(step, &g_array_index(placings, KwPlacing, k - 1).placement) : origin;
        if (g_hash_table_add(listed, GINT_TO_POINTER(own)))
            kw_step_list_refer(axes, own);
    }
    int used = 0;
    for (int kind = 0; kind < KW_STEP_ITEM_KINDS; kind++)
        used += contents->items[kind]->len > 0;
    int whole = used == 1 && placings->len == 0
                    ? 0
                    : kw_step_add(step, "SHAPE_REPRESENTATION(%s,(%s),#%d)", name, axes->str,
                                  writer->context);
    for (int kind = 0; kind < KW_STEP_ITEM_KINDS; kind++) {
        if (contents->items[kind]->len == 0)
            continue;
        const int own = kw_step_add(step, "%sSHAPE_REPRESENTATION(%s,(#%d,%s),#%d)", kinds[kind],
                                    name, origin, contents->items[kind]->str, writer->context);
        if (whole)
            kw_step_add(step, "SHAPE_REPRESENTATION_RELATIONSHIP('','',#%d,#%d)", whole, own);
        whole = whole ? whole : own;
    }
    return whole;
}

static void add_placing(Writer *writer, const Written *outer, const KwPlacing *placing) {
    KwStepText *step = &writer->step;
    const Written *inner = &writer->written[placing->product->number];
    g_autofree char *name = kw_step_quoted(placing->name);
    const int usage = kw_step_add(step, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('%d',%s,'',#%d,#%d,$)",
                                  step->count + 1, name, outer->definition, inner->definition);
    const int from = kw_step_axes(step, &KW_IN_PLACE);
    const int motion = kw_step_add(step, "ITEM_DEFINED_TRANSFORMATION('','',#%d,#%d)", from,
                                   kw_step_axes(step, &placing->placement));
    const int relation = kw_step_add(step,
                                     "(REPRESENTATION_RELATIONSHIP('','',#%d,#%d)\n"
                                     "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#%d)\n"
                                     "SHAPE_REPRESENTATION_RELATIONSHIP())",
                                     inner->shape, outer->shape, motion);
    kw_step_add(step, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#%d,#%d)", relation,
                kw_step_add(step, "PRODUCT_DEFINITION_SHAPE('','',#%d)", usage));
}

static void add_definition(Writer *writer, const KwProduct *product, const char *name) {
    KwStepText *step = &writer->step;
    Written *written = &writer->written[product->number];
    const int entity =
        kw_step_add(step, "PRODUCT(%s,%s,'',(#%d))", name, name, writer->product_context);
    kw_step_add(step, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#%d))", entity);
    written->definition =
        kw_step_add(step, "PRODUCT_DEFINITION('design','',#%d,#%d)",
                    kw_step_add(step, "PRODUCT_DEFINITION_FORMATION('','',#%d)", entity),
                    writer->definition_context);
    kw_step_add(step, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)",
                kw_step_add(step, "PRODUCT_DEFINITION_SHAPE('','',#%d)", written->definition),
                written->shape);
    for (guint k = 0; k < product->placings->len; k++)
        add_placing(writer, written, &g_array_index(product->placings, KwPlacing, k));
}

static int by_value(gconstpointer a, gconstpointer b) {
    return *(const int *)a - *(const int *)b;
}

// `occurrence` is the first of its product.
static void add_product(Writer *writer, const KwOccurrence *occurrence) {
    const KwProduct *product = occurrence->product;
    Written *written = &writer->written[product->number];
    Contents contents = {.product = product, .frame = frame_of(writer, occurrence)};
    for (int kind = 0; kind < KW_STEP_ITEM_KINDS; kind++) {
        contents.items[kind] = g_string_new(NULL);
        contents.objects[kind] = g_array_new(false, false, sizeof(int));
    }
    for (guint k = 0;
         k < product->breps->len && !g_cancellable_is_cancelled(writer->io->cancellable); k++)
        add_body(writer, &contents, product->breps->pdata[k]);
    add_curves(writer, &contents);
    g_autofree char *name = kw_step_quoted(product->name);
    written->shape = add_representations(writer, &contents, name);
    add_definition(writer, product, name);

    written->order = g_array_new(false, false, sizeof(guint));
    for (int kind = 0; kind < KW_STEP_ITEM_KINDS; kind++) {
        for (guint k = 0, place = 0; k < contents.objects[kind]->len; k++)
            if (g_array_binary_search(occurrence->objects,
                                      &g_array_index(contents.objects[kind], int, k), by_value,
                                      &place))
                g_array_append_val(written->order, place);
        g_string_free(contents.items[kind], true);
        g_array_unref(contents.objects[kind]);
    }
}

// Readers take the parts in a product before its own shapes.
static void add_occurrence(Writer *writer, const KwOccurrence *occurrence, GArray *order) {
    for (guint k = 0; k < occurrence->children->len; k++)
        add_occurrence(writer, occurrence->children->pdata[k], order);
    const Written *written = &writer->written[occurrence->product->number];
    if (!written->order)
        add_product(writer, occurrence);
    g_assert(written->order);
    for (guint k = 0; k < written->order->len; k++)
        g_array_append_val(order, g_array_index(occurrence->objects, int,
                                                g_array_index(written->order, guint, k)));
}

// The time is left out, so that the same model gives the same file.
static void append_header(GString *text, const GArray *order) {
    g_autofree char *remark = kw_cad_order_remark(order);
    g_string_append_printf(
        text,
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('%s'),'2;1');\n"
        "FILE_NAME('','',(''),(''),'Knotwork " KW_VERSION "','','');\n"
        "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n",
        remark ? remark : "");
}

bool kw_step_write(const KwModel *model, const KwUnit *unit, GString *text, GArray *order,
                   const KwIo *io, GError **error) {
    g_auto(KwProducts) products = kw_products_of(model);
    g_autoptr(GString) data = g_string_new(NULL);
    g_autoptr(GArray) found = order ? g_array_ref(order) : g_array_new(false, false, sizeof(int));
    g_autofree Written *written = g_new0(Written, products.products->len + 1);
    Writer writer = {model, io, kw_step_text_of(data), .written = written};
    writer.styles = kw_step_styles_of(&writer.step);
    add_contexts(&writer, unit);
    for (guint k = 0; k < products.roots->len; k++)
        add_occurrence(&writer, products.roots->pdata[k], found);
    kw_step_styles_finish(&writer.styles, writer.context);
    kw_step_text_clear(&writer.step);
    for (guint k = 0; k < products.products->len; k++)
        g_array_unref(written[k].order);

    if (products.assembly->unread)
        kw_warn(io->warnings,
                "The file that the model came from also had these, which are not kept: %s.",
                products.assembly->unread);
    append_header(text, found);
    g_string_append_len(text, data->str, (gssize)data->len);
    g_string_append(text, "ENDSEC;\nEND-ISO-10303-21;\n");
    return !g_cancellable_set_error_if_cancelled(io->cancellable, error);
}
