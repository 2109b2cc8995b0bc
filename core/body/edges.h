// The edges and vertices of a body as they are to be written. An edge keeps its curve while that
// fits its faces. After they have moved, and in a sewn body, it gets one that runs between them.
#pragma once

#include "core/body/stations.h"

typedef struct {
    KwEdge **edges; // for each join of the body, each with a curve and with ends
    int count;
    double gap; // the largest of any edge or vertex
} KwFittedEdges;

// For the results of a body of surfaces.
KwFittedEdges kw_brep_fit_edges(const KwBrep *brep);
void kw_fitted_edges_clear(KwFittedEdges *fitted);

// Sets the gap of each edge that has a curve, before anything else refers to the edges.
void kw_brep_record_gaps(const KwBrep *brep);

// How the results of a body meet at its joins. Both figures mean nothing once cancelled.
KwJoinFit kw_brep_measure(const KwBrep *brep, GCancellable *cancellable);

// Only the widening, at the joins of the members whose numbers are marked in `chosen`.
KwJoinFit kw_brep_measure_widening(const KwBrep *brep, const bool *chosen,
                                   GCancellable *cancellable);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwFittedEdges, kw_fitted_edges_clear)
