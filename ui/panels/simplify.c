// Simplifying to a tolerance, with a plot of what each tolerance would leave.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/document/summary.h"
#include "render/plot/trade-off.h"
#include "ui/panels/entry.h"
#include "ui/panels/panel.h"
#include "ui/panels/slider.h"
#include "ui/views/input.h"
#include "ui/words.h"
#include "ui/worker.h"

G_DECLARE_FINAL_TYPE(KwSimplifyPanel, kw_simplify_panel, KW, SIMPLIFY_PANEL, KwPanel)

struct _KwSimplifyPanel {
    KwPanel parent;
    GtkLabel *outcome, *plot_caption;
    GtkToggleButton *by_shape;
    KwLengthSlider *tolerance;
    GtkCheckButton *tspline, *forms;
    GtkDrawingArea *plot;
    GtkBox *limits;
    KwNumberEntry *gap, *angle; // empty for the defaults
    KwSimplifyGoal entered;     // what they held when they were last read

    KwWorker *worker;
    GPtrArray *plotted; // the originals that the curve is about
    KwTradeOff curve;
    bool ready;
    char *failure;
};

G_DEFINE_FINAL_TYPE(KwSimplifyPanel, kw_simplify_panel, KW_TYPE_PANEL)

static KwChange *change_by(KwSimplifyPanel *self, KwMetric metric) {
    g_autoptr(GArray) ids = kw_editor_targets(kw_panel_editor(self));
    KwSimplifyGoal goal = self->entered;
    goal.tolerance = kw_length_slider_get(self->tolerance);
    goal.tspline = gtk_check_button_get_active(self->tspline);
    goal.metric = metric;
    goal.keep_splines = metric == KW_METRIC_SHAPE && !gtk_check_button_get_active(self->forms);
    return kw_change_simplify(ids, goal);
}

// The search by shape takes long, so the result at equal parameters is shown meanwhile.
static void request(KwSimplifyPanel *self, void (*ask)(KwEditor *, KwChange *, KwChange *)) {
    KwChange *quick = change_by(self, KW_METRIC_PARAMETER);
    if (gtk_toggle_button_get_active(self->by_shape))
        ask(kw_panel_editor(self), change_by(self, KW_METRIC_SHAPE), quick);
    else
        ask(kw_panel_editor(self), quick, NULL);
}

static void on_metric(KwSimplifyPanel *self) {
    const bool by_shape = gtk_toggle_button_get_active(self->by_shape);
    gtk_widget_set_sensitive(GTK_WIDGET(self->forms), by_shape);
    gtk_label_set_text(self->plot_caption, by_shape
                                               ? _("Points estimated at equal parameters")
                                               : _("Estimated points by tolerance; click one"));
}

static void show_defaults(KwSimplifyPanel *self) {
    const KwSimplifyGoal goal = {.tolerance = kw_length_slider_get(self->tolerance)};
    g_autofree char *gap =
        kw_words_length(kw_goal_gap(goal), false, kw_editor_units(kw_panel_editor(self)));
    g_autofree char *angle =
        g_strconcat(kw_number_rounded(kw_goal_angle(goal) * 180 / G_PI, 3).text, "°", NULL);
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->gap), gap);
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->angle), angle);
}

static void on_moved(KwSimplifyPanel *self) {
    show_defaults(self);
    request(self, kw_editor_preview_instead);
}

// A search that has been overtaken is not waited for.
static void on_settled(KwSimplifyPanel *self) {
    KwEditor *editor = kw_panel_editor(self);
    KwSimplifyGoal goal = {0};
    const bool valid = kw_length_slider_read(self->tolerance) &&
                       kw_number_entry_read(self->gap, editor, &goal.gap) &&
                       kw_number_entry_read(self->angle, editor, &goal.angle);
    show_defaults(self);
    if (!valid) {
        kw_editor_end_preview(editor);
        return;
    }
    self->entered = goal;
    request(self, kw_editor_commit_instead);
}

static KwRect plot_rect(KwSimplifyPanel *self) {
    return (KwRect){0, 0, gtk_widget_get_width(GTK_WIDGET(self->plot)),
                    gtk_widget_get_height(GTK_WIDGET(self->plot))};
}

static void on_plot_clicked(KwSimplifyPanel *self, int count G_GNUC_UNUSED, double x) {
    if (!self->ready)
        return;
    const double tolerance = kw_trade_off_tolerance(plot_rect(self), &self->curve, x);
    kw_length_slider_set(self->tolerance, kw_number_simplest(tolerance, tolerance / 12));
    on_settled(self);
}

