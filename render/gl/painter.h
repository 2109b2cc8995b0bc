// Draws shapes with OpenGL 3.3 or OpenGL ES 3.0. All calls need the same context to be current.
#pragma once

#include "render/camera.h"
#include "render/scene/drawable.h"

typedef struct KwPainter KwPainter;

// The versions that the shaders are written for, times ten.
enum {
    KW_LEAST_OPENGL = 33,
    KW_LEAST_OPENGL_ES = 30
};

// Refuses the current context if it is of an earlier one.
bool kw_opengl_check(GError **error);

typedef enum {
    KW_PAINT_PLAIN, // in the style's colour
    KW_PAINT_OWN,   // strokes in their own colours
    KW_PAINT_ERROR, // by the error
    KW_PAINT_ZEBRA, // surfaces mirror stripes
} KwPaintMode;

typedef struct {
    KwPaintMode paint;
    KwColour colour; // its alpha applies to every paint
    bool through;    // drawn even where something is in front

    double width;    // of a stroke, in pixels
    bool round;      // strokes have round ends
    bool square;     // dots are squares
    KwColour border; // around a stroke, of this width:
    double border_width;
    double stretch; // lengthens strokes by this factor, unless it is 0
    double head;    // unless 0, only an arrowhead of this length is drawn, at the end
    double lift;    // pixels by which a stroke may be behind a surface and still show
} KwStyle;

KwPainter *kw_painter_new(GError **error);
void kw_painter_free(KwPainter *painter);

// Whether the processor does the drawing for the current context.
bool kw_opengl_is_software(void);

// A frame into the bound framebuffer, which has a depth buffer and `scale` device pixels per pixel.
void kw_painter_begin(KwPainter *painter, int width, int height, int scale, bool smooth);
void kw_painter_end(KwPainter *painter);

// A smooth frame that is drawn aside, and not waited for. The first returns false, and begins none,
// where that is not possible. Once it is ready, it can be shown in the bound framebuffer, until the
// next frame begins.
bool kw_painter_begin_aside(KwPainter *painter, int width, int height, int scale);
void kw_painter_end_aside(KwPainter *painter);
bool kw_painter_aside_is_ready(const KwPainter *painter);
void kw_painter_show_aside(KwPainter *painter);

// Paints the background of a pane, where all else goes from now on. `box` holds all that is drawn.
void kw_painter_pane(KwPainter *painter, const KwView *view, KwBox box, const KwTheme *theme);

// The error that gets the last colour of its ramp.
void kw_painter_set_error_scale(KwPainter *painter, KwErrorKind kind, double peak);

// A translucent surface is drawn as glass, clear where it faces the viewer.
void kw_painter_surface(KwPainter *painter, const KwDrawable *shape, const KwStyle *style);
void kw_painter_layer(KwPainter *painter, const KwDrawable *shape, KwLayer layer,
                      const KwStyle *style);
void kw_painter_dot(KwPainter *painter, KwVec point, const KwStyle *style);
