// Saving the result of an operation.
#pragma once

#include "core/document/model.h"
#include "core/operations/options.h"
#include "core/operations/report.h"

G_BEGIN_DECLS

typedef enum {
    KW_TRAIT_MESH = 1 << 0,  // it holds facets, which lie within a tolerance of the shape
    KW_TRAIT_ERROR = 1 << 1, // it shows how far an object with a history is from its original
    KW_TRAIT_CAD = 1 << 2,   // it holds solids by their faces, and no volumes
} KwFormatTraits;

// Of the format that the extension of `path` names. 0 if there is none. Later releases add traits.
KW_API KwFormatTraits kw_format_traits(const char *path);

// kw_model_save() of all objects, heeding the mesh tolerance. Without one, and with the `report` of
// the operation that made the model, facets get what that has left of its tolerance, and at least a
// quarter. All but `model` and `path` may be NULL.
KW_API bool kw_model_export(const KwModel *model, const char *path, const KwOptions *options,
                            const KwReport *report, GPtrArray *warnings, GCancellable *cancellable,
                            GError **error);

G_END_DECLS
