#include "render/colour.h"

#include <glib.h>
#include <math.h>

#define RGB(hex)                                                                                   \
    { ((hex) >> 16 & 255) / 255.0F, ((hex) >> 8 & 255) / 255.0F, ((hex)&255) / 255.0F, 1 }

const KwTheme *kw_theme(bool dark) {
    static const KwTheme themes[2] = {
        {
            .sky = RGB(0xfbfcfd),
            .ground = RGB(0xe2e6ec),
            .paper = RGB(0xffffff),
            .ink = RGB(0x2e3440),
            .surface = RGB(0xc9d2de),
            .selected_surface = RGB(0xa3c6f2),
            .edge = RGB(0x27303f),
            .curve = RGB(0x2e3a4d),
            .accent = RGB(0x1c71d8),
            .adding = RGB(0x00a36c),
            .removing = RGB(0xe01b24),
            .repair = RGB(0x8a3ffc),
            .star = RGB(0xffc933),
            .bezier = RGB(0x007f8c),
            .exact_normal = RGB(0xe66100),
            .lifted_normal = RGB(0x1c71d8),
            .control_vector = RGB(0x1a9c5b),
            .shell = RGB(0x2ab7a9),
            .face_extension = RGB(0x1c71d8),
            .edge_extension = RGB(0xc88800),
        },
        {
            .sky = RGB(0x30343c),
            .ground = RGB(0x1b1d22),
            .paper = RGB(0x1e1e1e),
            .ink = RGB(0xe6e9ef),
            .surface = RGB(0xaab4c3),
            .selected_surface = RGB(0x8db4e8),
            .edge = RGB(0x141922),
            .curve = RGB(0xdde3ec),
            .accent = RGB(0x4c9aff),
            .adding = RGB(0x1fc987),
            .removing = RGB(0xff5a52),
            .repair = RGB(0x9d5cff),
            .star = RGB(0xffc933),
            .bezier = RGB(0x3cc6d4),
            .exact_normal = RGB(0xff7800),
            .lifted_normal = RGB(0x3d8ef0),
            .control_vector = RGB(0x22b36b),
            .shell = RGB(0x2ab7a9),
            .face_extension = RGB(0x1c71d8),
            .edge_extension = RGB(0xc88800),
        },
    };
    return &themes[dark];
}

KwColour kw_colour_faded(KwColour colour, double alpha) {
    colour.alpha *= (float)alpha;
    return colour;
}

void kw_colour_to_bytes(KwColour colour, unsigned char bytes[4]) {
    const float channels[] = {colour.red, colour.green, colour.blue, colour.alpha};
    for (int i = 0; i < 4; i++)
        bytes[i] = (unsigned char)lroundf(255 * channels[i]);
}

static float encode(double linear) {
    linear = CLAMP(linear, 0, 1);
    return (float)(linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055);
}

// From OKLab's lightness, chroma and hue in degrees.
static KwColour oklch(double lightness, double chroma, double hue) {
    const double a = chroma * cos(hue * G_PI / 180);
    const double b = chroma * sin(hue * G_PI / 180);
    const double l = pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    const double m = pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    const double s = pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return (KwColour){encode(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                      encode(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                      encode(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s), 1};
}

KwColour kw_colour_of_error(KwErrorKind kind, double fraction) {
    const double t = fmin(fabs(fraction), 1);
    if (kind == KW_ERROR_DISTANCE)
        return oklch(0.97 - 0.56 * t, 0.18 * sin(2.05 * t), 92 - 125 * t);
    if (fraction < 0)
        return oklch(0.97 - 0.50 * t, 0.15 * sin(1.6 * t), 235 + 25 * t);
    return oklch(0.97 - 0.47 * t, 0.16 * sin(1.7 * t), 70 - 35 * t);
}

KwColour kw_colour_of_function(int index) {
    // Neighbours differ in lightness as well as in hue.
    static const double hues[] = {255, 55, 160, 350, 205, 90, 300, 25};
    return oklch(index % 2 ? 0.72 : 0.60, 0.14, hues[index % (int)G_N_ELEMENTS(hues)]);
}
