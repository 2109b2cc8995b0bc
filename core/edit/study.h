// The paper's numerical experiments: sections 3.3, “Convergence”, and 3.4.2, the rotating cone.
#pragma once

#include "core/project/function-project.h"

typedef enum {
    KW_STUDY_SINE,     // sin(2πx) on [0, 1]
    KW_STUDY_CYLINDER, // a product of sines on a rational quarter cylinder
    KW_STUDIES,
} KwStudy;

typedef enum {
    KW_RIVAL_BEZIER,
    KW_RIVAL_L2,
    KW_RIVAL_EQUAL, // Bézier projection with equal averaging weights
    KW_RIVALS,
} KwRival;

// Degrees run from 2, and spans double from 4.
enum {
    KW_STUDY_DEGREES = 4,
    KW_STUDY_MOST_LEVELS = 6,
};

typedef struct {
    int degree, spans;
    double error[KW_RIVALS]; // rms over the parameter domain; 0 until the row is run
} KwStudyRow;

typedef struct {
    KwStudy study;
    int levels;
    KwStudyRow rows[KW_STUDY_DEGREES][KW_STUDY_MOST_LEVELS];
} KwStudyTable;

// Values at even parameters, with u running fastest.
typedef struct {
    int count[2];
    double peak; // the largest magnitude
    double values[];
} KwRaster;

// With no row run yet.
KwStudyTable kw_study_table(KwStudy study);

// The line or the cylinder in the space of a row.
KwSpline *kw_study_geometry(KwStudy study, const KwStudyRow *row);

// Fills in the errors. `residual`, if not NULL, receives Bézier projection minus the function,
// which the caller frees. Fails only if cancelled.
bool kw_study_run(KwStudy study, KwStudyRow *row, KwRaster **residual, GCancellable *cancellable);

// The order of convergence between a level, which is not 0, and the one before.
double kw_study_order(const KwStudyTable *table, int degree_index, int level, KwRival rival);

// A hill on a square, carried round by turning its mesh and projecting back onto the square's.
enum {
    KW_CONE_SPANS = 30,
    KW_CONE_STEPS_PER_TURN = 20,
    KW_CONE_STEPS = 160,
};

static const double KW_CONE_HALF_SIDE = 1.5;

typedef struct {
    KwSpline *square, *turned;
    int steps; // taken so far
    KwSpline *fields[KW_CONE_STEPS + 1];
    double ranges[KW_CONE_STEPS + 1][2]; // the least and the largest value
} KwCone;

KwCone *kw_cone_new(void);
void kw_cone_free(KwCone *cone);

// One more of the KW_CONE_STEPS.
void kw_cone_advance(KwCone *cone);

// The field after a step that has been taken. The middle row is y = 0. The caller frees it.
KwRaster *kw_cone_raster(const KwCone *cone, int step);

// The same as a surface, with the field as its height.
KwSpline *kw_cone_surface(const KwCone *cone, int step);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwCone, kw_cone_free)
