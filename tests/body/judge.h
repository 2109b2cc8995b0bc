// What Open CASCADE, with its usual settings, makes of a STEP or IGES file.
#pragma once

#include <glib.h>
#include <stdbool.h>

G_BEGIN_DECLS

// Lengths are in millimetres, and instances count each time.
typedef struct {
    int solids, valid_solids;
    int faces, analytic_faces;
    int edges, analytic_edges, free_edges;
    int points; // of spline faces
    double size, volume;
    double gap;    // the largest tolerance of an edge
    GArray *joins; // for judge_opened()
    // The tree of parts, with their names, and with the colours and layers of their faces.
    char *labels;
} Judgement;

Judgement judge(const char *path);
void judgement_clear(Judgement *judgement);

// Of the edges at which two faces of `before` meet within 0.25°, how many open by more than
// `degrees` in `after`, or are not found there. Sets the largest angle.
int judge_opened(const Judgement *before, const Judgement *after, double degrees, double *largest);

// The peer: reads STEP, restricts its splines to cubics within `tolerance`, and writes STEP.
void judge_restrict(const char *input, const char *output, double tolerance);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Judgement, judgement_clear)

G_END_DECLS
