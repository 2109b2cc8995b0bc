#pragma once

#include "ui/window.h"

// Binds keys to the window's actions, and adds the action that lists them in a window.
void kw_shortcuts_attach(KwWindow *window);
