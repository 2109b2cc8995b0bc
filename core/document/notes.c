#include "core/document/notes.h"

#include "core/base/language.h"
#include "core/base/length.h"
#include "core/base/parallel.h"
#include "core/measure/shape.h"

#include <math.h>

// Openings below this many degrees are rounding.
static const double LEAST_ANGLE = 0.005;

// The error of a neighbour is told where it is this many times that of the edited objects.
static const double WORSE = 1.1;

static KwLengthText at_most(double length, const KwModel *model) {
    return kw_length_text(kw_number_rounded_up(length, 3), kw_model_units(model));
}

static GString *next_part(GString *text, const char *separator) {
    return g_string_append(text, text->len > 0 ? separator : "");
}

static void append_gap(GString *text, const KwModel *model, const KwGap *gap) {
    if (gap->width == 0)
        return;
    const KwLengthText width = at_most(gap->width, model);
    const char *first = kw_model_find(model, gap->ids[0])->name;
    const char *second = kw_model_find(model, gap->ids[1])->name;
    if (g_str_equal(first, second))
        g_string_append_printf(text, _("leaves a gap of %s in “%s”"), width.text, first);
    else
        g_string_append_printf(text, _("leaves a gap of %s between “%s” and “%s”"), width.text,
                               first, second);
}

static void append_lost_forms(GString *text, const KwModel *before, const KwModel *after,
                              const GArray *ids) {
    int count = 0;
    KwFormKind lost = KW_FORM_SPLINE;
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *old = kw_model_find(before, g_array_index(ids, guint, i));
        const KwObject *now = old ? kw_model_find(after, old->id) : NULL;
        if (now && kw_object_form(old).kind != KW_FORM_SPLINE &&
            kw_object_form(now).kind == KW_FORM_SPLINE) {
            lost = kw_object_form(old).kind;
            count++;
        }
    }
    if (count == 1)
        g_string_append_printf(next_part(text, " · "), _("the %s becomes a spline"),
                               kw_form_name(lost));
    else if (count > 1)
        g_string_append_printf(next_part(text, " · "),
                               _("%d planes, cylinders or the like become splines"), count);
}

// What has changed besides the named objects.
typedef struct {
    int neighbours, instances;
    double bound; // the largest error of those neighbours, if it is WORSE; else 0
} Followers;

static Followers followers_of(const KwModel *before, const KwModel *after, const GArray *named) {
    g_autofree bool *marks = kw_model_marks(after, named);
    g_autoptr(GHashTable) own = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) others = g_hash_table_new(NULL, NULL);
    double named_bound = 0;
    for (int i = 0; i < kw_model_count(after); i++) {
        const KwObject *object = kw_model_object(after, i);
        if (!marks[i])
            continue;
        g_hash_table_add(own, (gpointer)kw_instance_of(&object->attributes));
        named_bound = fmax(named_bound, object->deviation.bound);
    }
    Followers found = {0};
    for (int i = 0; i < kw_model_count(after); i++) {
        const KwObject *object = kw_model_object(after, i);
        gpointer instance = (gpointer)kw_instance_of(&object->attributes);
        if (marks[i] || object == kw_model_find(before, object->id))
            continue;
        if (!g_hash_table_contains(own, instance)) {
            g_hash_table_add(others, instance);
            continue;
        }
        found.neighbours++;
        if (!object->deviation.exact && object->deviation.bound > WORSE * named_bound)
            found.bound = fmax(found.bound, object->deviation.bound);
    }
    found.instances = (int)g_hash_table_size(others);
    return found;
}

char *kw_note_on_joins(const KwModel *before, const KwModel *after, const GArray *named,
                       const KwGap *gap) {
    GString *text = g_string_new(NULL);
    append_gap(text, after, gap);
    append_lost_forms(text, before, after, named);
    const Followers others = followers_of(before, after, named);
    if (others.neighbours > 0)
        g_string_append_printf(
            next_part(text, " · "),
            kw_plural("%d neighbour changes too", "%d neighbours change too", others.neighbours),
            others.neighbours);
    if (others.bound > 0)
        g_string_append_printf(text, _(", with errors up to %s"),
                               at_most(others.bound, after).text);
    if (others.instances > 0)
        g_string_append_printf(
            next_part(text, " · "),
            kw_plural("%d other instance follows", "%d other instances follow", others.instances),
            others.instances);
    return g_string_free(text, text->len == 0);
}

// How the bodies of some objects hold together.
typedef struct {
    bool joined; // some have several faces
    bool sewn;   // some have several members, and no edges of their own
    bool stated; // some have them
    double gap;  // of those from their faces
    double opening;
} Soundness;

static Soundness soundness_of(const KwModel *model, const GArray *ids, GCancellable *cancellable) {
    Soundness all = {0};
    g_autofree bool *chosen = kw_model_marks(model, ids);
    g_autoptr(GPtrArray) breps = kw_model_breps(model);
    for (guint k = 0; k < breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        bool any = false;
        for (int i = 0; i < brep->member_count; i++)
            any |= chosen[brep->members[i].number];
        if (!any || brep->member_count == 1)
            continue;
        const KwJoinFit fit = kw_brep_measure(brep, cancellable);
        const bool stated = brep->body->sewn == 0;
        all.joined |= brep->directions == 2;
        all.sewn |= !stated;
        all.stated |= stated;
        all.gap = fmax(all.gap, stated ? fit.gap : 0);
        all.opening = fmax(all.opening, fit.opening * 180 / G_PI);
    }
    return all;
}

