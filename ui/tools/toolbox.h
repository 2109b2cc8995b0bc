// The tools of one window, and the way from the views' events to the chosen one.
#pragma once

#include "ui/tools/tool.h"

#define KW_TYPE_TOOLBOX (kw_toolbox_get_type())
G_DECLARE_FINAL_TYPE(KwToolbox, kw_toolbox, KW, TOOLBOX, GObject)

// All tools, and then NULL.
const KwTool *const *kw_tools(void);

KwToolbox *kw_toolbox_new(KwEditor *editor);
KwEditor *kw_toolbox_editor(KwToolbox *self);

// False for a knot tool while the model has objects, but none with knots.
bool kw_toolbox_can_use(KwToolbox *self, const KwTool *tool);

// Choosing any of these is announced as KW_CHANGED_POINTER.
const KwTool *kw_toolbox_tool(KwToolbox *self);
void kw_toolbox_choose(KwToolbox *self, const KwTool *tool);
int kw_toolbox_direction(KwToolbox *self);
void kw_toolbox_set_direction(KwToolbox *self, int direction);

bool kw_toolbox_is_local(KwToolbox *self);
void kw_toolbox_set_local(KwToolbox *self, bool local);

// Where it last hovered or was pressed; all zero once it has left the views.
const KwPointer *kw_toolbox_pointer(KwToolbox *self);

// `pointer` is NULL when it leaves a view.
void kw_toolbox_hover(KwToolbox *self, const KwPointer *pointer);
void kw_toolbox_click(KwToolbox *self, const KwPointer *pointer);

// A press. Returns whether the tool takes the drag; kw_toolbox_held() is then its object.
bool kw_toolbox_grab(KwToolbox *self, const KwPointer *pointer);
guint kw_toolbox_held(KwToolbox *self);
void kw_toolbox_drag(KwToolbox *self, const KwPointer *pointer);
void kw_toolbox_drop(KwToolbox *self, const KwPointer *pointer);

// Only for a tool that has `type`.
bool kw_toolbox_type(KwToolbox *self, const char *text);

// Returns whether the key had a use. Escape also gives up a drag or a preview.
bool kw_toolbox_key(KwToolbox *self, KwToolKey key);
