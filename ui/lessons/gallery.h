#pragma once

#include <gtk/gtk.h>

// A card for each lesson, named by its id, that activates win.lesson with its number from 0.
GtkWidget *kw_gallery_new(void);
