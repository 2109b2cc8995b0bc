// Solids and assemblies in IGES, as Knotwork and as Open CASCADE read them.
#include "core/body/volume.h"
#include "core/document/bodies.h"
#include "core/formats/raw-spline.h"
#include "core/spline/primitives.h"
#include "tests/body/judge.h"
#include "tests/formats/samples.h"
#include "tests/support/reference.h"

static const double ROUNDED_BOX_VOLUME = 23570.796;
static const KwRgba RED = {true, {1, 0, 0}, 0};
static const KwRgba GLASS = {true, {0.25, 0.5, 0.75}, 0.5};

// How many entities of a type the scratch file has.
static int count_entities(const char *name, int type) {
    g_autofree char *text = file_text(scratch_path(name));
    g_autofree char *field = g_strdup_printf("\n%8d", type);
    int records = 0;
    for (const char *c = text; (c = strstr(c, field)); c++)
        records += c[73] == 'D';
    return records / 2;
}

static void assert_solids(const char *name, int solids, int faces, double volume) {
    g_auto(Judgement) found = judge(scratch_path(name));
    g_assert_cmpint(found.solids, ==, solids);
    g_assert_cmpint(found.valid_solids, ==, solids);
    g_assert_cmpint(found.faces, ==, faces);
    g_assert_cmpfloat_with_epsilon(found.volume, volume, 1e-5 * volume);
    g_assert_cmpfloat(found.gap, <, 1e-5 * found.size);
}

static void assert_same_objects(const KwModel *given, const KwModel *read) {
    g_assert_cmpint(kw_model_count(read), ==, kw_model_count(given));
    for (int i = 0; i < kw_model_count(given); i++) {
        const KwObject *a = kw_model_object(given, i);
        const KwObject *b = kw_model_object(read, i);
        g_assert_cmpstr(b->name, ==, a->name);
        g_assert_cmpstr(b->attributes.layer, ==, a->attributes.layer);
        g_assert_cmpmem(b->attributes.colour.rgb, 24, a->attributes.colour.rgb, 24);
        g_assert_true(kw_spline_is_image(a->result, &KW_IN_PLACE, b->result));
    }
}

// The first `count` faces of a unit cube, placed and not yet sewn.
static void add_faces(KwModel *model, int count, KwPlacement placement, KwAttributes attributes) {
    g_autoptr(KwModel) box = load_model(data_path("faults/box-of-six.kw"));
    for (int i = 0; i < count; i++) {
        g_autoptr(KwSpline) face = kw_spline_placed(kw_model_spline(box, i), &placement);
        attributes.member = i;
        kw_model_add_read(model, NULL, face, NULL)->attributes = kw_attributes_copy(&attributes);
    }
}

static KwPlacement shifted(double x, double scale) {
    return (KwPlacement){{{scale, 0, 0, x}, {0, scale, 0, x}, {0, 0, scale, x}}};
}

static void test_analytic_solid(void) {
    g_autoptr(KwModel) model = load_model(data_path("faults/rounded-box.step"));
    g_autoptr(KwModel) again = through_file(model, "a.igs");
    assert_solids("a.igs", 1, 10, ROUNDED_BOX_VOLUME);
    g_auto(Judgement) found = judge(scratch_path("a.igs"));
    g_assert_cmpint(found.analytic_faces, ==, 10);
    g_assert_cmpint(found.analytic_edges, ==, 24);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(again, i);
        g_assert_cmpint(object->form.kind, ==, kw_model_object(model, i)->form.kind);
        g_assert_cmpint(kw_assembly_count(object->attributes.assembly), ==, 1);
        g_assert_true(object->joins->body->solid && object->joins->body->sewn == 0);
    }
    save_warnings(again, "b.step");
    assert_solids("b.step", 1, 10, ROUNDED_BOX_VOLUME);
}

// A slanted rod, whose ends are whole ellipses with their vertices beside the axes.
static void test_ellipses(void) {
    g_autoptr(KwModel) model = load_model(data_path("slanted-rod.step"));
    g_assert_cmpstr(save_warnings(model, "a.igs"), ==, "");
    assert_solids("a.igs", 1, 3, 4.5 * G_PI);
}

