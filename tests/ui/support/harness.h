// The real window in the test's process. Each test gets its own, and any warning fails the test.
#pragma once

#include "tests/support/support.h"
#include "tests/ui/support/screen.h"
#include "ui/window.h"

// Of the running test. `window` becomes NULL when it is gone.
extern KwWindow *window;
extern KwEditor *editor;

// Instead of g_test_init() and g_test_add_func(). A test starts with an empty document.
void harness_init(int *argc, char ***argv);
void add_window_test(const char *path, void (*test)(void));

// Each returns when the document is on the screen. An example's toast is dismissed.
void open_example(const char *id);
void open_path(const char *path);

// Waits until no work is left, and its outcome has been drawn.
void settle(void);

// Waits for the preview of the newest request; that of an older one may be on show before it.
void await_preview(void);

// By name or builder id, in the window.
gpointer widget(const char *name);
const char *text_of(const char *label);

// The first label on the screen below `root` that contains `text`, or NULL; and the same, awaited.
GtkWidget *find_label(gpointer root, const char *text);
GtkWidget *await_label(gpointer root, const char *text);

// Clicks a button that opens a menu, and then an item of that.
void choose(const char *button, const char *item);

// Waits for a window above the main one, and gives it the keyboard.
GtkWindow *await_dialog(void);

// Waits until there is none any more.
void await_no_dialog(void);

// Types a path into GTK's file chooser, and accepts it. Another dialog may follow.
void enter_path(const char *path);

// Clicks a button of a message dialog.
void answer(const char *button);

// Types into the entry for steps, presses Enter and Escape, and settles.
void type_step(const char *step);

// The committed model.
int object_count(void);
const KwObject *object_at(int index);
const KwKnots *knots_at(int index, int direction);
bool is_modified(void);
bool is_previewing(void);

// Settles, and compares an object's steps, which semicolons separate.
void assert_steps(int index, const char *steps);

// The number at the end of an object's last step, which must start with `prefix`.
double last_step_value(int index, const char *prefix);

// Where things are on the screen: a point in space, a place on an object, a control point of a
// result, and in the parameter view a value on a direction's strip or a place on the map.
Spot on_screen(KwVersion version, KwVec point);
Spot on_model(int index, KwVersion version, double u, double v, double w);
Spot on_control_point(int index, int point);
Spot on_strip(int direction, double t);
Spot on_map(double u, double v);
