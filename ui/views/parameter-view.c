#include "ui/views/parameter-view.h"

#include "core/base/language.h"
#include "core/spline/spline-private.h"
#include "render/plot/parameters.h"
#include "render/plot/tmesh.h"
#include "render/scene/scale.h"
#include "ui/views/input.h"

// All that the picture under the highlight depends on, but for the zoom and the display.
typedef struct {
    const KwObject *object; // a reference
    double peak;
    KwErrorKind ramp;
    const KwFinding *finding; // only compared, unless it is that of the scene on show
    int point;
    int width, height, scale;
} Key;

struct _KwParameterView {
    GtkWidget parent;
    KwToolbox *toolbox;
    KwEditor *editor;
    KwZoom zoom;
    guint zoomed; // the object that the zoom belongs to
    GdkTexture *picture;
    Key key;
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
    return object != NULL;
}

static void invalidate(KwParameterView *self) {
    g_clear_object(&self->picture);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void kw_parameter_view_fit(KwParameterView *self) {
    self->zoomed = 0;
    invalidate(self);
}

static void locate(gpointer view, KwPointer *pointer, guint held) {
    KwChart chart;
    if (!kw_parameter_view_chart(view, &chart))
        return;
    const KwObject *object = subject(view);
    const KwSpace *space = object->result->space;
    if (space->extracted)
        return;
    if (space->mesh && !held &&
        kw_toolbox_tool(KW_PARAMETER_VIEW(view)->toolbox) == &KW_TOOL_SELECT) {
        pointer->anchor = kw_tmesh_plot_pick(&chart, space, pointer->x, pointer->y);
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
    if (zoom)
        kw_chart_pan(&chart, x, y, dx, dy, zoom);
}

static void zoom_by(gpointer view, double x, double y, double factor) {
    KwChart chart;
    KwZoom *zoom = edit_zoom(view, &chart);
    if (zoom)
        kw_chart_zoom(&chart, x, y, factor, zoom);
}

static Key current_key(KwParameterView *self) {
    GtkWidget *widget = GTK_WIDGET(self);
    const KwScene *shown = kw_editor_shown(self->editor);
    const KwHighlight *highlight = kw_editor_highlight(self->editor);
    const KwObject *committed = subject(self);
    const KwObject *previewed = kw_model_find(shown->model, committed->id);
    const KwItem *item = kw_scene_find(shown, committed->id);
    const KwScale scale = kw_scene_scale(shown, kw_editor_display(self->editor));
    Key key = {
        .object = previewed ? previewed : committed,
        .peak = scale.peak,
        .ramp = scale.ramp,
        .finding = item ? item->shapes[KW_RESULT]->finding : NULL,
        .point = committed == kw_editor_active(self->editor) ? kw_editor_point(self->editor) : -1,
        .width = gtk_widget_get_width(widget),
        .height = gtk_widget_get_height(widget),
        .scale = gtk_widget_get_scale_factor(widget),
    };
    if (highlight->on_point)
        key.point = highlight->point;
    if (!kw_space_equal(kw_spline_space(key.object->result), kw_spline_space(committed->result)))
        key.point = -1;
    if (key.object->hidden)
        key.peak = key.object->deviation.max;
    return key;
}

static bool same_key(const Key *a, const Key *b) {
    return a->object == b->object && a->peak == b->peak && a->finding == b->finding &&
           a->point == b->point && a->width == b->width && a->height == b->height &&
           a->scale == b->scale;
}

static GdkTexture *paint(KwParameterView *self, const KwChart *chart, const Key *key) {
    const int width = key->width * key->scale;
    const int height = key->height * key->scale;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_surface_set_device_scale(image, key->scale, key->scale);
    cairo_t *cr = cairo_create(image);
    g_auto(KwCanvas) canvas = kw_canvas_on(self, cr);
    kw_parameters_draw(&canvas, chart,
                       &(KwColouring){key->object, key->finding, key->ramp, key->peak},
                       kw_editor_display(self->editor), key->point);
    cairo_destroy(cr);
    cairo_surface_flush(image);

    const gsize stride = cairo_image_surface_get_stride(image);
    g_autoptr(GBytes) bytes =
        g_bytes_new_with_free_func(cairo_image_surface_get_data(image), stride * height,
                                   (GDestroyNotify)cairo_surface_destroy, image);
    return gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, bytes, stride);
}

static void forget_object(KwParameterView *self) {
    if (self->key.object)
        kw_object_unref((KwObject *)self->key.object);
}

static void kw_parameter_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
    KwParameterView *self = KW_PARAMETER_VIEW(widget);
    KwChart chart;
    if (!kw_parameter_view_chart(self, &chart))
        return;
    const Key key = current_key(self);
    if (key.width == 0 || key.height == 0)
        return;
    if (!self->picture || !same_key(&key, &self->key)) {
        kw_object_ref(key.object);
        forget_object(self);
        self->key = key;
        g_clear_object(&self->picture);
        self->picture = paint(self, &chart, &key);
    }

    const graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)key.width, (float)key.height);
    gtk_snapshot_append_texture(snapshot, self->picture, &bounds);
    const KwHighlight *highlight = kw_editor_highlight(self->editor);
    if (highlight->object != key.object->id || key.object->result->space->extracted)
        return;
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
    g_auto(KwCanvas) canvas = kw_canvas_on(self, cr);
    kw_parameters_draw_highlight(&canvas, &chart, kw_editor_shown(self->editor), highlight);
    cairo_destroy(cr);
}

static void on_news(KwParameterView *self, KwNews news) {
    if (news & (KW_NEWS_DISPLAY | KW_NEWS_MODEL))
        invalidate(self);
    else if (news != KW_NEWS_WORK)
        gtk_widget_queue_draw(GTK_WIDGET(self));
}

void kw_parameter_view_attach(KwParameterView *self, KwToolbox *toolbox) {
    static const KwViewInput input = {locate, move, zoom_by};
    self->toolbox = g_object_ref(toolbox);
    self->editor = kw_toolbox_editor(toolbox);
    kw_input_attach(GTK_WIDGET(self), &input, self, toolbox);
    kw_editor_watch(self->editor, self, G_CALLBACK(on_news));
    kw_theme_watch(self, G_CALLBACK(invalidate));
}

static void kw_parameter_view_finalize(GObject *object) {
    KwParameterView *self = KW_PARAMETER_VIEW(object);
    forget_object(self);
    g_clear_object(&self->picture);
    g_clear_object(&self->toolbox);
    G_OBJECT_CLASS(kw_parameter_view_parent_class)->finalize(object);
}

static void kw_parameter_view_class_init(KwParameterViewClass *class) {
    G_OBJECT_CLASS(class)->finalize = kw_parameter_view_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = kw_parameter_view_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void kw_parameter_view_init(KwParameterView *self) {
    gtk_widget_add_css_class(GTK_WIDGET(self), "view");
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Parameter view"), -1);
}
