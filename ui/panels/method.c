// The method and the boundary rule, and the errors of both methods side by side.
#include "core/base/language.h"
#include "core/document/instances.h"
#include "core/document/summary.h"
#include "ui/panels/hover.h"
#include "ui/panels/panel.h"
#include "ui/words.h"
#include "ui/worker.h"

G_DECLARE_FINAL_TYPE(KwMethodPanel, kw_method_panel, KW, METHOD_PANEL, KwPanel)

enum {
    RIVALS = 2
};
static const KwMethod METHODS[RIVALS] = {KW_METHOD_BEZIER, KW_METHOD_L2};

struct _KwMethodPanel {
    KwPanel parent;
    GtkLabel *used, *table_units;
    GtkGrid *table;
    GtkWidget *methods, *boundaries;
    KwWorker *worker;
    GPtrArray *compared; // the objects that the table is about
    bool by_shape;
};

G_DEFINE_FINAL_TYPE(KwMethodPanel, kw_method_panel, KW_TYPE_PANEL)

typedef struct {
    KwMethodPanel *panel;
    GPtrArray *objects;
    bool by_shape;
    KwModel *known[RIVALS], *fitted[RIVALS]; // from the last comparison, and for the next
    char *texts[RIVALS][2];
} Comparison;

static void compare_method(Comparison *comparison, int rival, GCancellable *cancellable) {
    g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func((GDestroyNotify)kw_object_unref);
    for (guint i = 0; i < comparison->objects->len; i++) {
        const KwObject *object = g_ptr_array_index(comparison->objects, i);
        const KwProjectOptions options = {METHODS[rival], object->options.boundary};
        const KwObject *known = kw_model_find(comparison->fitted[rival], object->id);
        known = known ? known : kw_model_find(comparison->known[rival], object->id);
        g_autoptr(KwObject) result =
            kw_object_with_options(object, options, known, cancellable, NULL);
        if (!result) {
            comparison->texts[rival][0] = g_strdup(_("fails"));
            return;
        }
        kw_model_put(comparison->fitted[rival], result);
        KwObject *other = comparison->by_shape ? kw_in_other_metric(result, cancellable) : NULL;
        g_ptr_array_add(results, other ? other : kw_object_ref(result));
    }
    const KwSummary summary = kw_summary_of(results);
    comparison->texts[rival][0] = kw_words_length(summary.bound, true, NULL);
    comparison->texts[rival][1] = kw_words_length(summary.rms, false, NULL);
}

static void run_comparison(gpointer data, GCancellable *cancellable) {
    for (int rival = 0; rival < RIVALS; rival++)
        compare_method(data, rival, cancellable);
}

static void fill_table(KwMethodPanel *self, const Comparison *comparison, const char *otherwise) {
    for (int i = 0; i < 2 * RIVALS; i++) {
        const char *text = comparison ? comparison->texts[i / 2][i % 2] : NULL;
        gtk_label_set_text(GTK_LABEL(gtk_grid_get_child_at(self->table, 1 + i % 2, 1 + i / 2)),
                           text ? text : otherwise);
    }
}

static void finish_comparison(gpointer data) {
    const Comparison *comparison = data;
    fill_table(comparison->panel, comparison, "–");
    for (int rival = 0; rival < RIVALS; rival++)
        kw_editor_set_fitted(kw_panel_editor(comparison->panel), METHODS[rival],
                             comparison->fitted[rival]);
}

static void free_comparison(gpointer data) {
    Comparison *comparison = data;
    g_ptr_array_unref(comparison->objects);
    for (int rival = 0; rival < RIVALS; rival++) {
        kw_model_unref(comparison->known[rival]);
        kw_model_unref(comparison->fitted[rival]);
    }
    for (int i = 0; i < 2 * RIVALS; i++)
        g_free(comparison->texts[i / 2][i % 2]);
    g_free(comparison);
}

static bool same_objects(const GPtrArray *a, const GPtrArray *b) {
    bool same = a->len == b->len;
    for (guint i = 0; same && i < a->len; i++)
        same = a->pdata[i] == b->pdata[i];
    return same;
}

// The targets that methods fit differently. One instance of a part stands in for the others.
static GPtrArray *lossy_targets(KwEditor *editor) {
    const KwModel *model = kw_editor_model(editor);
    g_autoptr(GArray) ids = kw_editor_targets(editor);
    g_auto(KwTwins) twins = kw_twins_of(model, ids);
    GPtrArray *lossy = g_ptr_array_new_with_free_func((GDestroyNotify)kw_object_unref);
    for (guint i = 0; i < ids->len; i++) {
        const int index = kw_model_index(model, g_array_index(ids, guint, i));
        const KwObject *object =
            kw_model_object(model, twins.leaders[index] < 0 ? index : twins.leaders[index]);
        // Another method would search for other knots, which compares nothing and takes long.
        if (!object->deviation.exact && !object->simplified)
            g_ptr_array_add(lossy, kw_object_ref(object));
    }
    return lossy;
}

