// What a kind of change supplies. Each has a struct of its own for its values, or none.
#pragma once

#include "core/document/change.h"

// What the work of a change is given, and what it has to tell.
typedef struct {
    const KwModel *model;
    const GArray *chosen; // the objects of the change, with their twins if it is `for_parts`
    GArray *ids;    // those to work on: without what follows another instance, and with neighbours
    int directions; // see kw_step_passes_over()
    KwSimplifyProgress *progress;
    GCancellable *cancellable;

    GHashTable *carried;       // from `carry`; see neighbours.h
    KwSimplifySummary summary; // from `begin`
    bool *alone;               // from `begin`: for each object, whether it is left to `edit`
    GPtrArray *added;          // from `edit`: new objects, which the array takes
    char *note;                // from `begin` or `edit`: a sentence
    KwSpot spot;               // from `begin`
} KwWork;

// Any function may be NULL.
typedef struct {
    size_t size; // of its values

    // It acts on all instances of a part; and its note tells what it does to joins.
    bool for_parts, tells_joins;

    // What it asks of each object, neighbours included. Those are then worked on too.
    GHashTable *(*carry)(gconstpointer values, const KwWork *work);

    // First the work on all objects together.
    KwModel *(*begin)(gconstpointer values, KwWork *work, GError **error);

    // Then the next version of each, which may be `object` itself. Several run at once.
    KwObject *(*edit)(gconstpointer values, const KwObject *object, KwWork *work, GError **error);

    // Puts a new object into the model; by default with a number after its name if that is taken.
    void (*place)(KwModel *model, const KwObject *object);

    // A sentence on the whole change, or NULL, in place of the notes of `edit`.
    char *(*describe)(const KwWork *work, const KwModel *after);

    // By default, values are compared by their bytes.
    bool (*equal)(gconstpointer a, gconstpointer b);
    GDestroyNotify clear;
} KwChangeKind;

// Copies `label` and the struct `values`, and takes what that owns.
KwChange *kw_change_new(const KwChangeKind *kind, GArray *ids, const char *label,
                        gconstpointer values);

// What `carry` has asked of `object`, or NULL.
const GArray *kw_work_carried(const KwWork *work, const KwObject *object);

void kw_model_put_named_anew(KwModel *model, const KwObject *object);
