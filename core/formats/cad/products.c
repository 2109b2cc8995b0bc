#include "core/formats/cad/products.h"

#include "core/document/instances.h"
#include "core/formats/raw-spline.h"

typedef struct {
    const KwModel *model;
    KwProducts all;
    KwOccurrence **occurrences; // for each instance; NULL if it is not written
    KwPlacement *frames;        // for each instance: where its product is placed in the model
    GHashTable *brep_of;        // from the index of a body's first object to its KwBrep
} Builder;

static void free_product(gpointer data) {
    KwProduct *product = data;
    g_free(product->name);
    g_array_unref(product->placings);
    g_ptr_array_unref(product->breps);
    g_array_unref(product->curves);
    g_free(product);
}

static void free_occurrence(gpointer data) {
    KwOccurrence *occurrence = data;
    g_array_unref(occurrence->objects);
    g_ptr_array_unref(occurrence->children);
    g_free(occurrence);
}

static KwOccurrence *add_occurrence(const Builder *builder) {
    KwOccurrence *occurrence = g_new(KwOccurrence, 1);
    *occurrence = (KwOccurrence){NULL, g_array_new(false, false, sizeof(int)), g_ptr_array_new()};
    g_ptr_array_add(builder->all.occurrences, occurrence);
    return occurrence;
}

static bool is_curve(const KwModel *model, int index) {
    return kw_space_directions(kw_spline_space(kw_model_spline(model, index))) == 1;
}

static KwProduct *add_product(const Builder *builder, KwOccurrence *occurrence, const char *name,
                              const KwPlacement *frame) {
    KwProduct *product = occurrence->product = g_new(KwProduct, 1);
    *product =
        (KwProduct){.number = (int)builder->all.products->len,
                    .name = g_strdup(name),
                    .into = kw_placement_is_identity(frame) ? *frame : kw_placement_inverse(frame),
                    .placings = g_array_new(false, false, sizeof(KwPlacing)),
                    .breps = g_ptr_array_new(),
                    .curves = g_array_new(false, false, sizeof(int))};
    g_ptr_array_add(builder->all.products, product);
    for (guint k = 0; k < occurrence->objects->len; k++) {
        const int index = g_array_index(occurrence->objects, int, k);
        gpointer brep = g_hash_table_lookup(builder->brep_of, GINT_TO_POINTER(index));
        if (is_curve(builder->model, index))
            g_array_append_val(product->curves, index);
        else if (brep)
            g_ptr_array_add(product->breps, brep);
    }
    return product;
}

static bool is_rigid(const KwInstance *instance) {
    return kw_placement_scale(&instance->world) == 1;
}

static bool has_usual_name(const KwModel *model, int index) {
    g_autofree char *usual = kw_default_name(kw_model_spline(model, index), index);
    return g_str_equal(usual, kw_model_name(model, index));
}

static bool same_joins(const KwJoins *a, const KwJoins *b) {
    return a->uses->len == b->uses->len && kw_rgba_equal(&a->body->colour, &b->body->colour);
}

static bool same_object(const KwModel *model, int first, int second, const KwPlacement *between) {
    const KwObject *a = kw_model_object(model, first);
    const KwObject *b = kw_model_object(model, second);
    return a->attributes.member == b->attributes.member &&
           a->attributes.layer == b->attributes.layer &&
           kw_rgba_equal(&a->attributes.colour, &b->attributes.colour) &&
           a->form.kind == b->form.kind && same_joins(a->joins, b->joins) &&
           (g_str_equal(a->name, b->name) ||
            (has_usual_name(model, first) && has_usual_name(model, second))) &&
           kw_spline_is_image(a->result, between, b->result);
}

static bool same_occurrence(const Builder *builder, int first, int second) {
    const KwAssembly *assembly = builder->all.assembly;
    const KwOccurrence *a = builder->occurrences[first];
    const KwOccurrence *b = builder->occurrences[second];
    bool same = is_rigid(kw_assembly_at(assembly, first)) &&
                is_rigid(kw_assembly_at(assembly, second)) && a->objects->len == b->objects->len &&
                a->children->len == b->children->len;
    for (guint k = 0; same && k < a->children->len; k++)
        same = ((KwOccurrence *)a->children->pdata[k])->product ==
               ((KwOccurrence *)b->children->pdata[k])->product;
    const KwPlacement between = kw_assembly_between(assembly, first, second);
    for (guint k = 0; same && k < a->objects->len; k++)
        same = same_object(builder->model, g_array_index(a->objects, int, k),
                           g_array_index(b->objects, int, k), &between);
    return same;
}

static KwPlacing placing_of(const Builder *builder, int index) {
    const KwInstance *instance = kw_assembly_at(builder->all.assembly, index);
    KwPlacing placing = {builder->occurrences[index]->product, instance->name, instance->placement};
    if (!is_rigid(instance) || !is_rigid(kw_assembly_at(builder->all.assembly, instance->parent))) {
        const KwPlacement home = kw_placement_inverse(&builder->frames[instance->parent]);
        placing.placement = kw_placement_compose(&home, &builder->frames[index]);
    }
    return placing;
}

