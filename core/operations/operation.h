// What all operations share: their arguments, the choice of objects, and entries for them.
#pragma once

#include "core/document/bodies.h"
#include "core/measure/shape.h"
#include "core/operations/options-private.h"
#include "core/operations/report-private.h"

typedef struct {
    KwModel *model;           // the given one, sewn
    const KwOptions *options; // never NULL
    KwReport *report;         // never NULL
    bool reported;            // it is the caller's
    GCancellable *cancellable;
    GArray *chosen;  // of int, ascending; from kw_operation_choose()
    GArray *sources; // of int: for each object, the number in the given model of what it came from
    bool done;       // else kw_operation_clear() takes the figures out of the report
} KwOperation;

// Empties the report. All but `model` may be NULL.
KwOperation kw_operation_begin(const KwModel *model, const KwOptions *options, KwReport *report,
                               GCancellable *cancellable);
void kw_operation_clear(KwOperation *op);

bool kw_operation_choose(KwOperation *op, GError **error);

// Replaces each chosen object that is an extracted surface in `from`, a version of the model, by
// the faces of that. They are all chosen. See kw_model_put_faces().
bool kw_operation_make_faces(KwOperation *op, const KwModel *from, bool creases, GError **error);

// The number of the `i`th chosen object.
static inline int kw_operation_chosen(const KwOperation *op, guint i) {
    return g_array_index(op->chosen, int, i);
}

// Names the object in the error, if there are several and the operation is not cancelled. Returns
// false.
bool kw_operation_blame(const KwOperation *op, int index, GError **error);

// A new entry, for `result` with the number `object`, measured against `before`.
int kw_operation_enter(const KwOperation *op, int source, int object, const KwSpline *before,
                       const KwSpline *result);
void kw_operation_enter_deviation(const KwOperation *op, int entry, const KwDeviation *deviation,
                                  const KwSpline *result);

// For an entry whose deviation is by shape: the angle between the normals, if anyone reads it.
void kw_operation_enter_angle(const KwOperation *op, int entry, const KwDeviation *deviation,
                              KwShape before, KwShape result);

// Ends an operation that has gone well, with entries for the bodies of `model` that have one of the
// objects whose numbers `figure` gives. Fails once cancelled.
bool kw_operation_finish(KwOperation *op, const KwModel *model, KwFigure figure, GError **error);

// `other` with its shapes in the unit of the operation's model, where both are known.
KwModel *kw_operation_convert(const KwOperation *op, const KwModel *other, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwOperation, kw_operation_clear)
