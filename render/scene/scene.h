// A model with the shapes of its visible objects. Immutable and reference counted; it feeds
// OpenGL, picking and the plots.
#pragma once

#include "core/document/model-objects.h"
#include "render/camera.h"
#include "render/display.h"
#include "render/scene/bodies.h"
#include "render/scene/item.h"

typedef struct {
    KwModel *model;
    KwLens lens;
    int count;
    KwItem *items;
    KwSceneBodies *bodies;        // NULL unless the lens shows something that has a side
    KwBox box;                    // around all control points
    const KwItem *worst;          // with the largest error; NULL if all are exact
    unsigned metrics;             // of all items; see kw_item_metrics()
    double peaks[KW_ERROR_KINDS]; // the largest errors, which the colours are scaled to
    double hair_scale;            // how much the errors of curves are magnified; 0 without any

    double comb_peak;
    char *outcome; // what the change that led here has to say, or NULL
    char *joins;   // the line of that on neighbours and gaps, or NULL
    bool opened;   // it tells of a gap

    // Of a preview; see changes.h.
    GArray *knots; // KwChangedKnot, or NULL
    guint changed;
    GArray *changes; // KwSegment, or on an unstructured T-mesh KwPatchLine
    char *note;
} KwScene;

// Takes from `previous`, which may be NULL, the shapes that have not changed. The objects must be
// measured. NULL if cancelled.
KwScene *kw_scene_new(const KwModel *model, const KwScene *previous, GCancellable *cancellable);

// The same through `lens`, instead of that of `previous`.
KwScene *kw_scene_new_through(const KwModel *model, const KwLens *lens, const KwScene *previous,
                              GCancellable *cancellable);
KwScene *kw_scene_ref(const KwScene *scene);
void kw_scene_unref(KwScene *scene);

// Keeps the colours and hairs of a scene that is not shared yet on the scale of `other`, where that
// is the larger, so that an error can be seen to fall.
void kw_scene_keep_scale(KwScene *scene, const KwScene *other);

// The diagonal of its box, or 1 where that has none.
double kw_scene_size(const KwScene *scene);

// Of a unit vector, in model units.
double kw_scene_arrow_length(const KwScene *scene, const KwDisplay *display);

// NULL unless the object is visible.
const KwItem *kw_scene_find(const KwScene *scene, guint id);

// Fills the pane with the scene: its shapes, and its control points too if `nets`.
void kw_scene_frame(const KwScene *scene, bool nets, KwCamera *camera, KwRect pane);

// Face on if the scene is flat, else from the default direction.
KwCamera kw_scene_first_camera(const KwScene *scene);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwScene, kw_scene_unref)
