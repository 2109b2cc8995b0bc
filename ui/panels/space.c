// Steps on whole directions, and steps that are typed.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/edit/steps/text.h"
#include "core/spline/spline-internal.h"
#include "ui/panels/hover.h"
#include "ui/panels/panel.h"
#include "ui/words.h"

G_DECLARE_FINAL_TYPE(KwSpacePanel, kw_space_panel, KW, SPACE_PANEL, KwPanel)

enum {
    DEGREE,
    SPANS,
    COLUMNS
};

// Less of a jump than this, in degrees, is rounding.
static const double NO_JUMP = 1e-4;

struct _KwSpacePanel {
    KwPanel parent;
    GtkGrid *grid;
    GtkWidget *merge_all, *subdivide_all, *rebuild;
    GtkMenuButton *rebuild_menu;
    GtkWidget *rebuild_direction; // buttons for all, u, v and w
    GtkSpinButton *rebuild_degree, *rebuild_spans;
    GtkEntry *typed;
    GtkLabel *values[KW_MAX_DIRECTIONS][COLUMNS];
    GtkButton *convert;
    GtkWidget *caps_row;
    GtkSwitch *caps;
    GtkLabel *jump, *reason;
    bool targets; // there is an object that commands apply to
    bool smooth;  // all that have caps have smooth ones
};

G_DEFINE_FINAL_TYPE(KwSpacePanel, kw_space_panel, KW_TYPE_PANEL)

static KwChange *step_on_targets(KwEditor *editor, const KwStep *step) {
    g_autoptr(GArray) ids = kw_editor_targets(editor);
    return kw_change_step(ids, step);
}

static bool has_caps(const KwItem *item) {
    return item && !isnan(item->shapes[KW_RESULT]->cap_jump);
}

// Gives the targets that have caps the other kind.
static KwChange *caps_change(GtkWidget *widget, KwEditor *editor) {
    const KwSpacePanel *self =
        KW_SPACE_PANEL(gtk_widget_get_ancestor(widget, kw_space_panel_get_type()));
    g_autoptr(GArray) ids = kw_editor_targets(editor);
    for (guint i = ids->len; i-- > 0;) {
        const KwItem *item = kw_scene_find(kw_editor_scene(editor), g_array_index(ids, guint, i));
        if (!has_caps(item) ||
            kw_space_umesh(kw_spline_space(item->object->result))->smooth != self->smooth)
            g_array_remove_index(ids, i);
    }
    return kw_change_step(
        ids,
        &(KwStep){.kind = KW_STEP_CAPS, .direction = KW_ALL_DIRECTIONS, .smooth = !self->smooth});
}

static void on_caps(KwSpacePanel *self) {
    KwEditor *editor = kw_panel_editor(self);
    if (gtk_switch_get_active(self->caps) != self->smooth)
        kw_editor_commit(editor, caps_change(GTK_WIDGET(self->caps), editor));
}

typedef struct {
    KwStepKind kind;
    const char *icon, *tooltip;
} Button;

static GtkWidget *new_button(KwSpacePanel *self, const Button *look, int direction) {
    g_autofree char *step =
        kw_step_to_text(&(KwStep){.kind = look->kind, .direction = direction, .degree = 1});
    g_autofree char *name = g_strdup_printf(_(look->tooltip), kw_direction_name(direction));
    GtkWidget *button = gtk_button_new_from_icon_name(look->icon);
    gtk_widget_set_name(button, step);
    gtk_widget_add_css_class(button, "flat");
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", step);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.step");
    kw_widget_describe(button, name);
    kw_preview_action_on_hover(button, kw_panel_editor(self));
    return button;
}