// A parabola, revolved about the axis on which it ends.
static void test_revolved_pole(void) {
    g_autoptr(KwModel) model = load_model(data_path("dome.step"));
    g_assert_cmpint(kw_model_object(model, 0)->form.kind, ==, KW_FORM_REVOLUTION);
    g_autoptr(KwModel) again = through_file(model, "a.igs");
    assert_solids("a.igs", 1, 2, 4 * G_PI);
    g_assert_cmpint(kw_model_count(again), ==, 2);
    assert_same_shape(kw_model_spline(model, 0), kw_model_spline(again, 0));
}

// The faces of two cubes and of an open box take turns.
static void test_sewn(void) {
    g_autoptr(KwModel) apart = kw_model_new("mm");
    add_faces(apart, 6, shifted(0, 1), (KwAttributes){0});
    add_faces(apart, 6, shifted(3, 2), (KwAttributes){.layer = g_intern_string("big")});
    add_faces(apart, 5, shifted(7, 1), (KwAttributes){.colour = RED});
    g_autoptr(KwModel) model = kw_model_new("mm");
    for (int i = 0; i < 17; i++) {
        const KwObject *object = kw_model_object(apart, i * 7 % 17);
        kw_model_add_read(model, NULL, object->result, NULL)->attributes = object->attributes;
    }
    g_assert_cmpstr(save_warnings(model, "a.igs"), ==, "");
    assert_solids("a.igs", 2, 17, 9);
    g_assert_cmpint(count_entities("a.igs", 510), ==, 12);
    g_assert_cmpint(count_entities("a.igs", 308), ==, 0);
    g_autoptr(KwModel) again = load_model(scratch_path("a.igs"));
    assert_same_objects(model, again);
}

// Makes the objects from `first` on a shell of `body`, as a file would state it.
static KwModel *with_shell(const KwModel *model, int first, const KwBody *body, int shell) {
    KwModel *sewn = kw_model_sewn(model);
    for (int i = first; i < kw_model_count(sewn); i++) {
        const KwJoins *found = kw_model_object(sewn, i)->joins;
        g_autoptr(KwObject) object = kw_object_copy(kw_model_object(sewn, i));
        KwJoins *stated = kw_joins_new(body, shell, found->reversed != (shell > 0));
        for (guint k = 0; k < found->uses->len; k++)
            kw_joins_add(stated, *kw_joins_use(found, k));
        kw_joins_unref(object->joins);
        object->joins = stated;
        kw_model_put(sewn, object);
    }
    return sewn;
}

static void test_void_and_shell(void) {
    g_autoptr(KwBody) hollow = kw_body_new("hollow");
    g_autoptr(KwBody) tray = kw_body_new("tray");
    hollow->solid = true;
    hollow->colour = RED;
    g_autoptr(KwModel) inner = kw_model_new("mm");
    add_faces(inner, 6, shifted(1, 1), (KwAttributes){0});
    g_autoptr(KwModel) outer = with_shell(inner, 0, hollow, 1);
    add_faces(outer, 6, shifted(0, 3), (KwAttributes){0});
    g_autoptr(KwModel) both = with_shell(outer, 6, hollow, 0);
    add_faces(both, 5, shifted(5, 1), (KwAttributes){0});
    g_autoptr(KwModel) model = with_shell(both, 12, tray, 0);

    g_autoptr(KwModel) again = through_file(model, "a.igs");
    assert_solids("a.igs", 1, 17, 26);
    g_assert_cmpint(count_entities("a.igs", 514), ==, 3);
    assert_same_objects(model, again);
    g_autoptr(GPtrArray) breps = kw_model_breps(again);
    g_assert_cmpuint(breps->len, ==, 2);
    const KwBrep *solid = breps->pdata[0];
    const KwBrep *shell = breps->pdata[1];
    g_assert_cmpstr(solid->body->name, ==, "hollow");
    g_assert_true(kw_rgba_equal(&solid->body->colour, &RED));
    g_assert_cmpint(solid->members[0].joins->shell, ==, 1);
    g_assert_cmpfloat_with_epsilon(kw_brep_volume(solid, false), 26, 1e-9);
    g_assert_cmpstr(shell->body->name, ==, "tray");
    g_assert_true(!shell->body->solid && shell->body->sewn == 0);
}