// `firsts` has for each part the instances that have begun a product.
static void make_product(const Builder *builder, int index, GArray **children, GArray **firsts) {
    const KwInstance *instance = kw_assembly_at(builder->all.assembly, index);
    KwOccurrence *own = builder->occurrences[index];
    for (guint k = 0; k < children[index]->len; k++) {
        const int child = g_array_index(children[index], int, k);
        make_product(builder, child, children, firsts);
        g_ptr_array_add(own->children, builder->occurrences[child]);
    }
    GArray *earlier = firsts[instance->part];
    for (guint k = 0; instance->parent >= 0 && k < earlier->len; k++)
        if (same_occurrence(builder, g_array_index(earlier, int, k), index)) {
            own->product = builder->occurrences[g_array_index(earlier, int, k)]->product;
            return;
        }
    if (instance->parent >= 0)
        g_array_append_val(earlier, index);
    const KwProduct *product =
        add_product(builder, own, instance->part_name, &builder->frames[index]);
    for (guint k = 0; k < children[index]->len; k++)
        g_array_append_vals(
            product->placings,
            (KwPlacing[]){placing_of(builder, g_array_index(children[index], int, k))}, 1);
}

// Those with objects in or below them, and the empty ones in those. A root has no placing.
static void choose_instances(const Builder *builder, const int *numbers) {
    const KwAssembly *assembly = builder->all.assembly;
    for (int i = 0; i < kw_model_count(builder->model); i++) {
        for (int at = numbers[i]; at >= 0 && !builder->occurrences[at];
             at = kw_assembly_at(assembly, at)->parent)
            builder->occurrences[at] = add_occurrence(builder);
        if (numbers[i] >= 0)
            g_array_append_val(builder->occurrences[numbers[i]]->objects, i);
    }
    for (int i = 0; i < kw_assembly_count(assembly); i++) {
        const KwInstance *instance = kw_assembly_at(assembly, i);
        if (instance->parent >= 0 && instance->empty && !builder->occurrences[i] &&
            builder->occurrences[instance->parent])
            builder->occurrences[i] = add_occurrence(builder);
        builder->frames[i] = instance->parent < 0 ? KW_IN_PLACE
                             : is_rigid(instance) ? instance->world
                                                  : builder->frames[instance->parent];
    }
}

static void add_loose(const Builder *builder, int index) {
    const KwBrep *brep = g_hash_table_lookup(builder->brep_of, GINT_TO_POINTER(index));
    const bool curve = is_curve(builder->model, index);
    if (!curve && !brep)
        return;
    KwOccurrence *occurrence = add_occurrence(builder);
    for (int k = 0; k < (curve ? 1 : brep->member_count); k++)
        g_array_append_vals(occurrence->objects, curve ? &index : &brep->members[k].number, 1);
    g_autofree char *name = curve
                                ? g_strdup(kw_model_name(builder->model, index))
                                : kw_brep_name(brep, builder->model, (int)builder->all.roots->len);
    add_product(builder, occurrence, name, &KW_IN_PLACE)->loose = true;
    g_ptr_array_add(builder->all.roots, occurrence);
}

static void add_roots(const Builder *builder, const int *numbers) {
    const int count = kw_assembly_count(builder->all.assembly);
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < 2 * count; i++)
        g_ptr_array_add(lists, g_array_new(false, false, sizeof(int)));
    GArray **children = (GArray **)lists->pdata;
    for (int i = 0; i < count; i++)
        if (builder->occurrences[i] && kw_assembly_at(builder->all.assembly, i)->parent >= 0)
            g_array_append_val(children[kw_assembly_at(builder->all.assembly, i)->parent], i);
    for (int i = 0; i < kw_model_count(builder->model); i++) {
        int root = numbers[i];
        while (root >= 0 && kw_assembly_at(builder->all.assembly, root)->parent >= 0)
            root = kw_assembly_at(builder->all.assembly, root)->parent;
        if (root < 0) {
            add_loose(builder, i);
        } else if (!builder->occurrences[root]->product) {
            make_product(builder, root, children, children + count);
            g_ptr_array_add(builder->all.roots, builder->occurrences[root]);
        }
    }
}

KwProducts kw_products_of(const KwModel *model) {
    g_autofree int *numbers = NULL;
    KwAssembly *assembly = kw_model_assembly(model, &numbers);
    g_autofree KwOccurrence **occurrences = g_new0(KwOccurrence *, kw_assembly_count(assembly) + 1);
    g_autofree KwPlacement *frames = g_new0(KwPlacement, kw_assembly_count(assembly) + 1);
    g_autoptr(GHashTable) brep_of = g_hash_table_new(NULL, NULL);
    const Builder builder = {model,
                             {g_ptr_array_new_with_free_func(free_product), g_ptr_array_new(),
                              assembly, kw_model_breps(model),
                              g_ptr_array_new_with_free_func(free_occurrence)},
                             occurrences,
                             frames,
                             brep_of};
    for (guint k = 0; k < builder.all.breps->len; k++) {
        KwBrep *brep = builder.all.breps->pdata[k];
        g_hash_table_insert(brep_of, GINT_TO_POINTER(brep->members[0].number), brep);
    }
    choose_instances(&builder, numbers);
    add_roots(&builder, numbers);
    return builder.all;
}

void kw_products_clear(KwProducts *products) {
    g_ptr_array_unref(products->products);
    g_ptr_array_unref(products->roots);
    g_ptr_array_unref(products->breps);
    g_ptr_array_unref(products->occurrences);
    kw_assembly_unref(products->assembly);
}
