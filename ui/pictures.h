// Saving views as pictures, for slides.
#pragma once

#include "render/plot/sheet.h"
#include "ui/window.h"

// Adds the action win.picture, whose parameter is "model" or "parameters".
void kw_pictures_attach(KwWindow *window);

// The view as it is on the screen, less its buttons. The name must end in .png.
bool kw_picture_save_model(KwModelView *view, const char *path, GError **error);

// The box of those buttons.
GtkWidget *kw_picture_buttons(KwModelView *view);

typedef struct {
    const char *name; // to suggest, without an extension
    bool flat;        // SVG and PDF are offered too
    bool (*save)(gpointer window, const char *path, GError **error);
    void (*tell)(gpointer window, const char *sentence);
} KwPictureRequest;

// Asks for a file, saves to it, and tells of the outcome.
void kw_picture_ask(gpointer window, KwPictureRequest request);