// Two arms, each with two cubes and a wire; and a part without shapes.
static KwModel *assembly_in(const char *unit) {
    const KwPlacement turned = {{{0.6, -0.8, 0, 10}, {0.8, 0.6, 0, 0}, {0, 0, 1, 5}}};
    const struct {
        const char *name, *part_name;
        int parent, part;
        bool empty;
        KwPlacement placement;
    } instances[] = {
        {NULL, "frame", -1, -1, false, KW_IN_PLACE}, {"left", "arm", 0, -1, false, shifted(-9, 1)},
        {"near", "cube", 1, -1, false, KW_IN_PLACE}, {"far", "cube", 1, 2, false, turned},
        {"right", "arm", 0, 1, false, turned},       {"near", "cube", 4, 2, false, KW_IN_PLACE},
        {"far", "cube", 4, 2, false, turned},        {NULL, "glue", 0, -1, true, KW_IN_PLACE},
    };
    g_autoptr(KwAssembly) assembly = kw_assembly_new();
    assembly->unread = g_strdup("materials");
    g_autoptr(KwSpline) wire = kw_primitive_new(KW_PRIMITIVE_CIRCLE, (double[]){0, 0, 3}, 1);
    KwModel *model = kw_model_new(unit);
    for (int i = 0; i < (int)G_N_ELEMENTS(instances); i++) {
        kw_assembly_add(assembly,
                        (KwInstance){(char *)instances[i].name, (char *)instances[i].part_name,
                                     instances[i].parent, instances[i].part, instances[i].empty,
                                     .placement = instances[i].placement});
        const KwPlacement world = kw_assembly_at(assembly, i)->world;
        if (g_str_equal(instances[i].part_name, "cube"))
            add_faces(model, 6, world,
                      (KwAttributes){assembly, i, .layer = g_intern_string("steel parts"),
                                     .colour = GLASS});
        if (!g_str_equal(instances[i].part_name, "arm"))
            continue;
        g_autoptr(KwSpline) placed = kw_spline_placed(wire, &world);
        kw_model_add_read(model, "wire", placed, NULL)->attributes = kw_attributes_copy(
            &(KwAttributes){assembly, i, .layer = g_intern_string("1"), .colour = RED});
    }
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        g_autoptr(KwObject) named =
            kw_object_renamed(object, kw_space_directions(object->result->space) == 1 ? "wire"
                                      : object->attributes.member == 2                ? "lid"
                                                                                      : "cube");
        kw_model_put(model, named);
    }
    return model;
}

static void test_assembly(void) {
    g_autoptr(KwModel) model = assembly_in("in");
    const char *warnings = save_warnings(model, "a.igs");
    assert_contains(warnings, "not kept: materials");
    assert_contains(warnings, "no transparency");
    assert_contains(warnings, "parts without shapes");
    assert_solids("a.igs", 4, 24, 4 * 25.4 * 25.4 * 25.4);
    g_assert_cmpint(count_entities("a.igs", 186), ==, 1);
    g_assert_cmpint(count_entities("a.igs", 308), ==, 4);

    g_assert_cmpstr(load_warnings(scratch_path("a.igs")), ==, "");
    g_autoptr(KwModel) again = load_model(scratch_path("a.igs"));
    g_assert_cmpstr(kw_model_units(again), ==, "in");
    assert_same_objects(model, again);
    const KwAssembly *given = kw_model_object(model, 0)->attributes.assembly;
    const KwAssembly *read = kw_model_object(again, 0)->attributes.assembly;
    g_assert_cmpint(kw_assembly_count(read), ==, 7);
    for (int i = 0; i < 7; i++) {
        const KwInstance *a = kw_assembly_at(given, i);
        const KwInstance *b = kw_assembly_at(read, i);
        g_assert_cmpstr(b->name, ==, a->name);
        g_assert_cmpstr(b->part_name, ==, a->part_name);
        g_assert_cmpint(b->parent, ==, a->parent);
        g_assert_cmpint(b->part, ==, a->part);
    }
}

static void test_converted_unit(void) {
    g_autoptr(KwModel) model = assembly_in("yd");
    g_autoptr(KwModel) again = through_file(model, "a.igs");
    g_assert_cmpstr(kw_model_units(again), ==, "ft");
    const KwPlacement to_feet = shifted(0, 3);
    for (int i = 0; i < kw_model_count(model); i++)
        g_assert_true(
            kw_spline_is_image(kw_model_spline(model, i), &to_feet, kw_model_spline(again, i)));
}

