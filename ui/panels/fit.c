// Fitting curves to the lists of points among the objects that commands apply to.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/document/derive.h"
#include "core/spline/spline-internal.h"
#include "ui/panels/lists.h"
#include "ui/panels/panel.h"
#include "ui/panels/slider.h"

G_DECLARE_FINAL_TYPE(KwFitPanel, kw_fit_panel, KW, FIT_PANEL, KwPanel)

// So many lists have their outcome in the panel; the tooltip has all.
enum {
    MOST_OUTCOMES = 4
};

struct _KwFitPanel {
    KwPanel parent;
    KwLengthSlider *fit_tolerance;
    GtkSpinButton *fit_degree;
    GtkLabel *fit_heading, *fit_outcome;
    GArray *lists;   // their ids
    bool tuned;      // the tolerance has been set for this document
    KwModel *before; // while a fit is being committed
};

G_DEFINE_FINAL_TYPE(KwFitPanel, kw_fit_panel, KW_TYPE_PANEL)

static KwChange *change_of(KwFitPanel *self) {
    return kw_change_fit(self->lists, kw_length_slider_get(self->fit_tolerance),
                         gtk_spin_button_get_value_as_int(self->fit_degree));
}

static void on_moved(KwFitPanel *self) {
    kw_editor_preview(kw_panel_editor(self), change_of(self));
}

static void on_settled(KwFitPanel *self) {
    if (!kw_length_slider_read(self->fit_tolerance))
        return;
    if (!self->before)
        self->before = kw_model_ref(kw_editor_model(kw_panel_editor(self)));
    kw_editor_commit_instead(kw_panel_editor(self), change_of(self), NULL);
}

// The curves are what the other panels should now be about.
static void select_curves(KwFitPanel *self) {
    g_autoptr(KwModel) before = g_steal_pointer(&self->before);
    const KwModel *model = kw_editor_model(kw_panel_editor(self));
    g_autoptr(GArray) curves = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        if (object != kw_model_find(before, object->id))
            g_array_append_vals(curves, &object->id, 1);
    }
    if (curves->len > 0)
        kw_editor_set_selection(kw_panel_editor(self), curves);
}

static void find_lists(KwFitPanel *self) {
    KwEditor *editor = kw_panel_editor(self);
    const KwModel *model = kw_editor_model(editor);
    g_autoptr(GArray) targets = kw_editor_targets(editor);
    g_array_unref(self->lists);
    self->lists = kw_lists_of(model, targets);
    const guint count = self->lists->len;
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    if (count == 0)
        return;
    gtk_label_set_text(self->fit_heading, count > 1 ? _("Fit Curves") : _("Fit a Curve"));

    double size = G_MINFLOAT;
    for (guint i = 0; i < count; i++)
        size = fmax(size, kw_spline_size(
                              kw_model_find(model, g_array_index(self->lists, guint, i))->result));
    kw_length_slider_set_range(self->fit_tolerance, size * 1e-6, size / 10);
    if (!self->tuned)
        kw_length_slider_set(self->fit_tolerance, kw_number_simplest(size / 1000, size / 3000));
    self->tuned = true;
}

static void show_outcome(KwFitPanel *self, const char *outcome) {
    g_auto(GStrv) lines = g_strsplit(outcome ? outcome : "", "\n", MOST_OUTCOMES + 1);
    const bool cut = g_strv_length(lines) > MOST_OUTCOMES;
    if (cut) {
        g_free(lines[MOST_OUTCOMES]);
        lines[MOST_OUTCOMES] = g_strdup("…");
    }
    g_autofree char *text = g_strjoinv("\n", lines);
    gtk_label_set_text(self->fit_outcome,
                       outcome ? text
                               : _("Move the slider, or type a tolerance, to fit the points"));
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->fit_outcome), cut ? outcome : NULL);
}

static void attached(KwPanel *panel) {
    kw_length_slider_attach(KW_FIT_PANEL(panel)->fit_tolerance, kw_panel_editor(panel),
                            _("Tolerance of the fit"));
}

static void update(KwPanel *panel, KwChanged changed) {
    KwFitPanel *self = KW_FIT_PANEL(panel);
    KwEditor *editor = kw_panel_editor(self);
    if (changed & KW_CHANGED_LOADED) {
        g_clear_pointer(&self->before, kw_model_unref);
        self->tuned = false;
    }
    if (changed & KW_CHANGED_MODEL && self->before && !kw_editor_is_editing(editor))
        select_curves(self);
    if (changed & KW_CHANGED_SELECTION)
        find_lists(self);
    if (changed & KW_CHANGED_SHOWN)
        show_outcome(self, kw_editor_shown(editor)->outcome);
}

static void kw_fit_panel_finalize(GObject *object) {
    g_clear_pointer(&KW_FIT_PANEL(object)->before, kw_model_unref);
    g_array_unref(KW_FIT_PANEL(object)->lists);
    G_OBJECT_CLASS(kw_fit_panel_parent_class)->finalize(object);
}

static void kw_fit_panel_class_init(KwFitPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = kw_fit_panel_finalize;
    KW_PANEL_CLASS(class)->attached = attached;
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/fit.ui");
    gtk_widget_class_bind_template_child(widget, KwFitPanel, fit_tolerance);
    gtk_widget_class_bind_template_child(widget, KwFitPanel, fit_degree);
    gtk_widget_class_bind_template_child(widget, KwFitPanel, fit_heading);
    gtk_widget_class_bind_template_child(widget, KwFitPanel, fit_outcome);
    gtk_widget_class_bind_template_callback(widget, on_moved);
    gtk_widget_class_bind_template_callback(widget, on_settled);
}

static void kw_fit_panel_init(KwFitPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    self->lists = g_array_new(false, false, sizeof(guint));
}
