// Simplifying several objects of a model together.
#pragma once

#include "core/document/bodies.h"
#include "core/edit/simplify/simplify.h"

typedef struct {
    int points_before, points; // of the originals and of the results
    double bound;              // the largest of any object
    int held; // objects that kept knots for an edge shared with a T-spline or one not chosen
    KwGap gap;
} KwSimplifySummary;

// The model in which the history of each of `ids`, an array of guint, is the one step to `goal`.
// The search starts from the originals, so their former steps go, an earlier “simplify” too.
// `summary` and `progress` may be NULL.
KwModel *kw_model_simplify_objects(const KwModel *given, const GArray *ids, KwSimplifyGoal goal,
                                   KwSimplifySummary *summary, KwSimplifyProgress *progress,
                                   GCancellable *cancellable, GError **error);

// Brings all of `summary` but `held` up to date with the results of `ids`.
void kw_model_summarise(const KwModel *model, const GArray *ids, KwSimplifyGoal goal,
                        KwSimplifySummary *summary, GCancellable *cancellable);

// The model in which those of `ids` that are simplified have `options(object, data)`. As the
// guarantee depends on these, they are searched again, together where they have the same goal, and
// their later steps are applied to what is found. `gap` receives the largest between them and
// others.
typedef KwProjectOptions KwOptionsFunc(const KwObject *object, gconstpointer data);
KwModel *kw_model_simplify_again(const KwModel *model, const GArray *ids, KwOptionsFunc *options,
                                 gconstpointer data, KwGap *gap, GCancellable *cancellable,
                                 GError **error);

enum {
    KW_TRADE_OFF_STEPS = 11
};

// Control points against error, for a plot.
typedef struct {
    double size; // the diagonal of the box around the originals
    int points_before;
    double tolerances[KW_TRADE_OFF_STEPS]; // round numbers, from about 1e-6 to 1e-1 of the size
    int points[KW_TRADE_OFF_STEPS];        // never rising; see kw_simplify_estimate()
} KwTradeOff;

bool kw_model_trade_off(const KwModel *model, const GArray *ids, KwTradeOff *curve,
                        GCancellable *cancellable, GError **error);
