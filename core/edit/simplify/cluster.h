// The search for tensor spaces, for patches that shared edges connect.
//
// The chains take turns. Each gets the fewest knots that keep the whole error within the limit,
// with the other directions as they are by then.
#pragma once

#include "core/edit/simplify/links.h"
#include "core/edit/simplify/listener.h"

typedef struct KwCluster KwCluster;

enum {
    KW_SEAM_RETREATS = 16 // after so many kinks, the knots along a seam are the original's
};

// T-splines enter as tensor splines; NULL if one is too large for that. The arguments must outlive
// it. Patches are named by their places in `group`.
KwCluster *kw_cluster_new(const KwPatchGroup *group, GCancellable *cancellable);
void kw_cluster_free(KwCluster *cluster);

// Searches from the originals.
void kw_cluster_search(KwCluster *cluster, double tolerance, KwListener listener);

// Searches briefly, and returns the control points of all its patches.
int kw_cluster_estimate(KwCluster *cluster, double tolerance);

// The space that has been found for one of its patches.
KwSpace *kw_cluster_space(const KwCluster *cluster, int patch);

// Lowers the limit of a patch by `factor`, and makes the next kw_cluster_repair() see to it.
void kw_cluster_tighten(KwCluster *cluster, int patch, double factor);

// The same after `patch`, which is member `index`, has passed the limits of its judge. Only the
// directions that cause that get a lower limit, and only there; see kw_blame().
void kw_cluster_restrain(KwCluster *cluster, int index, const KwSimplifyPatch *patch, double least);

// Makes the next kw_cluster_repair() hold the tangents at the ends of the directions that are bits
// of `directions`. The patch shares no knots.
void kw_cluster_hold_tangents(KwCluster *cluster, int patch, guint directions);

// Gives a patch the knots of its original for good, and so all that share them.
void kw_cluster_give_up(KwCluster *cluster, int patch);

// Whether a patch has a direction that keeps its shape exactly, for the sake of a conic.
bool kw_cluster_is_conic(const KwCluster *cluster, int patch);

// Gives up some freedom after the seam of a patch in `direction` has got a kink in a result with
// that `error`, and more each time. In the end the patch has the knots of its original.
void kw_cluster_spare_seam(KwCluster *cluster, int patch, int direction, double error);

// Adds knots for the limits that were lowered. With `anew` it does not start from those found.
void kw_cluster_repair(KwCluster *cluster, bool anew);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwCluster, kw_cluster_free)