static bool shows_shape(KwMethodPanel *self) {
    return kw_editor_scene(kw_panel_editor(self))->lens.measure == KW_MEASURE_SHAPE;
}

// Nothing is fitted for a table that is not on show.
static void start_comparison(KwMethodPanel *self) {
    static const KwJobKind kind = {KW_JOB_ORDERED, NULL, run_comparison, finish_comparison,
                                   free_comparison};
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    g_autoptr(GPtrArray) lossy = lossy_targets(kw_panel_editor(self));
    const bool by_shape = shows_shape(self);
    if (same_objects(lossy, self->compared) && by_shape == self->by_shape)
        return;

    self->by_shape = by_shape;
    g_ptr_array_unref(self->compared);
    self->compared = g_ptr_array_ref(lossy);
    kw_worker_cancel(self->worker);
    fill_table(self, NULL, lossy->len > 0 ? "…" : "–");
    if (lossy->len == 0)
        return;
    Comparison *comparison = g_new(Comparison, 1);
    *comparison =
        (Comparison){.panel = self, .objects = g_steal_pointer(&lossy), .by_shape = by_shape};
    for (int rival = 0; rival < RIVALS; rival++) {
        const KwModel *known = kw_editor_fitted(kw_panel_editor(self), METHODS[rival]);
        comparison->known[rival] = known ? kw_model_ref(known) : kw_model_new(NULL);
        comparison->fitted[rival] = kw_model_new(NULL);
    }
    kw_worker_push(self->worker, &kind, comparison);
}

static char *describe_use(const KwSummary *summary) {
    if (summary->fitted == 0)
        return g_strdup("");
    g_autofree char *use =
        summary->with_l2 > 0 && summary->with_l2 < summary->fitted
            ? g_strdup_printf(_("Least squares on %d of %d"), summary->with_l2, summary->fitted)
            : g_strdup(summary->with_l2 ? _("Least squares used") : _("Bézier used"));
    return summary->reweighted ? g_strdup_printf(_("%s, new weights"), use) : g_steal_pointer(&use);
}

static void update(KwPanel *panel, KwChanged changed) {
    KwMethodPanel *self = KW_METHOD_PANEL(panel);
    if (changed & KW_CHANGED_LOADED) {
        const char *units = kw_editor_units(kw_panel_editor(self));
        g_autofree char *heading = kw_words_heading(_("Error"), units);
        gtk_label_set_text(self->table_units, heading);
        for (int rival = 0; rival < RIVALS; rival++)
            kw_editor_set_fitted(kw_panel_editor(self), METHODS[rival], NULL);
    }
    if (changed & KW_CHANGED_SELECTION || shows_shape(self) != self->by_shape)
        start_comparison(self);
    if (!(changed & (KW_CHANGED_SHOWN | KW_CHANGED_SELECTION)))
        return;
    g_autoptr(GPtrArray) objects =
        kw_panel_targets(self, kw_editor_shown(kw_panel_editor(self))->model);
    const KwSummary summary = kw_summary_of(objects);
    g_autofree char *use = describe_use(&summary);
    gtk_label_set_text(self->used, use);
}

static void attached(KwPanel *panel) {
    KwMethodPanel *self = KW_METHOD_PANEL(panel);
    GtkWidget *const groups[] = {self->methods, self->boundaries};
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++)
        for (GtkWidget *button = gtk_widget_get_first_child(groups[i]); button;
             button = gtk_widget_get_next_sibling(button))
            kw_preview_action_on_hover(button, kw_panel_editor(self));
    g_signal_connect_after(self, "map", G_CALLBACK(start_comparison), NULL);
}

// A comparison that finished later would write to labels that are gone.
static void kw_method_panel_dispose(GObject *object) {
    kw_worker_cancel(KW_METHOD_PANEL(object)->worker);
    G_OBJECT_CLASS(kw_method_panel_parent_class)->dispose(object);
}

static void kw_method_panel_finalize(GObject *object) {
    KwMethodPanel *self = KW_METHOD_PANEL(object);
    kw_worker_free(self->worker);
    g_ptr_array_unref(self->compared);
    G_OBJECT_CLASS(kw_method_panel_parent_class)->finalize(object);
}

static void kw_method_panel_class_init(KwMethodPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = kw_method_panel_dispose;
    G_OBJECT_CLASS(class)->finalize = kw_method_panel_finalize;
    KW_PANEL_CLASS(class)->attached = attached;
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/method.ui");
    gtk_widget_class_bind_template_child(widget, KwMethodPanel, used);
    gtk_widget_class_bind_template_child(widget, KwMethodPanel, table);
    gtk_widget_class_bind_template_child(widget, KwMethodPanel, table_units);
    gtk_widget_class_bind_template_child(widget, KwMethodPanel, methods);
    gtk_widget_class_bind_template_child(widget, KwMethodPanel, boundaries);
}

static void kw_method_panel_init(KwMethodPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    self->worker = kw_worker_new();
    self->compared = g_ptr_array_new();
}
