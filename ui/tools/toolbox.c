#include "ui/tools/toolbox.h"

#include "core/spline/spline-internal.h"
#include "ui/tools/offer.h"

// After a click or Escape nothing is previewed until the pointer has moved so many pixels, so that
// what one sees is what one has.
static const double REST_RADIUS = 6;

struct _KwToolbox {
    GObject parent;
    KwToolContext context;
    guint held;
    KwHit last;  // of a drag, in the plane where that began
    bool meshed; // the active object is an unstructured T-spline; becoming one turns `local` on
    bool resting;
    double x, y; // where the pointer was last, or rests
};

G_DEFINE_FINAL_TYPE(KwToolbox, kw_toolbox, G_TYPE_OBJECT)

const KwTool *const *kw_tools(void) {
    static const KwTool *const tools[] = {
        &KW_TOOL_SELECT, &KW_TOOL_INSERT, &KW_TOOL_REMOVE, &KW_TOOL_ROUGHEN,
        &KW_TOOL_SMOOTH, &KW_TOOL_MOVE,   &KW_TOOL_DRAW,   NULL};
    return tools;
}

static void kw_toolbox_finalize(GObject *object) {
    KwToolbox *self = KW_TOOLBOX(object);
    g_object_unref(self->context.editor);
    g_free(self->context.state);
    G_OBJECT_CLASS(kw_toolbox_parent_class)->finalize(object);
}

static void kw_toolbox_class_init(KwToolboxClass *class) {
    G_OBJECT_CLASS(class)->finalize = kw_toolbox_finalize;
}

static void kw_toolbox_init(KwToolbox *self) {
    self->context.tool = &KW_TOOL_INSERT;
    self->context.direction = -1;
}

bool kw_toolbox_can_use(KwToolbox *self, const KwTool *tool) {
    const KwModel *model = kw_editor_model(self->context.editor);
    bool usable = !tool->verb || kw_model_count(model) == 0;
    for (int i = 0; !usable && i < kw_model_count(model); i++)
        usable = kw_space_check_knots(kw_spline_space(kw_model_spline(model, i)), NULL);
    return usable;
}

// What a tool holds or offers refers to a model that is no more.
static void on_editor_changed(KwToolbox *self, KwChanged changed) {
    if (changed & KW_CHANGED_MODEL && !kw_toolbox_can_use(self, self->context.tool))
        kw_toolbox_choose(self, &KW_TOOL_SELECT);
    const KwObject *active = kw_editor_active(self->context.editor);
    const bool meshed = active && kw_space_umesh(kw_spline_space(active->result));
    if (changed & KW_CHANGED_LOADED) {
        self->context.local = active && kw_space_is_tspline(kw_spline_space(active->result));
        self->context.pointer = (KwPointer){0};
        kw_toolbox_choose(self, self->context.tool);
    } else if (changed & KW_CHANGED_MODEL) {
        self->context.local |= !self->meshed && meshed;
        self->held = 0;
        self->context.offering = false;
        self->context.pointer = (KwPointer){0};
        kw_editor_point_out(self->context.editor, NULL, kw_tool_hint(&self->context));
    }
    self->meshed = meshed;
}

KwToolbox *kw_toolbox_new(KwEditor *editor) {
    KwToolbox *self = g_object_new(KW_TYPE_TOOLBOX, NULL);
    self->context.editor = g_object_ref(editor);
    kw_editor_watch(editor, self, G_CALLBACK(on_editor_changed));
    return self;
}

KwEditor *kw_toolbox_editor(KwToolbox *self) {
    return self->context.editor;
}

const KwTool *kw_toolbox_tool(KwToolbox *self) {
    return self->context.tool;
}

void kw_toolbox_choose(KwToolbox *self, const KwTool *tool) {
    g_free(self->context.state);
    self->context.state = g_malloc0(tool->state_size);
    self->context.tool = tool;
    self->held = 0;
    self->resting = false;
    kw_tool_withdraw(&self->context, NULL);
}

int kw_toolbox_direction(KwToolbox *self) {
    return self->context.direction;
}

void kw_toolbox_set_direction(KwToolbox *self, int direction) {
    self->context.direction = direction;
    kw_tool_withdraw(&self->context, NULL);
}

bool kw_toolbox_is_local(KwToolbox *self) {
    return self->context.local;
}

void kw_toolbox_set_local(KwToolbox *self, bool local) {
    self->context.local = local;
    kw_tool_withdraw(&self->context, NULL);
}

const KwPointer *kw_toolbox_pointer(KwToolbox *self) {
    return &self->context.pointer;
}

static void rest_at(KwToolbox *self, const KwPointer *pointer) {
    self->resting = true;
    self->x = pointer->x;
    self->y = pointer->y;
}

void kw_toolbox_hover(KwToolbox *self, const KwPointer *pointer) {
    if (self->held || (pointer && self->resting &&
                       hypot(pointer->x - self->x, pointer->y - self->y) < REST_RADIUS))
        return;
    if (pointer)
        rest_at(self, pointer);
    self->resting = false;
    self->context.pointer = pointer ? *pointer : (KwPointer){0};
    self->context.tool->hover(&self->context, pointer);
    const KwHit *hit = &self->context.pointer.hit;
    kw_editor_read_at(self->context.editor, hit->object, hit->patch, hit->at);
}

void kw_toolbox_click(KwToolbox *self, const KwPointer *pointer) {
    self->context.pointer = *pointer;
    if (self->context.tool->click)
        self->context.tool->click(&self->context, pointer);
    rest_at(self, pointer);
}

bool kw_toolbox_grab(KwToolbox *self, const KwPointer *pointer) {
    const KwTool *tool = self->context.tool;
    self->context.pointer = *pointer;
    self->last = pointer->hit;
    self->held = tool->grab ? tool->grab(&self->context, pointer) : 0;
    return self->held != 0;
}

guint kw_toolbox_held(KwToolbox *self) {
    return self->held;
}

// On an unstructured T-mesh the plane of the press unfolds along the way of the pointer.
void kw_toolbox_drag(KwToolbox *self, const KwPointer *pointer) {
    if (!self->held)
        return;
    KwPointer followed = *pointer;
    const KwSpace *space = kw_tool_space(&self->context, pointer);
    if (space && kw_space_umesh(space) && self->last.object == pointer->hit.object) {
        if (kw_hit_follow(&followed.hit, kw_space_umesh(space), &self->last))
            self->last = followed.hit;
        else
            followed.hit = (KwHit){0};
    }
    self->context.tool->drag(&self->context, &followed);
}

void kw_toolbox_drop(KwToolbox *self, const KwPointer *pointer) {
    if (self->held)
        self->context.tool->drop(&self->context);
    self->held = 0;
    rest_at(self, pointer);
}

bool kw_toolbox_type(KwToolbox *self, const char *text) {
    return self->context.tool->type(&self->context, text);
}

bool kw_toolbox_key(KwToolbox *self, KwToolKey key) {
    if (self->context.tool->key && self->context.tool->key(&self->context, key))
        return true;
    if (key != KW_KEY_ESCAPE || (!self->held && !self->context.offering))
        return false;
    self->held = 0;
    self->resting = true;
    kw_tool_withdraw(&self->context, NULL);
    return true;
}