static void draw_plot(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
    KwSimplifyPanel *self = data;

    g_auto(KwCanvas) canvas = kw_canvas_on(area, cr);
    if (!self->ready) {
        kw_canvas_ink(&canvas, 0.6);
        pango_layout_set_width(canvas.layout, (width - 20) * PANGO_SCALE);
        kw_canvas_text(&canvas, self->failure ? self->failure : _("Estimating…"), width / 2.0,
                       height / 2.0, 0.5, 0.5);
        return;
    }
    g_autoptr(GPtrArray) objects =
        kw_panel_targets(self, kw_editor_shown(kw_panel_editor(self))->model);
    const KwSummary summary = kw_summary_of(objects);
    kw_trade_off_draw(&canvas, plot_rect(self), &self->curve, summary.bound, (double)summary.points,
                      kw_editor_units(kw_panel_editor(self)));
}

typedef struct {
    KwSimplifyPanel *panel;
    KwModel *model;
    GArray *ids;
    KwTradeOff curve;
    GError *error;
} Estimate;

static void run_estimate(gpointer data, GCancellable *cancellable) {
    Estimate *estimate = data;
    kw_model_trade_off(estimate->model, estimate->ids, &estimate->curve, cancellable,
                       &estimate->error);
}

static void finish_estimate(gpointer data) {
    const Estimate *estimate = data;
    KwSimplifyPanel *self = estimate->panel;
    self->ready = !estimate->error;
    self->curve = estimate->curve;
    self->failure = estimate->error ? kw_capitalised(estimate->error->message) : NULL;
    gtk_widget_queue_draw(GTK_WIDGET(self->plot));
}

static void free_estimate(gpointer data) {
    Estimate *estimate = data;
    kw_model_unref(estimate->model);
    g_array_unref(estimate->ids);
    g_clear_error(&estimate->error);
    g_free(estimate);
}

static void start_estimate(KwSimplifyPanel *self) {
    static const KwJobKind kind = {KW_JOB_ORDERED, NULL, run_estimate, finish_estimate,
                                   free_estimate};
    KwEditor *editor = kw_panel_editor(self);
    g_autoptr(GPtrArray) objects = kw_panel_targets(self, kw_editor_model(editor));
    bool same = objects->len == self->plotted->len;
    for (guint i = 0; same && i < objects->len; i++)
        same = ((const KwObject *)objects->pdata[i])->original == self->plotted->pdata[i];
    if (same || !gtk_widget_get_mapped(GTK_WIDGET(self->plot)))
        return;

    g_ptr_array_set_size(self->plotted, 0);
    for (guint i = 0; i < objects->len; i++)
        g_ptr_array_add(self->plotted,
                        kw_spline_ref(((const KwObject *)objects->pdata[i])->original));
    self->ready = false;
    g_clear_pointer(&self->failure, g_free);
    kw_worker_cancel(self->worker);
    Estimate *estimate = g_new(Estimate, 1);
    *estimate = (Estimate){.panel = self,
                           .model = kw_model_ref(kw_editor_model(editor)),
                           .ids = kw_editor_targets(editor)};
    kw_worker_push(self->worker, &kind, estimate);
}

static void attached(KwPanel *panel) {
    kw_length_slider_attach(KW_SIMPLIFY_PANEL(panel)->tolerance, kw_panel_editor(panel),
                            _("Tolerance"));
}

// The slider must not move with the result, whose control points may lie far beyond its trims.
static double size_of_originals(const KwScene *scene) {
    KwBox box = KW_BOX_EMPTY;
    for (const KwItem *item = scene->items; item < scene->items + scene->count; item++)
        box = kw_box_with(kw_box_with(box, item->shapes[KW_ORIGINAL]->box.low),
                          item->shapes[KW_ORIGINAL]->box.high);
    return scene->count > 0 && kw_box_diagonal(box) > 0 ? kw_box_diagonal(box) : 1;
}