static void append_joins(GString *text, const KwModel *model, const Soundness *bodies,
                         const KwGap *gap, bool several) {
    if (bodies->stated)
        g_string_append_printf(next_part(text, "\n"), _("Edges within %s of faces."),
                               at_most(bodies->gap, model).text);
    // The faces of a solid are held to their edges, and not to each other.
    const KwObject *beside = gap->width > 0 ? kw_model_find(model, gap->ids[0]) : NULL;
    if (beside && beside->joins->body->sewn > 0)
        g_string_append_printf(next_part(text, "\n"),
                               _("The largest gap that opened between objects is %s."),
                               at_most(gap->width, model).text);
    else if (!beside && (bodies->sewn || (several && !bodies->stated)))
        g_string_append(next_part(text, "\n"), _("No gap has opened between objects."));
    if (bodies->joined && bodies->opening >= LEAST_ANGLE)
        g_string_append_printf(next_part(text, "\n"), _("Smooth joins open by ≤ %s°."),
                               kw_number_rounded_up(bodies->opening, 2).text);
    else if (bodies->joined)
        g_string_append(next_part(text, "\n"), _("Smooth joins stay smooth."));
}

typedef struct {
    GPtrArray *objects;
    double *angles;
    GCancellable *cancellable;
} Turning;

static void measure_angles(KwShare share, gpointer data) {
    const Turning *turning = data;
    for (size_t i = share.from; i < share.to; i++) {
        const KwObject *object = turning->objects->pdata[i];
        turning->angles[i] = kw_shape_angle((KwShape){object->original, object->trims},
                                            (KwShape){object->result, kw_object_trims(object)},
                                            turning->cancellable);
    }
}

// Only by shape: it takes closest points, which would hold up the search at equal parameters.
static void append_angle(GString *text, const KwModel *model, const GArray *ids,
                         GCancellable *cancellable) {
    g_autoptr(GPtrArray) objects = g_ptr_array_new();
    int directions = 0;
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        const int own = object ? kw_space_directions(kw_spline_space(object->result)) : 0;
        if (!object || own > 2 || object->deviation.exact ||
            kw_object_metric(object) != KW_METRIC_SHAPE)
            continue;
        g_ptr_array_add(objects, (gpointer)object);
        directions = MAX(directions, own);
    }
    g_autofree double *angles = g_new0(double, objects->len + 1);
    kw_parallel_for(objects->len, KW_PIECE_WORK, measure_angles,
                    &(Turning){objects, angles, cancellable});
    double largest = 0;
    for (guint i = 0; i < objects->len; i++)
        largest = fmax(largest, angles[i] * 180 / G_PI);
    if (largest >= LEAST_ANGLE)
        g_string_append_printf(next_part(text, "\n"),
                               directions > 1 ? _("Normals turn by up to %s°.")
                                              : _("Tangents turn by up to %s°."),
                               kw_number_rounded_up(largest, 2).text);
}

static void append_restraints(GString *text, const KwModel *model, const GArray *ids) {
    static const char *const reasons[] = {
        [KW_RESTRAINT_ANALYTIC] = N_("%d kept as planes, cylinders or such."),
        [KW_RESTRAINT_CONIC] = N_("%d unchanged, to stay exactly round."),
        [KW_RESTRAINT_GAP] = N_("%d unchanged, to meet the gap."),
        [KW_RESTRAINT_ANGLE] = N_("%d unchanged, to keep joins smooth."),
        [KW_RESTRAINT_FOLD] = N_("%d unchanged, so as not to fold."),
    };
    for (KwRestraint restraint = KW_RESTRAINT_ANALYTIC; restraint < G_N_ELEMENTS(reasons);
         restraint++) {
        int count = 0;
        for (guint i = 0; i < ids->len; i++) {
            const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
            count += object && object->restraint == restraint;
        }
        if (count > 0)
            g_string_append_printf(next_part(text, "\n"), _(reasons[restraint]), count);
    }
}

char *kw_note_on_simplified(const KwModel *model, const GArray *ids, const GArray *worked,
                            const KwSimplifySummary *summary, GCancellable *cancellable) {
    GString *text = g_string_new(NULL);
    if (summary->bound > 0)
        g_string_printf(text, _("%d → %d points within %s."), summary->points_before,
                        summary->points, at_most(summary->bound, model).text);
    else
        g_string_printf(text, _("%d → %d points, exact."), summary->points_before, summary->points);
    append_angle(text, model, worked, cancellable);
    const Soundness bodies = soundness_of(model, worked, cancellable);
    append_joins(text, model, &bodies, &summary->gap, ids->len > 1);
    append_restraints(text, model, ids);
    if (summary->held > 0)
        g_string_append_printf(next_part(text, "\n"),
                               kw_plural("%d object kept knots to hold a shared edge shut.",
                                         "%d objects kept knots to hold a shared edge shut.",
                                         summary->held),
                               summary->held);
    if (summary->held > 0 && (int)ids->len < kw_model_count(model))
        g_string_append(g_string_append_c(text, ' '),
                        _("Simplify the neighbours too, or set the boundary free."));
    return g_string_free(text, false);
}
