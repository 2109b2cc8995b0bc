// Opening and saving, and asking before unsaved work is lost.
#pragma once

#include "ui/window.h"

// Guards the closing of the window, lets files be dropped on it, and adds win.open-recent.
void kw_files_attach(KwWindow *window);

KwWindow *kw_files_open_in_new_window(GtkApplication *application, GFile *file);

// Each asks first if there is unsaved work. A NULL `example` is an empty model.
void kw_files_open(KwWindow *window);
void kw_files_open_file(KwWindow *window, GFile *file);
void kw_files_start(KwWindow *window, const KwExample *example);

typedef enum {
    KW_SAVE,    // to the document's own file, if that can hold all of it
    KW_SAVE_AS, // offers the native format first
    KW_EXPORT,  // offers the others
} KwSaving;

void kw_files_save(KwWindow *window, KwSaving saving);
