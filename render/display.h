// What the views show of a scene, and what they point out in it.
#pragma once

#include "core/tmesh/boxes.h"
#include "render/colour.h"
#include "render/lens.h"

// The parts that can be switched off.
typedef enum {
    KW_SHOW_SURFACES = 1 << 0,
    KW_SHOW_CURVES = 1 << 1,
    KW_SHOW_VOLUMES = 1 << 2,
    KW_SHOW_ELEMENTS = 1 << 3,
    KW_SHOW_NET = 1 << 4,
    KW_SHOW_BEZIER = 1 << 5,
    KW_SHOW_ERROR = 1 << 6,
    KW_SHOW_HAIRS = 1 << 7,
    KW_SHOW_EXTENSIONS = 1 << 8,
    KW_SHOW_BEZIER_MESH = 1 << 9,
    KW_SHOW_ANCHORS = 1 << 10,
    KW_SHOW_COMBS = 1 << 11,
    KW_SHOW_VECTORS = 1 << 12, // the control vectors of lifted normals
    KW_SHOW_ARROWS = 1 << 13,  // exact and lifted normals
} KwShow;

typedef struct {
    unsigned show;    // of KwShow
    bool overlay;     // instead of side by side
    bool index_space; // for T-meshes, instead of parameter space
    KwErrorKind error_kind;
    KwLens lens;
    double arrow_size; // of a unit vector, as a fraction of the scene's size
} KwDisplay;

// What a click would do to a knot.
typedef enum {
    KW_INTENT_NONE,
    KW_INTENT_ADD,
    KW_INTENT_REMOVE,
    KW_INTENT_CHANGE
} KwIntent;

// What the pointer is on, to be marked in every view.
typedef struct {
    guint object; // 0 for nothing
    bool placed;  // `at` is a place on the object
    double at[KW_MAX_DIRECTIONS];
    int patch;       // on an unstructured T-mesh, that in whose plane all this is
    KwIntent intent; // unless none, for the knot below
    int direction;
    double knot;
    bool moves; // to `knot`, from `origin`
    double origin;
    KwArea area; // on a surface: the stretch of that knot, or if `boxed` a box of cells instead
    bool boxed;
    bool on_point; // on the control point below
    int point;
} KwHighlight;

static inline KwColour kw_intent_colour(const KwTheme *theme, KwIntent intent) {
    if (intent == KW_INTENT_ADD)
        return theme->adding;
    return intent == KW_INTENT_REMOVE ? theme->removing : theme->accent;
}
