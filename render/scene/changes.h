// What a preview does to knots and T-meshes.
#pragma once

#include "core/tmesh/segments.h"
#include "render/display.h"
#include "render/scene/scene.h"

// A whole knot that a step has put, taken or changed.
typedef struct {
    guint object;
    int direction;
    double knot;
} KwChangedKnot;

// For a scene that is not shared yet. Sets `knots`; and `changed`, `changes` and `note` where it
// differs from `base` in one T-spline, or in the instances of one.
void kw_scene_find_changes(KwScene *scene, const KwScene *base);

// What is marked on a surface, each an array of KwSegment: what the pointer asks for, and what the
// repair adds to that or takes away besides.
typedef struct {
    GArray *asked, *repaired;
} KwMarks;

// In the parameters of `space`, which is that of a version of the object.
KwMarks kw_marks_of(const KwScene *scene, const KwHighlight *highlight, const KwSpace *space);
void kw_marks_clear(KwMarks *marks);

// The KwSegment of the local knots of a T-spline function, across its support.
GArray *kw_marks_of_function(const KwSpace *space, int function);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwMarks, kw_marks_clear)
