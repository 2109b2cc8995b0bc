// Fitting a curve to the active object, where that is a list of points.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/document/derive.h"
#include "core/spline/spline-private.h"
#include "ui/panels/panel.h"
#include "ui/panels/slider.h"

G_DECLARE_FINAL_TYPE(KwFitPanel, kw_fit_panel, KW, FIT_PANEL, KwPanel)

struct _KwFitPanel {
    KwPanel parent;
    KwLengthSlider *fit_tolerance;
    GtkSpinButton *fit_degree;
    GtkLabel *fit_outcome;
    guint subject, curve; // the list, and the curve last fitted to it
    KwModel *before;      // while a fit is being committed
};

G_DEFINE_FINAL_TYPE(KwFitPanel, kw_fit_panel, KW_TYPE_PANEL)

static KwChange *change_of(KwFitPanel *self) {
    return kw_change_fit(self->subject, kw_length_slider_get(self->fit_tolerance),
                         gtk_spin_button_get_value_as_int(self->fit_degree));
}

static void on_moved(KwFitPanel *self) {
    kw_editor_preview(kw_panel_editor(self), change_of(self));
}

static void on_settled(KwFitPanel *self) {
    if (!self->before)
        self->before = kw_model_ref(kw_editor_model(kw_panel_editor(self)));
    kw_editor_commit_instead(kw_panel_editor(self), change_of(self));
}

// The curve is what the other panels should now be about.
static void select_curve(KwFitPanel *self) {
    g_autoptr(KwModel) before = g_steal_pointer(&self->before);
    const KwModel *model = kw_editor_model(kw_panel_editor(self));
    for (int i = 0; kw_model_find(model, self->subject) && i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        if (object != kw_model_find(before, object->id)) {
            self->curve = object->id;
            kw_editor_select(kw_panel_editor(self), object->id, false);
            return;
        }
    }
}

static void update(KwPanel *panel, KwNews news) {
    KwFitPanel *self = KW_FIT_PANEL(panel);
    KwEditor *editor = kw_panel_editor(self);
    if (news & KW_NEWS_MODEL && self->before && !kw_editor_is_editing(editor))
        select_curve(self);
    const KwObject *active = kw_editor_active(editor);
    if (active && active->id == self->curve)
        active = kw_model_find(kw_editor_model(editor), self->subject);
    const bool list = active && kw_is_point_list(active->result);
    gtk_widget_set_visible(GTK_WIDGET(self), list);
    if (list && active->id != self->subject) {
        const double size = MAX(kw_spline_size(active->result), G_MINFLOAT);
        self->subject = active->id;
        self->curve = 0;
        kw_length_slider_set_range(self->fit_tolerance, size * 1e-6, size / 10);
        kw_length_slider_set(self->fit_tolerance, kw_number_simplest(size / 1000, size / 3000));
    }
    if (news & KW_NEWS_SHOWN) {
        const char *outcome = kw_editor_shown(editor)->outcome;
        gtk_label_set_text(self->fit_outcome,
                           outcome ? outcome : _("Move the slider to fit a curve to these points"));
    }
}

static void kw_fit_panel_finalize(GObject *object) {
    g_clear_pointer(&KW_FIT_PANEL(object)->before, kw_model_unref);
    G_OBJECT_CLASS(kw_fit_panel_parent_class)->finalize(object);
}

static void kw_fit_panel_class_init(KwFitPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = kw_fit_panel_finalize;
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/fit.ui");
    gtk_widget_class_bind_template_child(widget, KwFitPanel, fit_tolerance);
    gtk_widget_class_bind_template_child(widget, KwFitPanel, fit_degree);
    gtk_widget_class_bind_template_child(widget, KwFitPanel, fit_outcome);
    gtk_widget_class_bind_template_callback(widget, on_moved);
    gtk_widget_class_bind_template_callback(widget, on_settled);
}

static void kw_fit_panel_init(KwFitPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    kw_length_slider_name(self->fit_tolerance, _("Tolerance of the fit"));
}
