#include "render/scene/item.h"

#include "core/edit/offset/thicken.h"
#include "core/measure/shape.h"
#include "core/project/measure.h"
#include "core/spline/space-internal.h"
#include "render/scene/atlas.h"
#include "render/scene/tessellate.h"

bool kw_shares_parameters(const KwObject *object) {
    return kw_object_trims(object) == object->trims &&
           kw_space_check_domain(kw_spline_space(object->original), kw_spline_space(object->result),
                                 NULL);
}

static KwShape shape_of(const KwObject *object, KwVersion version) {
    return version == KW_ORIGINAL ? (KwShape){object->original, object->trims}
                                  : (KwShape){object->result, kw_object_trims(object)};
}

static bool is_same(const KwItem *before, const KwObject *object, KwVersion version) {
    return before && shape_of(before->object, version).spline == shape_of(object, version).spline &&
           shape_of(before->object, version).trims == shape_of(object, version).trims;
}

static KwObject *with_deviation(const KwObject *object, KwDeviation deviation) {
    KwObject *copy = kw_object_copy(object);
    copy->deviation = deviation;
    return copy;
}

KwObject *kw_in_other_metric(const KwObject *object, GCancellable *cancellable) {
    KwDeviation found;
    const bool exists =
        kw_own_metric(object) == KW_METRIC_SHAPE
            ? kw_shares_parameters(object) &&
                  kw_spline_measure(object->original, object->result, &found, cancellable, NULL)
            : kw_shape_measure(shape_of(object, KW_ORIGINAL), shape_of(object, KW_RESULT), 0,
                               &found, cancellable, NULL);
    return exists ? with_deviation(object, found) : NULL;
}

static void measure(KwItem *item, const KwMaking *making, const KwItem *before) {
    const KwObject *object = item->object;
    const KwMetric own = kw_own_metric(object);
    const KwMeasure wanted = making->lens->measure;
    item->metric = wanted == KW_MEASURE_SHAPE ? KW_METRIC_SHAPE : KW_METRIC_PARAMETER;
    item->measured = object;
    if (is_same(before, object, KW_ORIGINAL) && is_same(before, object, KW_RESULT) &&
        before->other && kw_own_metric(before->object) == own)
        item->other = before->object == object ? kw_object_ref(before->other)
                                               : with_deviation(object, before->other->deviation);
    // What is exact at equal parameters is so by shape.
    const bool foreign = wanted != KW_MEASURE_OWN && item->metric != own &&
                         object->result != object->original &&
                         !(own == KW_METRIC_PARAMETER && object->deviation.exact);
    if (foreign && !item->other)
        item->other = kw_in_other_metric(object, making->cancellable);
    if (foreign && item->other)
        item->measured = item->other;
    else if (wanted != KW_MEASURE_PARAMETER || object->result != object->original)
        item->metric = own;
}

static bool has_counterparts(const KwItem *item) {
    return item->metric == KW_METRIC_SHAPE && !item->measured->deviation.exact;
}

// `before` is NULL unless its lens was alike.
static KwDrawable *make_shape(const KwMaking *making, const KwItem *item, KwVersion version,
                              const KwItem *before) {
    const KwObject *object = item->object;
    const KwShape shape = shape_of(object, version);
    const bool lens = kw_lens_colours(making->lens);
    const bool closest = !lens && has_counterparts(item);
    const bool plain =
        lens || item->measured->deviation.exact || (version == KW_ORIGINAL && !closest);
    const KwDrawable *old = before ? before->shapes[version] : NULL;
    const bool same_other = is_same(before, object, !version);
    if (is_same(before, object, version) &&
        (!old->finding || old->finding->reversed == making->reversed) &&
        (plain ? !old->has_errors
               : same_other && old->has_errors && closest == (old->counterpart != NULL)))
        return kw_drawable_ref(old);
    if (lens) {
        g_autoptr(KwFinding) finding =
            kw_finding_new(shape.spline, making->reversed, making->lens, making->cancellable);
        return kw_drawable_new_found(finding, shape.trims, making->budget);
    }
    const bool useful = old && !old->finding && !old->counterpart && (plain || same_other);
    if (!closest)
        return kw_drawable_new_after(shape, plain ? NULL : object->original, useful ? old : NULL,
                                     making->budget);
    g_autoptr(KwCounterpart) counterpart =
        same_other && old->counterpart && old->counterpart->is_result == (version == KW_ORIGINAL)
            ? kw_counterpart_ref(old->counterpart)
            : kw_counterpart_new(shape_of(object, !version), version == KW_ORIGINAL);
    return kw_drawable_new_against(shape, counterpart, making->budget);
}

KwItem kw_item_make(const KwMaking *making, const KwObject *object, const KwItem *before,
                    bool alike) {
    KwItem item = {.object = object};
    measure(&item, making, before);
    for (KwVersion version = 0; version < KW_VERSIONS; version++) {
        if (g_cancellable_is_cancelled(making->cancellable))
            return item;
        item.shapes[version] = version == KW_RESULT && object->result == object->original
                                   ? kw_drawable_ref(item.shapes[KW_ORIGINAL])
                                   : make_shape(making, &item, version, alike ? before : NULL);
    }

    const double thickness = making->lens->thickness;
    const KwShell *shell = is_same(before, object, KW_RESULT) ? before->shell : NULL;
    const KwShellSide side =
        making->reversed ? kw_shell_flipped(making->lens->side) : making->lens->side;
    if (thickness > 0)
        item.shell = shell && shell->thickness == thickness && shell->side == side
                         ? kw_shell_ref(shell)
                         : kw_shell_shapes_new(object, thickness, side, making->units, shell,
                                               making->budget, making->cancellable);
    return item;
}

void kw_item_clear(KwItem *item) {
    for (int version = 0; version < KW_VERSIONS; version++)
        g_clear_pointer(&item->shapes[version], kw_drawable_unref);
    g_clear_pointer(&item->shell, kw_shell_unref);
    g_clear_pointer(&item->other, kw_object_unref);
}

double kw_item_error_at(const KwItem *item, const double *at) {
    const KwCounterpart *counterpart = item->shapes[KW_RESULT]->counterpart;
    double points[KW_VERSIONS][3] = {{0}};
    kw_spline_evaluate(item->object->result, at, points[KW_RESULT]);
    if (item->metric == KW_METRIC_SHAPE)
        return counterpart ? kw_locator_foot(counterpart->locator, points[KW_RESULT], NULL).distance
                           : NAN;
    double place[KW_MAX_DIRECTIONS];
    double before[KW_MAX_DIRECTIONS];
    const int patch = kw_place_of_parameters(kw_spline_space(item->object->result), at, place);
    kw_place_parameters(kw_spline_space(item->object->original), patch, place, before);
    kw_spline_evaluate(item->object->original, before, points[KW_ORIGINAL]);
    return kw_vec_length(kw_vec_sub(kw_vec_of(points[KW_RESULT]), kw_vec_of(points[KW_ORIGINAL])));
}
