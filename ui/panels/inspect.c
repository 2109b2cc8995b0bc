// The settings of the lens, and what it finds on the objects that commands apply to.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/document/derive.h"
#include "core/spline/spline-internal.h"
#include "ui/panels/panel.h"
#include "ui/views/input.h"
#include "ui/words.h"

G_DECLARE_FINAL_TYPE(KwInspectPanel, kw_inspect_panel, KW, INSPECT_PANEL, KwPanel)

struct _KwInspectPanel {
    KwPanel parent;
    GtkWidget *normal_settings, *formula_settings, *figures;
    GtkRange *arrow_size, *arrow_density;
    GtkEditable *formula, *field_name;
    GtkLabel *largest, *mean, *lens_method, *remark;
    GtkLabel *exact_key, *lifted_key, *control_key;
    GtkButton *lens_worst;
    bool syncing;
};

G_DEFINE_FINAL_TYPE(KwInspectPanel, kw_inspect_panel, KW_TYPE_PANEL)

static void on_setting(KwInspectPanel *self) {
    if (self->syncing)
        return;
    KwDisplay display = *kw_editor_display(kw_panel_editor(self));
    display.arrow_size = gtk_range_get_value(self->arrow_size);
    display.lens.between = (int)lround(gtk_range_get_value(self->arrow_density));
    g_strlcpy(display.lens.formula, gtk_editable_get_text(self->formula),
              sizeof display.lens.formula);
    kw_editor_set_display(kw_panel_editor(self), &display);
}

static void on_store(KwInspectPanel *self) {
    KwEditor *editor = kw_panel_editor(self);
    const KwLens *lens = &kw_editor_display(editor)->lens;
    const char *name = gtk_editable_get_text(self->field_name);
    g_autoptr(GArray) ids = kw_editor_targets(editor);
    kw_editor_commit(editor,
                     lens->kind == KW_LENS_NORMALS
                         ? kw_change_store_normals(ids, lens->flipped)
                         : kw_change_store_formula(ids, *name ? name : "field", lens->formula));
}

// All findings taken together, with the first trouble or creases.
typedef struct {
    int count, fitted; // the latter by least squares
    double max, angle, rms;
    const KwObject *worst;
    char *remark;
} Total;

static void add_finding(Total *total, const KwObject *object, const KwFinding *finding) {
    if (finding->trouble && !total->remark)
        total->remark = kw_capitalised(finding->trouble);
    if (!finding->field)
        return;
    total->count++;
    total->fitted += finding->method == KW_METHOD_L2;
    total->worst = finding->error.max > total->max ? object : total->worst;
    total->max = fmax(total->max, finding->error.max);
    total->angle = fmax(total->angle, finding->error.angle);
    total->rms = hypot(total->rms, finding->error.rms);
    if (finding->creases.count > 0 && !total->remark) {
        g_autofree char *creases =
            kw_creases_text(&finding->creases, kw_spline_space(finding->spline));
        total->remark = g_strdup_printf(_("The normal jumps at %s."), creases);
    }
}

static void show_figures(KwInspectPanel *self) {
    const KwScene *scene = kw_editor_shown(kw_panel_editor(self));
    g_autoptr(GPtrArray) objects = kw_panel_targets(self, scene->model);
    Total total = {0};
    for (guint i = 0; i < objects->len; i++) {
        const KwItem *item = kw_scene_find(scene, ((const KwObject *)objects->pdata[i])->id);
        if (item && item->shapes[KW_RESULT]->finding)
            add_finding(&total, item->object, item->shapes[KW_RESULT]->finding);
    }
    const bool normals = scene->lens.kind == KW_LENS_NORMALS;
    if (normals && scene->bodies->creases && !total.remark)
        total.remark = g_strdup_printf(
            kw_plural("The normal jumps along %d edge, marked red, by up to %s°.",
                      "The normal jumps along %d edges, marked red, by up to %s°.",
                      scene->bodies->crease_count),
            scene->bodies->crease_count, kw_number_rounded(scene->bodies->sharpest, 3).text);
    g_autofree char *largest =
        g_strdup_printf(normals ? "%s · %s°" : "%s%.0s", kw_number_rounded(total.max, 3).text,
                        kw_number_rounded(total.angle, 3).text);
    gtk_label_set_text(self->largest, total.count > 0 ? largest : "–");
    gtk_label_set_text(self->mean, total.count > 0
                                       ? kw_number_rounded(total.rms / sqrt(total.count), 3).text
                                       : "–");
    const char *some = total.fitted < total.count ? _("Mixed") : _("Least squares");
    const char *method = total.fitted > 0 ? some : _("Bézier");
    gtk_label_set_text(self->lens_method, total.count > 0 ? method : "–");
    gtk_widget_set_visible(GTK_WIDGET(self->lens_worst), total.count > 1);
    kw_panel_link(self->lens_worst, total.worst);
    gtk_label_set_text(self->remark, total.remark);
    gtk_widget_set_visible(GTK_WIDGET(self->remark), total.remark != NULL);
    // A fault in a formula is marked on the line below it.
    kw_widget_style(self->remark, "monospace", total.remark && strchr(total.remark, '\n'));
    g_free(total.remark);
}

static void update(KwPanel *panel, KwChanged changed) {
    KwInspectPanel *self = KW_INSPECT_PANEL(panel);
    const KwDisplay *display = kw_editor_display(kw_panel_editor(self));
    if (changed & KW_CHANGED_DISPLAY) {
        const KwLensKind kind = display->lens.kind;
        gtk_widget_set_visible(self->normal_settings, kind == KW_LENS_NORMALS);
        gtk_widget_set_visible(self->formula_settings, kind == KW_LENS_FORMULA);
        gtk_widget_set_visible(self->figures, kind == KW_LENS_NORMALS || kind == KW_LENS_FORMULA);
        self->syncing = true;
        gtk_range_set_value(self->arrow_size, display->arrow_size);
        if (!g_str_equal(gtk_editable_get_text(self->formula), display->lens.formula))
            gtk_editable_set_text(self->formula, display->lens.formula);
        self->syncing = false;
    }
    if (changed & (KW_CHANGED_SHOWN | KW_CHANGED_SELECTION))
        show_figures(self);
}

static void tint(GtkLabel *label, KwColour colour) {
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes,
                           pango_attr_foreground_new((guint16)(G_MAXUINT16 * colour.red),
                                                     (guint16)(G_MAXUINT16 * colour.green),
                                                     (guint16)(G_MAXUINT16 * colour.blue)));
    pango_attr_list_insert(attributes, pango_attr_foreground_alpha_new(G_MAXUINT16));
    gtk_label_set_attributes(label, attributes);
}

static void tint_keys(KwInspectPanel *self) {
    tint(self->exact_key, kw_current_theme()->exact_normal);
    tint(self->lifted_key, kw_current_theme()->lifted_normal);
    tint(self->control_key, kw_current_theme()->control_vector);
}

static void kw_inspect_panel_class_init(KwInspectPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/inspect.ui");
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, normal_settings);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, formula_settings);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, figures);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, arrow_size);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, arrow_density);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, formula);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, field_name);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, largest);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, mean);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, lens_method);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, remark);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, lens_worst);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, exact_key);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, lifted_key);
    gtk_widget_class_bind_template_child(widget, KwInspectPanel, control_key);
    gtk_widget_class_bind_template_callback(widget, on_setting);
    gtk_widget_class_bind_template_callback(widget, on_store);
}

static void kw_inspect_panel_init(KwInspectPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    tint_keys(self);
    kw_theme_watch(self, G_CALLBACK(tint_keys));
}
