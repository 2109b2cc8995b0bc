// What is to be recognised, and the samples of it that forms are fitted to.
#pragma once

#include "core/body/brep.h"
#include "core/region/trims.h"

// A curve or a face.
typedef struct {
    const KwSpline *spline;
    const KwTrims *trims; // or NULL
    const KwJoins *joins; // NULL for the curve of an edge
    const KwBrep *brep;   // that has the joins of a face
    double tolerance, gap;
    // How far the tangent may turn at each end of a curve, in radians. A face has the first for all
    // its normals.
    double turns[2];
    bool closed; // the ends of a curve are one vertex
} KwSubject;

typedef struct {
    double at[KW_MAX_DIRECTIONS], point[3];
    double normal[3]; // of a face, with unit length; zero at a pole
    double room;      // how far it may lie from the form
} KwFormSample;

typedef struct {
    KwFormSample *at;
    int count;
    double centre[3], size; // of the box around them
} KwFormSamples;

// A few dozen, or if `dense` several for each element. Those of a curve run from end to end.
KwFormSamples kw_form_samples(const KwSubject *subject, bool dense);

static inline void kw_form_samples_clear(KwFormSamples *samples) {
    g_free(samples->at);
}

// Whether the edge of a use has a curve or another face, which the face must stay near.
bool kw_use_is_held(const KwBrep *brep, const KwUse *use);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwFormSamples, kw_form_samples_clear)