static void attached(KwPanel *panel) {
    static const Button buttons[COLUMNS][2] = {
        {{KW_STEP_REDUCE, "list-remove-symbolic", N_("Lower the degree in %s (p-coarsening)")},
         {KW_STEP_ELEVATE, "list-add-symbolic", N_("Raise the degree in %s (p-refinement)")}},
        {{KW_STEP_MERGE, "list-remove-symbolic", N_("Merge pairs of spans in %s (h-coarsening)")},
         {KW_STEP_SUBDIVIDE, "list-add-symbolic", N_("Halve every span in %s (h-refinement)")}},
    };
    KwSpacePanel *self = KW_SPACE_PANEL(panel);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        gtk_grid_attach(self->grid, gtk_label_new(kw_direction_name(d)), 0, d + 1, 1, 1);
        for (int column = 0; column < COLUMNS; column++) {
            GtkBox *box =
                g_object_new(GTK_TYPE_BOX, "css-classes", (const char *[]){"stepper", NULL}, NULL);
            self->values[d][column] = g_object_new(GTK_TYPE_LABEL, "hexpand", true, "ellipsize",
                                                   PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
            gtk_box_append(box, new_button(self, &buttons[column][0], d));
            gtk_box_append(box, GTK_WIDGET(self->values[d][column]));
            gtk_box_append(box, new_button(self, &buttons[column][1], d));
            gtk_grid_attach(self->grid, GTK_WIDGET(box), column + 1, d + 1, 1, 1);
        }
    }
    kw_preview_on_hover(self->caps, kw_panel_editor(self), caps_change);
    kw_preview_action_on_hover(self->merge_all, kw_panel_editor(self));
    kw_preview_action_on_hover(self->subdivide_all, kw_panel_editor(self));
}

// Shows the range over the objects. Returns whether any of them has the direction.
static bool show_value(GtkLabel *label, const GPtrArray *objects, int direction, int column) {
    int least = G_MAXINT;
    int most = 0;
    for (guint i = 0; i < objects->len; i++) {
        const KwObject *object = g_ptr_array_index(objects, i);
        const KwSpace *space = kw_spline_space(object->result);
        if (kw_space_umesh(space) && column == DEGREE && direction < 2) {
            least = MIN(least, KW_UMESH_DEGREE);
            most = MAX(most, KW_UMESH_DEGREE);
        } else if (direction < kw_space_directions(space) && !kw_space_is_extracted(space)) {
            const KwKnots *knots = kw_space_knots(space, direction);
            const int value =
                column == DEGREE ? kw_knots_degree(knots) : kw_knots_element_count(knots);
            least = MIN(least, value);
            most = MAX(most, value);
        }
    }
    g_autofree char *text =
        least < most ? g_strdup_printf("%d–%d", least, most) : g_strdup_printf("%d", most);
    gtk_label_set_text(label, most > 0 ? text : "–");
    return most > 0;
}

static void show_prompt(KwSpacePanel *self) {
    const KwTool *tool = kw_toolbox_tool(kw_panel_toolbox(self));
    const KwObject *active = kw_editor_active(kw_panel_editor(self));
    g_autofree char *example = g_strconcat(
        tool->verb ? tool->verb : "insert", " u 1/3", tool == &KW_TOOL_MOVE ? " 0.4" : "",
        active && kw_space_umesh(kw_spline_space(active->result)) ? " on 0" : "", NULL);
    g_autofree char *prompt = g_strdup_printf(_("Type a step: %s"), example);
    gtk_entry_set_placeholder_text(self->typed, tool->prompt ? _(tool->prompt) : prompt);
    gtk_widget_set_sensitive(GTK_WIDGET(self->typed), self->targets || tool->type);
}

// The switch follows the committed model, and the jump what is on show.
static void show_caps(KwSpacePanel *self, KwChanged changed) {
    KwEditor *editor = kw_panel_editor(self);
    g_autoptr(GArray) ids = kw_editor_targets(editor);
    bool capped = false;
    double jump = 0;
    self->smooth = true;
    for (int i = 0; i < kw_editor_scene(editor)->count; i++) {
        const KwItem *item = &kw_editor_scene(editor)->items[i];
        if (!has_caps(item) || !kw_ids_hold(ids, item->object->id))
            continue;
        const KwItem *shown = kw_scene_find(kw_editor_shown(editor), item->object->id);
        capped = true;
        jump = fmax(jump, (shown ? shown : item)->shapes[KW_RESULT]->cap_jump);
        self->smooth &= kw_space_umesh(kw_spline_space(item->object->result))->smooth;
    }
    // Translators: of the normal, in degrees.
    g_autofree char *text = g_strdup_printf(_("jump %s°"), kw_number_rounded(jump, 2).text);
    gtk_label_set_text(self->jump, jump < NO_JUMP ? _("no jump") : text);
    gtk_widget_set_visible(self->caps_row, capped);
    if (changed & KW_CHANGED_SELECTION)
        gtk_switch_set_active(self->caps, self->smooth);
}

