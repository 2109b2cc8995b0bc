// What is worked out from one spline, with its figures and warnings: fields, offsets, shells and
// fitted curves. The window's changes and the library's operations both run these.
#pragma once

#include "core/edit/fields/formula.h"
#include "core/edit/fields/transfer.h"
#include "core/edit/fit/fit.h"
#include "core/edit/offset/thicken.h"

// The least share of a tolerance that the facets of a mesh get.
#define KW_FACET_SHARE 0.25

// A place in space that a warning or a refusal is about.
typedef struct {
    bool known;
    double at[3];
} KwSpot;

// All zero gives the defaults.
typedef struct {
    KwFunctionOptions projection;
    double tolerance; // of offsets, shells and fits
    bool faceted;     // offsets and shells leave facets their share of that, if they can
    bool solid; // the shell of joined tensor surfaces is one solid of faces, and not a volume each
    bool flipped;      // the normal is against that of the spline
    KwShellSide side;  // of shells
    int degree;        // of fits
    const char *units; // for messages
    GCancellable *cancellable;
    GPtrArray *warnings; // unless NULL, receives newly allocated sentences
    KwSpot *spot;        // unless NULL, receives the place that the first of those names
    bool measures;       // fields are measured too

    // What the task finds. The error comes from samples.
    KwMethod method;
    KwFieldError error;
    double bound; // of normals, offsets and shells that are measured; else 0 or NaN
    bool exact;
    KwCreases creases;
    KwFitReport fit;
    double project_seconds, measure_seconds;
} KwTask;

void kw_task_warn(const KwTask *task, const char *format, ...) G_GNUC_PRINTF(2, 3);

// The text of a place for a warning or a refusal, which also becomes the spot. The caller frees it.
char *kw_task_point_out(const KwTask *task, const double at[3]);

// Puts `name` before the warnings from the number `first` on.
void kw_task_name_warnings(const KwTask *task, guint first, const char *name);

// `spline` with one more field: its lifted normals, or what is projected onto its basis.
KwSpline *kw_task_normals(KwTask *task, const KwSpline *spline, GError **error);
KwSpline *kw_task_formula(KwTask *task, const KwSpline *spline, const char *name,
                          KwFormula *formula, GError **error);
KwSpline *kw_task_transfer(KwTask *task, const KwSpline *spline, const char *name, KwLookup *lookup,
                           GError **error);

// The second half of kw_task_normals(). It may turn `lifted` over.
KwSpline *kw_task_store_normals(KwTask *task, const KwSpline *spline, KwSpline *lifted,
                                GError **error);

// See kw_offset_at() and kw_shell_new().
KwSpline *kw_task_offset(KwTask *task, const KwSpline *spline, double distance, GError **error);
GArray *kw_task_shell(KwTask *task, const KwSpline *spline, double thickness, GError **error);

// The first half of kw_task_shell(). `side` is set to that for kw_shell_new().
KwOffset *kw_task_prepare_shell(KwTask *task, const KwSpline *spline, double thickness,
                                KwShellSide *side, GError **error);

// Sets the figures to those of an offset by `distance`.
void kw_task_note_offset(KwTask *task, const KwOffset *offset, double distance);

// kw_curve_fit() to the control points of `list`.
KwSpline *kw_task_fit(KwTask *task, const KwSpline *list, GError **error);
