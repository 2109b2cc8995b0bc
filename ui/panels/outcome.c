// What the steps have made of the objects that commands apply to: points and error.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/basis/knots-internal.h"
#include "core/document/summary.h"
#include "render/scene/scale.h"
#include "ui/panels/panel.h"
#include "ui/words.h"

G_DECLARE_FINAL_TYPE(KwOutcomePanel, kw_outcome_panel, KW, OUTCOME_PANEL, KwPanel)

// Characters that have room beside the label. Of longer counts, only the new one is shown.
enum {
    LONGEST_COUNTS = 14
};

struct _KwOutcomePanel {
    KwPanel parent;
    GtkLabel *subject, *points, *saving, *bound, *rms, *place, *measure;
    GtkButton *worst;
};

G_DEFINE_FINAL_TYPE(KwOutcomePanel, kw_outcome_panel, KW_TYPE_PANEL)

// Takes `text`.
static void set_text(GtkLabel *label, char *text) {
    gtk_label_set_text(label, text);
    g_free(text);
}

static char *describe_subject(KwEditor *editor, const GPtrArray *objects) {
    if (objects->len == 1)
        return g_strdup(((const KwObject *)g_ptr_array_index(objects, 0))->name);
    if (objects->len == 0)
        return g_strdup(_("No objects"));
    if (g_hash_table_size(kw_editor_selection(editor)) > 0)
        return g_strdup_printf(kw_plural("%u selected object", "%u selected objects", objects->len),
                               objects->len);
    const bool all = (int)objects->len == kw_model_count(kw_editor_model(editor));
    if (objects->len == 2)
        return g_strdup(all ? _("Both objects") : _("Both visible objects"));
    return g_strdup_printf(
        all ? kw_plural("%u object", "All %u objects", objects->len)
            : kw_plural("%u visible object", "All %u visible objects", objects->len),
        objects->len);
}

static char *describe_saving(const KwSummary *summary) {
    if (summary->points == summary->points_before)
        return g_strdup("");
    const double percent = 100 * ((double)summary->points / (double)summary->points_before - 1);
    return g_strdup_printf("%s%s %%", percent < 0 ? "−" : "+",
                           kw_number_rounded(fabs(percent), percent < -99 ? 3 : 2).text);
}

static char *describe_place(const KwObject *worst) {
    GString *text = g_string_new(NULL);
    double at[KW_MAX_DIRECTIONS];
    const int patch =
        kw_place_of_parameters(kw_spline_space(worst->result), worst->deviation.at, at);
    if (patch >= 0)
        g_string_append_printf(text, _("patch %d"), patch);
    for (int d = 0; d < kw_space_directions(kw_spline_space(worst->result)); d++)
        g_string_append_printf(text, "%s%s %s", text->len ? ", " : "", kw_direction_name(d),
                               kw_number_rounded(at[d], 3).text);

    return g_string_free(text, false);
}

static void update(KwPanel *panel, KwChanged changed) {
    KwOutcomePanel *self = KW_OUTCOME_PANEL(panel);
    if (!(changed & (KW_CHANGED_SHOWN | KW_CHANGED_SELECTION)))
        return;
    KwEditor *editor = kw_panel_editor(self);
    const KwScene *scene = kw_editor_shown(editor);
    const KwModel *model = scene->model;
    g_autoptr(GPtrArray) objects = kw_panel_targets(self, model);
    unsigned metrics = 0;
    for (guint i = 0; i < objects->len; i++) {
        const KwObject *object = objects->pdata[i];
        const KwItem *item = kw_scene_find(scene, object->id);
        metrics |= item ? kw_item_metrics(item)
                        : (unsigned)!object->deviation.exact << kw_own_metric(object);
        objects->pdata[i] = (gpointer)(item ? item->measured : object);
    }
    g_autofree char *measure = kw_capitalised(kw_measure_words(metrics, scene->lens.measure));
    gtk_label_set_text(self->measure, measure);
    const KwSummary summary = kw_summary_of(objects);
    const KwObject *worst = summary.worst;

    g_autofree char *before = kw_words_count(summary.points_before);
    g_autofree char *after = kw_words_count(summary.points);
    set_text(self->subject, describe_subject(editor, objects));
    g_autofree char *both = g_strdup_printf("%s → %s", before, after);
    const bool fits = g_utf8_strlen(both, -1) <= LONGEST_COUNTS;
    set_text(self->points, summary.edited
                               ? g_strconcat(fits ? both : "→ ", fits ? NULL : after, NULL)
                               : g_strdup(after));
    set_text(self->saving, describe_saving(&summary));

    const char *units = kw_model_units(model);
    const bool exact = !worst && summary.edited;
    set_text(self->bound, worst ? kw_words_length(summary.bound, true, units)
                                : g_strdup(exact ? _("exact") : "–"));
    set_text(self->rms, worst ? kw_words_length(summary.rms, false, units) : g_strdup("–"));
    set_text(self->place, worst ? describe_place(worst) : g_strdup("–"));
    // The height does not depend on the outcome, or a preview would move the button that causes it.
    gtk_widget_set_visible(GTK_WIDGET(self->worst), objects->len > 1);
    kw_panel_link(self->worst, worst);
    kw_widget_style(self->bound, "success", exact);
}

static void kw_outcome_panel_class_init(KwOutcomePanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/outcome.ui");
    gtk_widget_class_bind_template_child(widget, KwOutcomePanel, subject);
    gtk_widget_class_bind_template_child(widget, KwOutcomePanel, points);
    gtk_widget_class_bind_template_child(widget, KwOutcomePanel, saving);
    gtk_widget_class_bind_template_child(widget, KwOutcomePanel, bound);
    gtk_widget_class_bind_template_child(widget, KwOutcomePanel, rms);
    gtk_widget_class_bind_template_child(widget, KwOutcomePanel, place);
    gtk_widget_class_bind_template_child(widget, KwOutcomePanel, measure);
    gtk_widget_class_bind_template_child(widget, KwOutcomePanel, worst);
}

static void kw_outcome_panel_init(KwOutcomePanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
}
