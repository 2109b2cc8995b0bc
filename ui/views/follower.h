// Which part of an unstructured T-mesh the parameter view shows: that under the pointer while this
// is on the model, and else that which was last clicked, selected or brought into view.
#pragma once

#include "render/plot/chart.h"
#include "ui/tools/toolbox.h"

// All zero, it starts afresh.
typedef struct {
    guint object;
    KwSpace *space; // on its atlas
    KwFocus focus, home;
    int point; // that was selected
} KwFollower;

void kw_follower_clear(KwFollower *follower);

// It starts afresh for another object, or another atlas.
const KwFocus *kw_follower_focus(KwFollower *follower, const KwObject *object);

// `chart` has its focus. The first moves the view by `way`, or magnifies it about `pixel`.
void kw_follower_steer(KwFollower *follower, const KwChart *chart, KwVec pixel, KwVec way,
                       double factor);
void kw_follower_update(KwFollower *follower, const KwChart *chart, KwToolbox *toolbox,
                        KwChanged changed);