// As other programs write them: a patch in a subfigure, which is placed at the top three times.
static void test_foreign_subfigures(void) {
    static const struct {
        int type, form, level, matrix, colour;
        const char *label, *parameters;
    } entities[] = {
        {128, 0, 0, 0, 0, "", "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,"},
        {308, 0, 0, 0, 0, "SUBFIG", "308,0,3HT\xfcr,1,1;"},
        {408, 0, 7, 0, 2, "RED", "408,3,5.,0.,0.,1.;"},
        {408, 0, -13, 0, 0, "TWICE", "408,3,0.,5.,0.,2.;"},
        {124, 1, 0, 0, 0, "", "124,-1.,0.,0.,-5.,0.,1.,0.,0.,0.,0.,1.,0.;"},
        {408, 0, 0, 9, 0, "MIRROR", "408,3,0.,0.,0.,1.;"},
        {406, 1, 0, 0, 0, "", "406,2,4,9;"},
        {406, 3, 7, 0, 0, "", "406,2,0,5HT\xfcren;"},
    };
    const int count = G_N_ELEMENTS(entities);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text, "%72sS      1\n%-72sG      1\n", "",
                           ",,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,2,2HMM,1,1.,,1.D-6,9.;");
    for (int i = 0; i < count; i++)
        g_string_append_printf(
            text, "%8d%8d%16s%8d%8s%8d%8s00000000D%7d\n%8d%8s%8d%8d%8d%16s%8s%8sD%7d\n",
            entities[i].type, i + 1 + (i > 0), "", entities[i].level, "", entities[i].matrix, "",
            2 * i + 1, entities[i].type, "", entities[i].colour, 1 + (i == 0), entities[i].form, "",
            entities[i].label, "", 2 * i + 2);
    for (int i = 0; i <= count; i++)
        g_string_append_printf(text, "%-66s%6dP%7d\n",
                               i == 1 ? "0,1,0,1,1,1,0,1,0,1;" : entities[MAX(i - 1, 0)].parameters,
                               2 * MAX(i - 1, 0) + 1, i + 1);
    g_string_append_printf(text, "%-72sT      1\n", "S      1G      1D     16P      9");

    g_autoptr(KwModel) read = load_model(scratch_file("a.igs", text->str));
    g_autoptr(KwModel) again = through_file(read, "b.igs");
    const char *const corners[] = {"6 1 1", "2 7 2", "-6 1 1"};
    const char *const names[] = {"RED", "TWICE", "MIRROR"};
    const char *const layers[] = {"Türen", "4", NULL};
    g_assert_cmpint(kw_model_count(read), ==, 3);
    for (int i = 0; i < 3; i++) {
        const KwAttributes *attributes = &kw_model_object(read, i)->attributes;
        assert_point(kw_model_spline(read, i), 1, 1, corners[i]);
        assert_point(kw_model_spline(again, i), 1, 1, corners[i]);
        g_assert_cmpstr(kw_instance_of(attributes)->name, ==, names[i]);
        g_assert_cmpstr(kw_instance_of(&kw_model_object(again, i)->attributes)->name, ==, names[i]);
        g_assert_cmpstr(kw_instance_of(attributes)->part_name, ==, "Tür");
        g_assert_cmpint(kw_instance_of(attributes)->part, ==, 1);
        g_assert_cmpstr(attributes->layer, ==, layers[i]);
        g_assert_cmpint(kw_rgba_equal(&attributes->colour, &RED), ==, i == 0);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_assert_true(use_converter());
    g_test_add_func("/iges/analytic-solid", test_analytic_solid);
    g_test_add_func("/iges/ellipses", test_ellipses);
    g_test_add_func("/iges/revolved-pole", test_revolved_pole);
    g_test_add_func("/iges/sewn", test_sewn);
    g_test_add_func("/iges/void-and-shell", test_void_and_shell);
    g_test_add_func("/iges/assembly", test_assembly);
    g_test_add_func("/iges/converted-unit", test_converted_unit);
    g_test_add_func("/iges/foreign-subfigures", test_foreign_subfigures);
    return g_test_run();
}
