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
    guint subject;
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
    kw_editor_commit_instead(kw_panel_editor(self), change_of(self));
}

static void update(KwPanel *panel, KwNews news) {
    KwFitPanel *self = KW_FIT_PANEL(panel);
    KwEditor *editor = kw_panel_editor(self);
    const KwObject *active = kw_editor_active(editor);
    const bool list = active && kw_is_point_list(active->result);
    gtk_widget_set_visible(GTK_WIDGET(self), list);
    if (list && active->id != self->subject) {
        const double size = MAX(kw_spline_size(active->result), G_MINFLOAT);
        self->subject = active->id;
        kw_length_slider_set_range(self->fit_tolerance, size * 1e-6, size / 10);
        kw_length_slider_set(self->fit_tolerance, kw_number_simplest(size / 1000, size / 3000));
    }
    if (news & KW_NEWS_SHOWN) {
        const char *outcome = kw_editor_shown(editor)->outcome;
        gtk_label_set_text(self->fit_outcome,
                           outcome ? outcome : _("Move the slider to fit a curve to these points"));
    }
}

static void kw_fit_panel_class_init(KwFitPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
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
