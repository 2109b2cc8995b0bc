#pragma once

#include "ui/window.h"

// Binds keys to the window's actions.
void kw_shortcuts_attach(KwWindow *window);
