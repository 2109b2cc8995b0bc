// Drawings as PNG, SVG or PDF files.
#pragma once

#include "render/plot/canvas.h"

typedef struct {
    double width, height;
    const KwTheme *theme;
    void (*draw)(const KwCanvas *canvas, KwRect rect, gpointer data);
    gpointer data;
} KwSheet;

// On the theme's paper, with one unit of the sheet as one of `cr`.
void kw_sheet_draw(const KwSheet *sheet, cairo_t *cr);

// The extension of `path` in lower case, which is "png", "svg" or "pdf". Refuses any other.
const char *kw_sheet_format(const char *path, GError **error);

// In the format of the extension; a PNG has two pixels to the unit. A failure leaves the file as it
// was.
bool kw_sheet_save(const KwSheet *sheet, const char *path, GError **error);

// As kw_file_save(), with errors that name the file.
bool kw_picture_write(const char *path, const void *bytes, gsize length, GError **error);
