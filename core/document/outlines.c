#include "core/document/outlines.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/length.h"
#include "core/edit/fields/normals.h"
#include "core/edit/outline/chains.h"
#include "core/edit/outline/convolution.h"
#include "core/measure/measure-internal.h"

// What becomes of one curve.
typedef struct {
    const KwObject *source;
    double distance, tolerance; // of its outline
    bool plain;
    GPtrArray *parts, *warnings;
} Fate;

struct KwOutlines {
    KwOutlineOptions options;
    KwChains chains;
    GArray *fates;     // by the numbers of the links
    GHashTable *by_id; // of each Fate
    double seconds;    // for each curve
};

bool kw_object_is_outline(const KwObject *object) {
    return kw_space_directions(kw_spline_space(object->result)) == 1 &&
           kw_normals_of(object->result, &(KwNormals){0}, NULL);
}

static Fate *fate_at(const KwOutlines *outlines, guint number) {
    return &g_array_index(outlines->fates, Fate, number);
}

static const KwCurveChain *outline_at(const KwOutlines *outlines, guint index) {
    return &g_array_index(outlines->chains.outlines, KwCurveChain, index);
}

static Fate *first_fate(const KwOutlines *outlines, const KwCurveChain *outline) {
    int first = G_MAXINT;
    for (guint k = 0; k < outline->links->len; k++)
        first = MIN(first, g_array_index(outline->links, KwChainLink, k).number);
    return fate_at(outlines, first);
}

static void clear_fate(gpointer data) {
    const Fate *fate = data;
    g_ptr_array_unref(fate->parts);
    g_ptr_array_unref(fate->warnings);
}

void kw_outlines_free(KwOutlines *outlines) {
    kw_chains_clear(&outlines->chains);
    g_array_unref(outlines->fates);
    g_hash_table_unref(outlines->by_id);
    g_free(outlines);
}

static void warn(const KwOutlines *outlines, const KwCurveChain *outline, int lost) {
    GPtrArray *warnings = first_fate(outlines, outline)->warnings;
    const KwLengthText distance =
        kw_length_given(outlines->options.distance, outlines->options.units);
    if (outline->paths == 0) {
        g_ptr_array_add(warnings, g_strdup_printf(_("The outline vanishes at the distance %s."),
                                                  distance.text));
        return;
    }
    if (outline->paths > 1)
        g_ptr_array_add(warnings,
                        g_strdup_printf(_("The outline splits into %d at the distance %s."),
                                        outline->paths, distance.text));
    if (outline->merged >= 0)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(
                _("The outline merges with that of “%s”."),
                first_fate(outlines, outline_at(outlines, outline->merged))->source->name));
    if (lost > 0)
        g_ptr_array_add(warnings,
                        g_strdup_printf(kw_plural("%d curve of the outline is cut away.",
                                                  "%d curves of the outline are cut away.", lost),
                                        lost));
    if (outline->blunted > 0)
        g_ptr_array_add(warnings,
                        g_strdup_printf(kw_plural("%d mitre is cut off at %d times the distance.",
                                                  "%d mitres are cut off at %d times the distance.",
                                                  outline->blunted),
                                        outline->blunted, KW_MITRE_LIMIT));
}

static bool is_left(const Fate *fate) {
    return fate->plain || fate->parts->len > 0;
}

// Hands the parts of an outline to its curves.
static void share_out(const KwOutlines *outlines, const KwCurveChain *outline) {
    for (guint k = 0; k < outline->parts->len; k++) {
        KwOutlinePart *part = &g_array_index(outline->parts, KwOutlinePart, k);
        g_ptr_array_add(fate_at(outlines, part->number)->parts, part);
    }
    int lost = 0;
    for (guint k = 0; k < outline->links->len; k++) {
        Fate *fate = fate_at(outlines, g_array_index(outline->links, KwChainLink, k).number);
        fate->plain = outline->plain;
        fate->distance = outline->distance;
        fate->tolerance = outline->tolerance;
        lost += !is_left(fate);
    }
    warn(outlines, outline, lost);
}

static void warn_at(const KwOutlines *outlines, const GArray *numbers, const char *sentence) {
    for (guint i = 0; i < numbers->len; i++) {
        GPtrArray *warnings = fate_at(outlines, g_array_index(numbers, int, i))->warnings;
        if (!g_ptr_array_find_with_equal_func(warnings, sentence, g_str_equal, NULL))
            g_ptr_array_add(warnings, g_strdup(sentence));
    }
}