// What the targets allow, and else what would make them editable.
static void show_means(KwSpacePanel *self, const GPtrArray *objects) {
    guint meshes = 0;
    guint bare = 0;
    guint embedding = 0;
    for (guint i = 0; i < objects->len; i++) {
        const KwSpace *space = kw_spline_space(((const KwObject *)objects->pdata[i])->result);
        meshes += kw_space_umesh(space) != NULL;
        bare += kw_space_is_extracted(space) && !kw_space_umesh(space);
        embedding += kw_space_embeds_mesh(space);
    }
    const bool directions = meshes + bare < objects->len;
    const bool locked = bare > 0 && bare == objects->len;
    const bool mesh = embedding == bare;
    self->targets = objects->len > 0;
    gtk_widget_set_sensitive(GTK_WIDGET(self->grid), directions);
    gtk_widget_set_sensitive(GTK_WIDGET(self->rebuild_menu), directions);
    gtk_widget_set_sensitive(gtk_widget_get_parent(self->merge_all), bare < objects->len);
    gtk_widget_set_visible(GTK_WIDGET(self->convert), locked);
    gtk_button_set_label(self->convert, mesh ? _("Edit as a T-Spline") : _("Edit as NURBS Faces"));
    gtk_actionable_set_action_target(GTK_ACTIONABLE(self->convert), "s",
                                     mesh ? "to-tspline" : "to-tensor");
    const char *conversion = mesh ? _("The file has this surface’s mesh too.")
                                  : _("Bézier elements alone have no knots.");
    gtk_label_set_text(self->reason, locked ? conversion : _("Unstructured T-splines are cubic."));
    gtk_widget_set_visible(GTK_WIDGET(self->reason), !directions && objects->len > 0);
}

static void show_space(KwSpacePanel *self) {
    g_autoptr(GPtrArray) objects = kw_panel_targets(self, kw_editor_model(kw_panel_editor(self)));
    show_means(self, objects);
    GtkWidget *all = gtk_widget_get_first_child(self->rebuild_direction);
    GtkWidget *choice = all;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        show_value(self->values[d][DEGREE], objects, d, DEGREE);
        const bool present = show_value(self->values[d][SPANS], objects, d, SPANS);
        for (int column = 0; column <= COLUMNS; column++)
            gtk_widget_set_visible(gtk_grid_get_child_at(self->grid, column, d + 1),
                                   present || d == 0);
        choice = gtk_widget_get_next_sibling(choice);
        gtk_widget_set_visible(choice, present);
        if (!present && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(choice)))
            gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(all), true);
    }
}

static void update(KwPanel *panel, KwChanged changed) {
    if (changed & KW_CHANGED_SELECTION)
        show_space(KW_SPACE_PANEL(panel));
    if (changed & (KW_CHANGED_SELECTION | KW_CHANGED_SHOWN))
        show_caps(KW_SPACE_PANEL(panel), changed);
    show_prompt(KW_SPACE_PANEL(panel));
}

static KwChange *rebuild_change(KwSpacePanel *self) {
    int choice = 0;
    for (GtkWidget *button = gtk_widget_get_first_child(self->rebuild_direction);
         !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button));
         button = gtk_widget_get_next_sibling(button))
        choice++;
    const KwStep step = {.kind = KW_STEP_REBUILD,
                         .direction = choice == 0 ? KW_ALL_DIRECTIONS : choice - 1,
                         .degree = gtk_spin_button_get_value_as_int(self->rebuild_degree),
                         .spans = gtk_spin_button_get_value_as_int(self->rebuild_spans)};
    return step_on_targets(kw_panel_editor(self), &step);
}

static void preview_rebuild(KwSpacePanel *self) {
    if (gtk_widget_get_mapped(self->rebuild))
        kw_editor_preview(kw_panel_editor(self), rebuild_change(self));
}

static void end_preview(KwSpacePanel *self) {
    kw_editor_end_preview(kw_panel_editor(self));
    kw_toolbox_hover(kw_panel_toolbox(self), NULL);
}

