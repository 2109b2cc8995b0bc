// Asking where to save, and in which format, through GTK's own dialog or a portal's.
#pragma once

#include "ui/save-name.h"

#include <gtk/gtk.h>

// Told of the file, or of NULL if none was chosen.
typedef void KwChosen(gpointer window, GFile *file);

// Adds a filter that stands for one `format`, a static string, or for several if that is NULL.
void kw_chooser_add_format(GtkFileChooser *chooser, GtkFileFilter *filter, const char *format);

// Takes and shows a native chooser, which has its filters, with the `name` and the filter of that
// name's format. The name of the chosen file tells the format that was meant, and if the file
// exists, the user has agreed to replace it.
void kw_save_dialog_show(gpointer window, GtkFileChooser *chooser, const char *name,
                         KwFormatOf *format_of, KwChosen *chosen);