static bool offset_all(const KwOutlines *outlines, GError **error) {
    const KwChains *chains = &outlines->chains;
    for (guint i = 0; i < chains->groups->len; i++) {
        const GArray *group = chains->groups->pdata[i];
        if (kw_outlines_offset((KwCurveChain *)chains->outlines->data, group, &outlines->options,
                               error))
            continue;
        const KwCurveChain *first = outline_at(outlines, g_array_index(group, int, 0));
        if (outlines->fates->len > 1 && !g_cancellable_is_cancelled(outlines->options.cancellable))
            g_prefix_error(error, "%s: ", first_fate(outlines, first)->source->name);
        return false;
    }
    warn_at(outlines, chains->branching,
            _("More than two curves meet at an end of it, so no outline leads on there."));
    warn_at(outlines, chains->twisted,
            _("The curves of its chain have no common plane, so each is offset on its own."));
    for (guint i = 0; i < chains->outlines->len; i++)
        share_out(outlines, outline_at(outlines, i));
    return true;
}

KwOutlines *kw_outlines_new(const KwModel *model, const bool *chosen, KwOutlineOptions options,
                            GError **error) {
    const gint64 start = g_get_monotonic_time();
    g_autoptr(KwOutlines) outlines = g_new0(KwOutlines, 1);
    outlines->options = options;
    outlines->fates = g_array_new(false, false, sizeof(Fate));
    outlines->by_id = g_hash_table_new(NULL, NULL);
    g_array_set_clear_func(outlines->fates, clear_fate);
    g_autoptr(GPtrArray) curves = g_ptr_array_new();
    bool any = false;
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        if (!chosen[i] || !kw_object_is_outline(object)) {
            any |= chosen[i];
            continue;
        }
        const Fate fate = {.source = object,
                           .plain = options.distance == 0,
                           .parts = g_ptr_array_new(),
                           .warnings = g_ptr_array_new_with_free_func(g_free)};
        g_array_append_val(outlines->fates, fate);
        if (!fate.plain)
            g_ptr_array_add(curves, object->result);
    }
    outlines->chains = kw_chains_of((const KwSpline *const *)curves->pdata, (int)curves->len);
    if (!offset_all(outlines, error))
        return NULL;
    for (guint i = 0; i < outlines->fates->len; i++) {
        Fate *fate = fate_at(outlines, i);
        g_hash_table_insert(outlines->by_id, GUINT_TO_POINTER(fate->source->id), fate);
        any |= is_left(fate);
    }
    if (!any && curves->len > 0)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            outlines->chains.outlines->len == 1
                                ? "the outline vanishes: it has no room for the distance %s"
                                : "every outline vanishes: none has room for the distance %s",
                            kw_length_given(options.distance, options.units).text);
    outlines->seconds =
        (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC / MAX(curves->len, 1);
    return g_steal_pointer(&outlines);
}

void kw_outlines_remove_vanished(const KwOutlines *outlines, KwModel *model) {
    for (guint i = 0; i < outlines->fates->len; i++)
        if (!is_left(fate_at(outlines, i)))
            kw_model_remove(model, fate_at(outlines, i)->source->id);
}

// A new object that looks like `source`.
static KwObject *object_like(const KwObject *source, const char *name, const KwSpline *curve) {
    KwObject *object = kw_object_new(name, curve);
    object->hidden = source->hidden;
    object->attributes.layer = source->attributes.layer;
    object->attributes.colour = source->attributes.colour;
    return object;
}

