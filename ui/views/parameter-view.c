#include "ui/views/parameter-view.h"

#include "core/base/language.h"
#include "core/spline/space-internal.h"
#include "core/spline/spline-internal.h"

#include "render/plot/tmesh.h"
#include "render/plot/unfolded.h"
#include "ui/views/follower.h"
#include "ui/views/input.h"
#include "ui/views/plotter.h"

struct _KwParameterView {
    GtkWidget parent;
    KwToolbox *toolbox;
    KwEditor *editor;
    KwZoom zoom;
    guint zoomed; // the object that the zoom belongs to
    KwFollower follower;
    KwPlotter *plotter;
};

G_DEFINE_FINAL_TYPE(KwParameterView, kw_parameter_view, GTK_TYPE_WIDGET)

// The committed version. Its domain gives the axes, which must not move under a preview.
static const KwObject *subject(KwParameterView *self) {
    const KwObject *pointed =
        kw_model_find(kw_editor_model(self->editor), kw_editor_highlight(self->editor)->object);
    return pointed ? pointed : kw_editor_active(self->editor);
}

bool kw_parameter_view_chart(KwParameterView *self, KwChart *chart) {
    const KwObject *object = subject(self);
    if (object)
        *chart = kw_chart_new(
            kw_spline_space(object->result), kw_editor_display(self->editor)->index_space,
            object->id == self->zoomed ? &self->zoom : &KW_ZOOM_ALL,
            gtk_widget_get_width(GTK_WIDGET(self)), gtk_widget_get_height(GTK_WIDGET(self)));
    if (object && chart->mesh)
        chart->focus = *kw_follower_focus(&self->follower, object);
    return object != NULL;
}

static void invalidate(KwParameterView *self) {
    kw_plotter_invalidate(self->plotter);
}

void kw_parameter_view_fit(KwParameterView *self) {
    self->zoomed = 0;
    kw_follower_clear(&self->follower);
    invalidate(self);
}

static void locate(gpointer view, KwPointer *pointer, guint held) {
    KwChart chart;
    if (!kw_parameter_view_chart(view, &chart))
        return;
    const KwObject *object = subject(view);
    const KwSpace *space = kw_spline_space(object->result);
    const bool selecting =
        !held && kw_toolbox_tool(KW_PARAMETER_VIEW(view)->toolbox) == &KW_TOOL_SELECT;
    if (chart.mesh) {
        g_auto(KwPattern) pattern = kw_pattern_of(chart.mesh, &chart.focus, chart.field);
        if (!kw_pattern_hit(&pattern, pointer->x, pointer->y, &pointer->hit))
            return;
        pointer->hit.object = object->id;
        pointer->anchor =
            selecting ? kw_unfolded_pick(&pattern, kw_space_ubasis(space), pointer->x, pointer->y)
                      : -1;
        pointer->on_anchor = pointer->anchor >= 0;
    }
    if (kw_space_is_extracted(space))
        return;
    if (kw_space_tmesh_basis(space) && selecting) {
        pointer->anchor =
            kw_tmesh_plot_pick(&chart, kw_space_tmesh_basis(space), pointer->x, pointer->y);
        pointer->on_anchor = pointer->anchor >= 0;
    }
    if (kw_chart_hit(&chart, pointer->x, pointer->y, held != 0, object->deviation.at,
                     &pointer->hit) ||
        pointer->on_anchor)
        pointer->hit.object = object->id;
}

// The zoom of the subject, about to be changed; NULL without one.
static KwZoom *edit_zoom(KwParameterView *self, KwChart *chart) {
    if (!kw_parameter_view_chart(self, chart))
        return NULL;
    if (self->zoomed != subject(self)->id)
        self->zoom = KW_ZOOM_ALL;
    self->zoomed = subject(self)->id;
    invalidate(self);
    return &self->zoom;
}

static void move(gpointer view, double x, double y, double dx, double dy, bool pan G_GNUC_UNUSED) {
    KwChart chart;
    KwZoom *zoom = edit_zoom(view, &chart);
    if (zoom && chart.mesh)
        kw_follower_steer(&KW_PARAMETER_VIEW(view)->follower, &chart, (KwVec){x, y, 0},
                          (KwVec){dx, dy, 0}, 1);
    else if (zoom)
        kw_chart_pan(&chart, x, y, dx, dy, zoom);
}

static void zoom_by(gpointer view, double x, double y, double factor) {
    KwChart chart;
    KwZoom *zoom = edit_zoom(view, &chart);
    if (zoom && chart.mesh)
        kw_follower_steer(&KW_PARAMETER_VIEW(view)->follower, &chart, (KwVec){x, y, 0}, (KwVec){0},
                          factor);
    else if (zoom)
        kw_chart_zoom(&chart, x, y, factor, zoom);
}