static void update(KwPanel *panel, KwChanged changed) {
    KwSimplifyPanel *self = KW_SIMPLIFY_PANEL(panel);
    KwEditor *editor = kw_panel_editor(self);
    const double size = changed & KW_CHANGED_MODEL ? size_of_originals(kw_editor_scene(editor)) : 1;
    if (changed & KW_CHANGED_LOADED) {
        kw_length_slider_set(self->tolerance, kw_number_simplest(size / 1000, size / 3000));
        self->entered = (KwSimplifyGoal){0};
        gtk_editable_set_text(GTK_EDITABLE(self->gap), "");
        gtk_editable_set_text(GTK_EDITABLE(self->angle), "");
        show_defaults(self);
    }
    if (changed & KW_CHANGED_MODEL)
        kw_length_slider_set_range(self->tolerance, size * 1e-6, size / 10);
    if (changed & KW_CHANGED_SELECTION) {
        gtk_widget_set_sensitive(GTK_WIDGET(self), kw_editor_active(editor) != NULL);
        start_estimate(self);
    }
    if (changed & (KW_CHANGED_SHOWN | KW_CHANGED_SELECTION)) {
        const char *outcome = kw_editor_shown(editor)->outcome;
        // The hint line tells what a knot tool does to joins.
        const bool told = g_strcmp0(outcome, kw_editor_shown(editor)->joins) == 0;
        g_autofree char *quick =
            g_strjoin("\n", _("Quick result, at equal parameters:"), outcome, NULL);
        outcome = kw_editor_shows_quick(editor) ? quick : outcome;
        gtk_label_set_text(self->outcome, told ? NULL : outcome);
        gtk_widget_queue_draw(GTK_WIDGET(self->plot));
    }
}

static void kw_simplify_panel_dispose(GObject *object) {
    KwSimplifyPanel *self = KW_SIMPLIFY_PANEL(object);
    kw_worker_cancel(self->worker);
    G_OBJECT_CLASS(kw_simplify_panel_parent_class)->dispose(object);
}

static void kw_simplify_panel_finalize(GObject *object) {
    KwSimplifyPanel *self = KW_SIMPLIFY_PANEL(object);
    kw_worker_free(self->worker);
    g_ptr_array_unref(self->plotted);
    g_free(self->failure);
    G_OBJECT_CLASS(kw_simplify_panel_parent_class)->finalize(object);
}

static void kw_simplify_panel_class_init(KwSimplifyPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = kw_simplify_panel_dispose;
    G_OBJECT_CLASS(class)->finalize = kw_simplify_panel_finalize;
    KW_PANEL_CLASS(class)->attached = attached;
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/simplify.ui");
    gtk_widget_class_bind_template_child(widget, KwSimplifyPanel, outcome);
    gtk_widget_class_bind_template_child(widget, KwSimplifyPanel, tolerance);
    gtk_widget_class_bind_template_child(widget, KwSimplifyPanel, tspline);
    gtk_widget_class_bind_template_child(widget, KwSimplifyPanel, plot);
    gtk_widget_class_bind_template_child(widget, KwSimplifyPanel, limits);
    gtk_widget_class_bind_template_child(widget, KwSimplifyPanel, by_shape);
    gtk_widget_class_bind_template_child(widget, KwSimplifyPanel, forms);
    gtk_widget_class_bind_template_child(widget, KwSimplifyPanel, plot_caption);
    gtk_widget_class_bind_template_callback(widget, on_metric);
    gtk_widget_class_bind_template_callback(widget, on_moved);
    gtk_widget_class_bind_template_callback(widget, on_settled);
    gtk_widget_class_bind_template_callback(widget, on_plot_clicked);
    gtk_widget_class_bind_template_callback(widget, start_estimate);
}

static KwNumberEntry *add_limit(KwSimplifyPanel *self, KwEntryKind kind, const char *name,
                                const char *label, const char *tooltip) {
    KwNumberEntry *entry = kw_number_entry_new(kind);
    const int width = kind == KW_ENTRY_ANGLE ? 4 : 8;
    g_object_set(entry, "name", name, "width-chars", width, "max-width-chars", width, "hexpand",
                 kind != KW_ENTRY_ANGLE, "tooltip-text", tooltip, NULL);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_settled), self);
    gtk_box_append(self->limits,
                   g_object_new(GTK_TYPE_LABEL, "label", label, "mnemonic-widget", entry, NULL));
    gtk_box_append(self->limits, GTK_WIDGET(entry));
    return entry;
}

static void kw_simplify_panel_init(KwSimplifyPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    self->gap = add_limit(self, KW_ENTRY_SIZE, "gap", _("Gap"),
                          _("How far an edge may lie from its faces; if empty, a quarter of the "
                            "tolerance"));
    self->angle = add_limit(self, KW_ENTRY_ANGLE, "angle", _("Angle"),
                            _("By how many degrees a smooth join may open; if empty, one"));
    on_metric(self);
    self->worker = kw_worker_new();
    self->plotted = g_ptr_array_new_with_free_func((GDestroyNotify)kw_spline_unref);
    gtk_drawing_area_set_draw_func(self->plot, draw_plot, self, NULL);
}
