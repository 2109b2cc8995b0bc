// The integral of the squared length of Bézier pieces of one shape.
#pragma once

#include "core/measure/piece.h"

typedef struct KwIntegrator KwIntegrator;

KwIntegrator *kw_integrator_new(const KwNet *shape);
void kw_integrator_free(KwIntegrator *integrator);

// Room for one thread to integrate in, which the caller frees.
double *kw_integrator_new_room(const KwIntegrator *integrator);

// The piece's contribution to the mean square over the domain.
double kw_integrator_mean_square(const KwIntegrator *integrator, const KwPiece *piece,
                                 double *room);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwIntegrator, kw_integrator_free)