static KwPlot current_plot(KwParameterView *self, const KwChart *chart) {
    const KwScene *shown = kw_editor_shown(self->editor);
    const KwHighlight *highlight = kw_editor_highlight(self->editor);
    const KwObject *committed = subject(self);
    const KwObject *previewed = kw_model_find(shown->model, committed->id);
    const KwObject *object = previewed ? previewed : committed;
    KwPlot plot = {
        .colouring = kw_colouring_of(shown, object, kw_editor_display(self->editor)),
        .point = committed == kw_editor_active(self->editor) ? kw_editor_point(self->editor) : -1,
        .chart = *chart,
        .charted = kw_spline_space(committed->result),
        .display = *kw_editor_display(self->editor),
    };
    if (highlight->on_point)
        plot.point = highlight->point;
    if (plot.point >= 0 && !kw_space_equal(kw_spline_space(object->result), plot.charted))
        plot.point = -1;
    // But a face that becomes a cylinder, or ceases to be one, has other parameters.
    const KwSpace *space = kw_spline_space(object->result);
    if (chart->mesh || kw_space_umesh(space) ? !kw_spaces_share_atlas(space, plot.charted)
                                             : !kw_space_check_domain(space, plot.charted, NULL)) {
        plot.charted = space;
        plot.chart = kw_chart_new(plot.charted, plot.display.index_space, &KW_ZOOM_ALL,
                                  gtk_widget_get_width(GTK_WIDGET(self)),
                                  gtk_widget_get_height(GTK_WIDGET(self)));
    }
    return plot;
}

static void kw_parameter_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
    KwParameterView *self = KW_PARAMETER_VIEW(widget);
    const graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                                      (float)gtk_widget_get_height(widget));
    KwChart chart;
    if (!kw_parameter_view_chart(self, &chart) || graphene_rect_get_area(&bounds) == 0)
        return;
    const KwPlot plot = current_plot(self, &chart);
    GdkTexture *picture = kw_plotter_picture(self->plotter, &plot);
    if (picture)
        gtk_snapshot_append_texture(snapshot, picture, &bounds);
    const KwHighlight *highlight = kw_editor_highlight(self->editor);
    if (highlight->object != plot.colouring.object->id || plot.chart.mesh != chart.mesh ||
        !kw_model_find(kw_editor_shown(self->editor)->model, highlight->object))
        return;
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
    g_auto(KwCanvas) canvas = kw_canvas_on(self, cr);
    kw_parameters_draw_highlight(&canvas, &chart, kw_editor_shown(self->editor), highlight);
    cairo_destroy(cr);
}

static void on_editor_changed(KwParameterView *self, KwChanged changed) {
    KwChart chart;
    if (changed & KW_CHANGED_LOADED)
        kw_follower_clear(&self->follower);
    if (changed & (KW_CHANGED_POINTER | KW_CHANGED_SELECTION) &&
        kw_parameter_view_chart(self, &chart) && chart.mesh)
        kw_follower_update(&self->follower, &chart, self->toolbox, changed);
    if (changed & (KW_CHANGED_DISPLAY | KW_CHANGED_MODEL))
        invalidate(self);
    else if (changed != KW_CHANGED_WORK)
        gtk_widget_queue_draw(GTK_WIDGET(self));
}

void kw_parameter_view_attach(KwParameterView *self, KwToolbox *toolbox) {
    static const KwViewInput input = {locate, move, zoom_by};
    self->toolbox = g_object_ref(toolbox);
    self->editor = kw_toolbox_editor(toolbox);
    kw_input_attach(GTK_WIDGET(self), &input, self, toolbox);
    kw_editor_watch(self->editor, self, G_CALLBACK(on_editor_changed));
    kw_theme_watch(self, G_CALLBACK(invalidate));
}

static void kw_parameter_view_finalize(GObject *object) {
    KwParameterView *self = KW_PARAMETER_VIEW(object);
    kw_plotter_free(self->plotter);
    kw_follower_clear(&self->follower);
    g_clear_object(&self->toolbox);
    G_OBJECT_CLASS(kw_parameter_view_parent_class)->finalize(object);
}

static void kw_parameter_view_class_init(KwParameterViewClass *class) {
    G_OBJECT_CLASS(class)->finalize = kw_parameter_view_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = kw_parameter_view_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void kw_parameter_view_init(KwParameterView *self) {
    self->plotter = kw_plotter_new(GTK_WIDGET(self));
    gtk_widget_add_css_class(GTK_WIDGET(self), "view");
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Parameter view"), -1);
}
