// What a window can be told to do, in groups. Each is in the file of its name.
#pragma once

#include "ui/window.h"

typedef enum {
    KW_ACTION_PLAIN,
    KW_ACTION_WITH_WORD,
    KW_ACTION_CHOICE, // its state is the word chosen
    KW_ACTION_SWITCH,
} KwActionForm;

typedef struct {
    const char *name;
    KwActionForm form;
    // `word` is the action's parameter, or else its name.
    void (*run)(KwWindow *window, const char *word);
} KwAction;

// `entry` must outlive the window.
void kw_action_add(KwWindow *window, const char *name, const KwAction *entry);

// Each of a list that ends with an action without a name.
void kw_actions_add(KwWindow *window, const KwAction *actions);

void kw_action_set_choice(KwWindow *window, const char *name, const char *word);
void kw_action_set_switch(KwWindow *window, const char *name, bool on);
void kw_action_set_enabled(gpointer window, const char *name, bool enabled);

// What the action with this word, which may be a step, does to the objects that commands apply to.
KwChange *kw_action_change(KwEditor *editor, const char *word, GError **error);

// Each adds its actions ("win.…"), and keeps their states current.
void kw_document_actions_attach(KwWindow *window);
void kw_object_actions_attach(KwWindow *window);
void kw_tool_actions_attach(KwWindow *window);
void kw_view_actions_attach(KwWindow *window);