static void on_rebuild(KwSpacePanel *self) {
    kw_editor_commit(kw_panel_editor(self), rebuild_change(self));
    gtk_menu_button_popdown(self->rebuild_menu);
}

// The chosen tool supplies the verb where the text has none, and the direction too.
static char *typed_text(KwSpacePanel *self, GError **error) {
    KwToolbox *toolbox = kw_panel_toolbox(self);
    g_autofree char *text =
        kw_words_with_points(gtk_editable_get_text(GTK_EDITABLE(self->typed)), error);
    if (!text)
        return NULL;
    const char *verb = kw_toolbox_tool(toolbox)->verb ? kw_toolbox_tool(toolbox)->verb : "insert";
    if (g_regex_match_simple("^[-+.0-9]", text, 0, 0))
        return g_strjoin(" ", verb, kw_direction_name(MAX(kw_toolbox_direction(toolbox), 0)), text,
                         NULL);
    if (g_regex_match_simple("^[uvw]\\s", text, 0, 0))
        return g_strjoin(" ", verb, text, NULL);
    return g_steal_pointer(&text);
}

static void on_typing(KwSpacePanel *self) {
    if (kw_toolbox_tool(kw_panel_toolbox(self))->type)
        return;
    KwEditor *editor = kw_panel_editor(self);
    g_autofree char *text = typed_text(self, NULL);
    // The pointer may rest on a view, where its tool has another step on offer.
    kw_toolbox_hover(kw_panel_toolbox(self), NULL);
    if (!text || !*text) {
        end_preview(self);
        return;
    }
    g_autoptr(GError) error = NULL;
    KwStep step;
    if (!kw_step_parse(text, kw_typed_in(kw_editor_units(editor)), &step, &error)) {
        kw_editor_preview_refusal(editor, error);
        return;
    }
    g_autofree char *shown = kw_words_step(&step, 6, kw_editor_units(editor));
    g_autofree char *hint = g_strdup_printf(_("Enter applies “%s” · Escape cancels"), shown);
    kw_editor_preview(editor, step_on_targets(editor, &step));
    kw_editor_point_out(editor, NULL, hint);
}

// The text stays selected: it can be corrected if it is refused, or else typed over.
static void on_typed(KwSpacePanel *self) {
    if (kw_toolbox_tool(kw_panel_toolbox(self))->type) {
        if (kw_toolbox_type(kw_panel_toolbox(self),
                            gtk_editable_get_text(GTK_EDITABLE(self->typed))))
            gtk_editable_set_text(GTK_EDITABLE(self->typed), "");
        gtk_editable_select_region(GTK_EDITABLE(self->typed), 0, -1);
        return;
    }
    g_autoptr(GError) error = NULL;
    KwEditor *editor = kw_panel_editor(self);
    g_autofree char *text = typed_text(self, &error);
    KwStep step;
    if (text && *text && kw_step_parse(text, kw_typed_in(kw_editor_units(editor)), &step, &error))
        kw_editor_commit(editor, step_on_targets(editor, &step));
    if (error) {
        kw_editor_end_preview(editor);
        kw_editor_notify(editor, error->message);
    }
    gtk_editable_select_region(GTK_EDITABLE(self->typed), 0, -1);
}

static void kw_space_panel_class_init(KwSpacePanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    KW_PANEL_CLASS(class)->attached = attached;
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/space.ui");
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, grid);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, merge_all);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, subdivide_all);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, rebuild);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, rebuild_menu);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, rebuild_direction);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, rebuild_degree);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, rebuild_spans);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, typed);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, convert);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, caps_row);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, caps);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, jump);
    gtk_widget_class_bind_template_child(widget, KwSpacePanel, reason);
    gtk_widget_class_bind_template_callback(widget, on_caps);
    gtk_widget_class_bind_template_callback(widget, preview_rebuild);
    gtk_widget_class_bind_template_callback(widget, end_preview);
    gtk_widget_class_bind_template_callback(widget, on_rebuild);
    gtk_widget_class_bind_template_callback(widget, on_typing);
    gtk_widget_class_bind_template_callback(widget, on_typed);
}

static void kw_space_panel_init(KwSpacePanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
}
