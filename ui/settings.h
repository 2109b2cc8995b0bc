// What is remembered from one run to the next, in a key file in the user's configuration folder.
#pragma once

#include "ui/window.h"

// The caller frees it.
char *kw_settings_path(void);

// Other instances write the file too, so each change loads it anew. What is missing or damaged
// is left out, and a failure to store is no reason to trouble the user.
GKeyFile *kw_settings_load(void);
void kw_settings_store(GKeyFile *settings);

// Gives a new window the size, panels and view of the last one closed, and remembers its own.
void kw_settings_attach(KwWindow *window);
