// A spline and its derivatives on a small lattice within one element, for every kind of space.
#pragma once

#include "core/spline/local.h"
#include "core/spline/net.h"

enum {
    KW_PROBE_ORDERS = 3 // values, and first and second derivatives
};

// A lattice in an element, which is mapped to the unit box. All zero is an empty one.
typedef struct {
    int count[KW_MAX_DIRECTIONS];
    double *at[KW_MAX_DIRECTIONS];
    // The Legendre polynomials there, and their derivatives: count × order.
    double *tables[KW_MAX_DIRECTIONS][KW_PROBE_ORDERS];
} KwNodes;

// Replaces the nodes of direction `d`. All three must be set; a missing one has one node.
void kw_nodes_set(KwNodes *nodes, int d, int order, const double *at, int count);
void kw_nodes_clear(KwNodes *nodes);

// The first `order` Legendre polynomials at `s` in [0, 1], and two derivatives.
void kw_legendre_at(int order, double s, double *values, double *slopes, double *bends);

// Derivatives are by the coordinates of the unit box.
typedef enum {
    KW_JET_RELATIVE, // the points minus `origin`
    KW_JET_U,
    KW_JET_V,
    KW_JET_W,
    KW_JET_UU,
    KW_JET_UV,
    KW_JET_VV,
    KW_JET_POINTS,
    KW_JETS,
} KwJet;

typedef struct {
    const KwSpline *spline;
    int stride; // numbers per sample: the dimension, but at least 3
    // The series of the spline minus `origin`, a control point nearby, in homogeneous coordinates.
    KwNet net;
    const double *origin;

    const KwNodes *nodes;
    int count; // of samples
    unsigned known;
    size_t capacity;
    double *storage;
} KwProbe;

// `spline` may have any dimension, and must outlive the probe.
KwProbe *kw_probe_new(const KwSpline *spline);
void kw_probe_free(KwProbe *probe);

// Moves to the element that `local` has loaded, or to other nodes within the same one.
void kw_probe_load(KwProbe *probe, const KwLocal *local, const KwNodes *nodes);
void kw_probe_aim(KwProbe *probe, const KwNodes *nodes);

// `stride` numbers per node, computed when first needed and valid until the probe moves.
const double *kw_probe_jet(KwProbe *probe, KwJet jet);

// The weight function at each node, or NULL for a polynomial spline.
const double *kw_probe_weights(KwProbe *probe);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwProbe, kw_probe_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwNodes, kw_nodes_clear)
