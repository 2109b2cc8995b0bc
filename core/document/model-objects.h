// The objects of a model, with all that the public model.h leaves out.
#pragma once

#include "core/document/model.h"
#include "core/document/object.h"

// A model of its own with the same objects.
KwModel *kw_model_copy(const KwModel *model);

const KwObject *kw_model_object(const KwModel *model, int index);

// The object with this id, or NULL; and its index, or -1.
const KwObject *kw_model_find(const KwModel *model, guint id);
int kw_model_index(const KwModel *model, guint id);

// For each object, whether `ids`, an array of guint, has it. The caller frees the array.
bool *kw_model_marks(const KwModel *model, const GArray *ids);
bool kw_ids_hold(const GArray *ids, guint id);

// Replaces the object with the same id, or else appends.
void kw_model_put(KwModel *model, const KwObject *object);
void kw_model_remove(KwModel *model, guint id);

// `stem`, or `stem` and a number, such that no object has that name. The caller frees it.
char *kw_model_unused_name(const KwModel *model, const char *stem);
