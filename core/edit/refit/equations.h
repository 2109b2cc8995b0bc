// The normal equations for a move of all control points, and of their weights if there are any.
// The unknowns are homogeneous, so that each sample adds one small matrix times products of basis
// functions.
#pragma once

#include "core/spline/spline.h"

enum {
    KW_REFIT_ORDER = 6 // the highest
};

typedef struct KwEquations KwEquations;

// For splines on `space` in three dimensions. `owners` has for each control point the first that
// must move with it, or -1 if it stays. Unknowns are numbered along the direction `fast`.
KwEquations *kw_equations_new(const KwSpace *space, bool rational, const int *owners, int fast);
void kw_equations_free(KwEquations *equations);

// About how many multiplications solving takes.
double kw_equations_cost(const KwEquations *equations);

// The basis at one place, divided by the weight there.
typedef struct {
    int first, count; // of the control points
    double point[3];
    double terms[3][KW_REFIT_ORDER * KW_REFIT_ORDER]; // the values, and the derivatives by u and v
} KwBasisAt;

void kw_basis_at(const KwSpline *spline, const double *at, const double point[3], KwBasisAt *basis);

// Adds the form (x + offset)ᵀ metric (x + offset), where x is the move that the combination
// `terms` makes. The metric is symmetric.
void kw_equations_add(KwEquations *equations, const KwBasisAt *basis, const double *terms,
                      double metric[3][3], const double offset[3]);

// The sum of the squared second differences of the net, each direction times its `stiffness`.
// Adds it to `equations` too, unless that is NULL.
double kw_net_bending(const KwSpline *spline, const double stiffness[2], KwEquations *equations);

// The moved spline, or NULL. `damping` is the price of moving a control point. Empties them.
KwSpline *kw_equations_solve(KwEquations *equations, const KwSpline *spline, double damping);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwEquations, kw_equations_free)
