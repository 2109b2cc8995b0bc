// A tool turns what the pointer does, in any view, into previews and commits.
#pragma once

#include "render/scene/pick.h"
#include "ui/editor.h"

typedef struct {
    KwHit hit; // on the committed model
    double x, y;
    bool shift, control;
    // In the parameter view, the function of a T-spline whose anchor it is on.
    bool on_anchor;
    int anchor;
    // In the model view, which pane it is in.
    bool on_model;
    KwVersion version;
    KwView view;
} KwPointer;

typedef struct KwTool KwTool;

// What a tool works with. `state` is its own: `state_size` bytes, zero when the tool is chosen.
typedef struct {
    const KwTool *tool;
    KwEditor *editor;
    gpointer state;
    int direction; // the one that knot tools keep to, or -1 for the one pointed at

    bool local; // on a surface, knot tools edit cells and edges instead of whole lines

    KwPointer pointer; // where it last hovered or was pressed; all zero once it has left the views

    // The step on offer, and its object; see kw_tool_offer().
    bool offering;
    KwStep step;
    guint object;
} KwToolContext;

typedef enum {
    KW_KEY_ESCAPE,
    KW_KEY_ENTER,
    KW_KEY_BACKSPACE
} KwToolKey;

// All functions but `hover` may be NULL. Its words are marked with N_().
struct KwTool {
    const char *name, *label, *shortcut;
    const char *tooltip;
    const char *hint;       // while the pointer is on nothing
    const char *local_hint; // the same while it is local; may be NULL
    const char *verb;       // of its step, if it edits knots
    size_t state_size;

    // `pointer` is NULL when it has left the views.
    void (*hover)(KwToolContext *context, const KwPointer *pointer);
    void (*click)(KwToolContext *context, const KwPointer *pointer);

    // Returns the object that it takes hold of, or 0 to leave the drag to the view.
    guint (*grab)(KwToolContext *context, const KwPointer *pointer);
    void (*drag)(KwToolContext *context, const KwPointer *pointer);
    void (*drop)(KwToolContext *context);

    // Returns whether it had a use for the key.
    bool (*key)(KwToolContext *context, KwToolKey key);

    // Takes what is entered in place of a step, for which `prompt` asks. False if it is refused.
    bool (*type)(KwToolContext *context, const char *text);
    const char *prompt;
};

extern const KwTool KW_TOOL_SELECT, KW_TOOL_INSERT, KW_TOOL_REMOVE, KW_TOOL_ROUGHEN, KW_TOOL_SMOOTH,
    KW_TOOL_MOVE, KW_TOOL_DRAW;
