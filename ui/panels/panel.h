// The base of all panels: a widget that shows part of an editor, and is told of its changes.
#pragma once

#include "ui/tools/toolbox.h"
#include "ui/widgets.h"

#include <adwaita.h>

#define KW_TYPE_PANEL (kw_panel_get_type())
G_DECLARE_DERIVABLE_TYPE(KwPanel, kw_panel, KW, PANEL, AdwBin)

struct _KwPanelClass {
    AdwBinClass parent;
    void (*attached)(KwPanel *self); // may be NULL
    void (*update)(KwPanel *self, KwChanged changed);
};

void kw_panel_attach(KwPanel *self, KwToolbox *toolbox);
KwToolbox *kw_panel_toolbox(gpointer self);
KwEditor *kw_panel_editor(gpointer self);

// The objects that commands apply to, in `model`: KwObject, owned by it. The caller frees the
// array.
GPtrArray *kw_panel_targets(gpointer self, const KwModel *model);

// Makes a button with a label and the action win.select name an object, or nothing for NULL.
void kw_panel_link(GtkButton *button, const KwObject *object);

// The panels, each in the file of its name.
GType kw_objects_panel_get_type(void);
GType kw_history_panel_get_type(void);
GType kw_outcome_panel_get_type(void);
GType kw_space_panel_get_type(void);
GType kw_method_panel_get_type(void);
GType kw_point_panel_get_type(void);
GType kw_fit_panel_get_type(void);
GType kw_simplify_panel_get_type(void);
GType kw_inspect_panel_get_type(void);
GType kw_shell_panel_get_type(void);
GType kw_tools_panel_get_type(void);
GType kw_status_panel_get_type(void);
