#include "core/document/footprint.h"

#include "core/measure/measure-internal.h"
#include "core/spline/field.h"
#include "core/spline/space-internal.h"

// Generous sizes, for what is not worth counting exactly.
enum {
    ENTRY_BYTES = 32,   // an object's place in a model
    RECORD_BYTES = 256, // a struct with its small parts
    TSPLINE_BYTES = 200 // the mesh and basis for one control point
};

// Each returns 0 for what is in the set `seen`, and adds it to that.
static size_t space_bytes(GHashTable *seen, const KwSpace *space) {
    if (!space || !g_hash_table_add(seen, (gpointer)space))
        return 0;
    size_t bytes = RECORD_BYTES;
    for (int d = 0; d < kw_space_directions(space); d++) {
        int length = 0;
        kw_knots_values(kw_space_knots(space, d), &length);
        bytes += RECORD_BYTES + length * (sizeof(double) + sizeof(int));
    }
    if (kw_space_tmesh_basis(space))
        bytes += (size_t)TSPLINE_BYTES * kw_space_function_count(space);
    for (int i = 0; kw_space_is_extracted(space) && i < kw_space_element_count(space); i++) {
        const KwElement element = kw_space_element(space, i);
        bytes += RECORD_BYTES + sizeof(double) * element.functions * (element.polynomials + 1);
    }
    return bytes;
}

static size_t spline_bytes(GHashTable *seen, const KwSpline *spline) {
    if (!g_hash_table_add(seen, (gpointer)spline))
        return 0;
    size_t width = kw_spline_dimension(spline) + (kw_spline_weights(spline) != NULL);
    for (int i = 0; i < kw_spline_field_count(spline); i++)
        width += kw_spline_field(spline, i)->width;
    return RECORD_BYTES + sizeof(double) * width * kw_spline_point_count(spline) +
           space_bytes(seen, kw_spline_space(spline));
}

// Two fits like the result, each with its error on every element.
static size_t projection_bytes(GHashTable *seen, const KwObject *object) {
    if (!object->projection || !g_hash_table_add(seen, object->projection))
        return 0;
    const KwSpace *space = kw_spline_space(object->result);
    return 2 * (5 * sizeof(double) * kw_space_function_count(space) +
                (sizeof(KwElementDeviation) + sizeof(int)) * kw_space_element_count(space));
}

static size_t joins_bytes(GHashTable *seen, const KwJoins *joins) {
    size_t bytes = 0;
    const bool unseen = joins && g_hash_table_add(seen, (gpointer)joins);
    for (guint i = 0; unseen && i < joins->uses->len; i++) {
        const KwUse *use = kw_joins_use(joins, i);
        bytes += RECORD_BYTES + spline_bytes(seen, use->trim) +
                 (use->edge && use->edge->curve ? spline_bytes(seen, use->edge->curve) : 0);
    }
    return bytes;
}

static size_t trims_bytes(GHashTable *seen, const KwTrims *trims) {
    size_t bytes = 0;
    const bool unseen = trims && g_hash_table_add(seen, (gpointer)trims);
    for (int i = 0; unseen && i < trims->count; i++)
        for (guint k = 0; k < trims->loops[i].curves->len; k++)
            bytes += spline_bytes(seen, trims->loops[i].curves->pdata[k]);
    return bytes;
}

static size_t object_bytes(GHashTable *seen, const KwObject *object) {
    return sizeof *object + RECORD_BYTES + sizeof(KwStep) * object->steps.count +
           spline_bytes(seen, object->original) + spline_bytes(seen, object->result) +
           space_bytes(seen, object->target) +
           (object->simplified ? spline_bytes(seen, object->simplified) : 0) +
           projection_bytes(seen, object) + trims_bytes(seen, object->trims) +
           trims_bytes(seen, object->recognised_trims) + joins_bytes(seen, object->joins) +
           joins_bytes(seen, object->lightened);
}

// Of the objects that `model` has and `other` has not.
static size_t own_bytes(GHashTable *seen, const KwModel *model, const KwModel *other) {
    size_t bytes = 0;
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        if (kw_model_find(other, object->id) != object)
            bytes += object_bytes(seen, object);
    }
    return bytes;
}

size_t kw_model_bytes_beyond(const KwModel *model, const KwModel *other) {
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    // NOLINTNEXTLINE(readability-suspicious-call-argument): first all that `other` still holds
    own_bytes(seen, other, model);
    return RECORD_BYTES + (size_t)ENTRY_BYTES * kw_model_count(model) +
           own_bytes(seen, model, other);
}
