// The colours of all views. Ramps are even in OKLab and change steadily in lightness, so that they
// read in order under every kind of colour blindness.
#pragma once

#include <stdbool.h>

typedef struct {
    float red, green, blue, alpha; // sRGB, not premultiplied
} KwColour;

// What the error colours show.
typedef enum {
    KW_ERROR_DISTANCE, // from 0 to 1
    KW_ERROR_NORMAL,   // the component along the normal, from -1 to 1
    KW_ERROR_KINDS,
} KwErrorKind;

typedef struct {
    KwColour sky, ground; // the background of the model, top and bottom
    KwColour paper, ink;  // of plots
    KwColour surface, selected_surface, edge, curve;
    KwColour accent, adding, removing;
    KwColour repair; // what keeping a T-mesh suitable adds to an edit
    KwColour star;
    KwColour exact_normal, lifted_normal, control_vector, shell;
    KwColour bezier, face_extension, edge_extension;
} KwTheme;

const KwTheme *kw_theme(bool dark);

// The ring around the worst point, which is set off with white.
#define KW_WORST_COLOUR ((KwColour){0.08F, 0.08F, 0.1F, 1})

KwColour kw_colour_faded(KwColour colour, double alpha);
void kw_colour_to_bytes(KwColour colour, unsigned char bytes[4]);

// The colour of an error, given as a fraction of the largest.
KwColour kw_colour_of_error(KwErrorKind kind, double fraction);

// The colour that a basis function shares with its control point.
KwColour kw_colour_of_function(int index);
