#include "render/plot/sheet.h"

#include "core/base/fail.h"
#include "core/formats/file.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <string.h>

static const double PNG_SCALE = 2;

void kw_sheet_draw(const KwSheet *sheet, cairo_t *cr) {
    PangoFontDescription *font = pango_font_description_from_string("Sans");
    g_auto(KwCanvas) canvas = kw_canvas_of(cr, sheet->theme, font);
    pango_font_description_free(font);
    // Text must keep its spacing at any scale.
    pango_context_set_round_glyph_positions(pango_layout_get_context(canvas.layout), false);
    kw_canvas_colour(&canvas, sheet->theme->paper);
    cairo_paint(cr);
    sheet->draw(&canvas, (KwRect){0, 0, sheet->width, sheet->height}, sheet->data);
}

const char *kw_sheet_format(const char *path, GError **error) {
    static const char *const formats[] = {"png", "svg", "pdf"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < G_N_ELEMENTS(formats); i++)
        if (g_ascii_strcasecmp(dot + 1, formats[i]) == 0)
            return formats[i];
    return kw_fail_null(error, KW_ERROR_UNSUPPORTED,
                        "the name of a picture must end in .png, .svg or .pdf");
}

static cairo_status_t append(void *bytes, const unsigned char *data, unsigned length) {
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *surface_for(const KwSheet *sheet, const char *format, GByteArray *bytes) {
    if (g_str_equal(format, "svg"))
        return cairo_svg_surface_create_for_stream(append, bytes, sheet->width, sheet->height);
    if (g_str_equal(format, "pdf"))
        return cairo_pdf_surface_create_for_stream(append, bytes, sheet->width, sheet->height);
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)(PNG_SCALE * sheet->width), (int)(PNG_SCALE * sheet->height));
    cairo_surface_set_device_scale(image, PNG_SCALE, PNG_SCALE);
    return image;
}

bool kw_picture_write(const char *path, const void *bytes, gsize length, GError **error) {
    const bool saved = kw_file_save(path, bytes, length, error);
    if (!saved)
        kw_name_file(path, error);
    return saved;
}

bool kw_sheet_save(const KwSheet *sheet, const char *path, GError **error) {
    const char *format = kw_sheet_format(path, error);
    if (!format)
        return false;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_surface_t *surface = surface_for(sheet, format, bytes);
    cairo_t *cr = cairo_create(surface);
    kw_sheet_draw(sheet, cr);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    if (status == CAIRO_STATUS_SUCCESS && g_str_equal(format, "png"))
        status = cairo_surface_write_to_png_stream(surface, append, bytes);
    cairo_surface_finish(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        return kw_fail(error, KW_ERROR_REFUSED, "the picture cannot be drawn: %s",
                       cairo_status_to_string(status));
    return kw_picture_write(path, bytes->data, bytes->len, error);
}