// The figures of a curve are the worst of its parts.
static bool enter_figures(const Fate *fate, KwTask *task, GError **error) {
    task->method = KW_METHOD_BEZIER;
    task->exact = true;
    for (guint k = 0; k < fate->parts->len; k++) {
        const KwOutlinePart *part = fate->parts->pdata[k];
        const KwFieldError before = task->error;
        if (k == 0 || part->error.max > before.max)
            task->error = part->error;
        const KwFieldError *bent =
            k > 0 && before.angle > part->error.angle ? &before : &part->error;
        task->error.angle = bent->angle;
        task->error.angle_at[0] = bent->angle_at[0];
        task->exact &= part->error.max <= kw_spline_exact_tolerance(part->curve);
        if (!kw_spline_check(part->curve, error))
            return false;
    }
    if (task->tolerance > 0 && task->error.max > task->tolerance && !task->exact)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "the tolerance %s cannot be met: the error is %s at u = %s, where the "
                       "outline has a gap, leaves its plane, or has no more digits",
                       kw_length_given(task->tolerance, task->units).text,
                       kw_length_text(kw_number_rounded(task->error.max, 3), task->units).text,
                       kw_number_rounded(task->error.at[0], 6).text);
    return kw_creases_find(fate->source->result, &task->creases, task->cancellable, error);
}

// A tolerance that nobody has asked for is no reason to refuse.
static KwSpline *offset_plain(const Fate *fate, KwTask *task, GError **error) {
    KwSpline *moved = NULL;
    if (task->tolerance == 0 && fate->tolerance > 0) {
        task->tolerance = fate->tolerance;
        moved = kw_task_offset(task, fate->source->result, fate->distance, NULL);
        task->tolerance = 0;
    }
    return moved ? moved : kw_task_offset(task, fate->source->result, fate->distance, error);
}

bool kw_outlines_results(const KwOutlines *outlines, const KwObject *source, KwTask *task,
                         GPtrArray *results, GError **error) {
    const Fate *fate = g_hash_table_lookup(outlines->by_id, GUINT_TO_POINTER(source->id));
    for (guint k = 0; k < fate->warnings->len; k++)
        g_ptr_array_add(task->warnings, g_strdup(fate->warnings->pdata[k]));
    if (fate->plain) {
        g_autoptr(KwSpline) moved = offset_plain(fate, task, error);
        if (moved)
            g_ptr_array_add(results, kw_object_with_result(source, moved));
        return moved != NULL;
    }
    if (!enter_figures(fate, task, error))
        return false;
    task->project_seconds = outlines->seconds;
    if (fate->parts->len > 0 && kw_spline_field_count(source->result) > 0)
        g_ptr_array_add(task->warnings,
                        g_strdup(_("Its fields are lost, since an outline gets new knots.")));
    for (guint k = 0; k < fate->parts->len; k++) {
        const KwSpline *curve = ((const KwOutlinePart *)fate->parts->pdata[k])->curve;
        KwObject *object = k == 0 ? kw_object_with_result(source, curve)
                                  : object_like(source, source->name, curve);
        g_clear_pointer(&object->joins, kw_joins_unref);
        g_ptr_array_add(results, object);
    }
    return true;
}

KwModel *kw_model_with_outline_offsets(const KwModel *model, const GArray *ids, double distance,
                                       char **note, GCancellable *cancellable, GError **error) {
    g_autofree bool *chosen = kw_model_marks(model, ids);
    const KwOutlineOptions options = {
        .distance = distance, .units = kw_model_units(model), .cancellable = cancellable};
    g_autoptr(KwOutlines) outlines = kw_outlines_new(model, chosen, options, error);
    if (!outlines)
        return NULL;
    g_autoptr(KwModel) next = kw_model_copy(model);
    g_autoptr(GString) lines = g_string_new(NULL);
    for (guint i = 0; i < outlines->fates->len; i++) {
        const KwObject *source = fate_at(outlines, i)->source;
        g_autoptr(GPtrArray) results =
            g_ptr_array_new_with_free_func((GDestroyNotify)kw_object_unref);
        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        KwTask task = {.units = options.units, .cancellable = cancellable, .warnings = warnings};
        if (!kw_outlines_results(outlines, source, &task, results, error))
            return NULL;
        g_autofree char *stem = g_strconcat(source->name, " offset", NULL);
        for (guint k = 0; k < results->len; k++) {
            g_autofree char *name = kw_model_unused_name(next, stem);
            g_autoptr(KwObject) added =
                object_like(source, name, ((const KwObject *)results->pdata[k])->result);
            added->hidden = false;
            kw_model_put(next, added);
        }
        for (guint k = 0; k < warnings->len; k++)
            g_string_append_printf(lines, "%s%s: %s", lines->len ? "\n" : "", source->name,
                                   (const char *)warnings->pdata[k]);
    }
    *note = lines->len ? g_strdup(lines->str) : NULL;
    return g_steal_pointer(&next);
}
