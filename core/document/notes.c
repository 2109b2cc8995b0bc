#include "core/document/notes.h"

#include "core/base/language.h"
#include "core/base/length.h"

#include <math.h>

// Openings below this many degrees are rounding.
static const double LEAST_ANGLE = 0.005;

static KwLengthText at_most(double length, const KwModel *model) {
    return kw_length_text(kw_number_rounded_up(length, 3), kw_model_units(model));
}

static GString *next_part(GString *text, const char *separator) {
    return g_string_append(text, text->len > 0 ? separator : "");
}

char *kw_note_on_joins(const KwModel *model, int neighbours, int instances, const KwGap *gap) {
    GString *text = g_string_new(NULL);
    if (gap->width > 0 && gap->ids[0] == gap->ids[1])
        g_string_printf(text, _("leaves a gap of %s in the seam of “%s”"),
                        at_most(gap->width, model).text, kw_model_find(model, gap->ids[0])->name);
    else if (gap->width > 0)
        g_string_printf(text, _("leaves a gap of %s between “%s” and “%s”"),
                        at_most(gap->width, model).text, kw_model_find(model, gap->ids[0])->name,
                        kw_model_find(model, gap->ids[1])->name);
    if (neighbours > 0)
        g_string_append_printf(
            next_part(text, " · "),
            kw_plural("%d neighbour changes too", "%d neighbours change too", neighbours),
            neighbours);
    if (instances > 0)
        g_string_append_printf(
            next_part(text, " · "),
            kw_plural("%d other instance follows", "%d other instances follow", instances),
            instances);
    return g_string_free(text, text->len == 0);
}

// How the bodies of some objects hold together.
typedef struct {
    bool joined; // some have more than one member
    bool sewn;   // some of those have no edges of their own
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
        g_string_append_printf(next_part(text, "\n"), _("Edges lie within %s of their faces."),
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
        g_string_append_printf(next_part(text, " "), _("Smooth joins open by at most %s°."),
                               kw_number_rounded_up(bodies->opening, 2).text);
    else if (bodies->joined)
        g_string_append(next_part(text, " "), _("Smooth joins are as smooth as they were."));
}

static const char *words_for(KwRestraint restraint, int count) {
    switch (restraint) {
    case KW_RESTRAINT_ANALYTIC:
        return kw_plural("%d stays a plane, cylinder or the like.",
                         "%d stay planes, cylinders or the like.", count);
    case KW_RESTRAINT_CONIC:
        return kw_plural("%d stays exactly round.", "%d stay exactly round.", count);
    case KW_RESTRAINT_GAP:
        return kw_plural("%d would leave its edges; allow a wider gap.",
                         "%d would leave their edges; allow a wider gap.", count);
    case KW_RESTRAINT_ANGLE:
        return kw_plural("%d would crease a smooth join; allow a larger angle.",
                         "%d would crease smooth joins; allow a larger angle.", count);
    default:
        return kw_plural("%d would fold.", "%d would fold.", count);
    }
}

static void append_restraints(GString *text, const KwModel *model, const GArray *ids) {
    int counts[KW_RESTRAINT_FOLD + 1] = {0};
    int stayed = 0;
    bool faces = true;
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        if (!object || !object->restraint)
            continue;
        stayed++;
        faces &= kw_space_directions(kw_spline_space(object->result)) == 2;
        counts[MIN(object->restraint, KW_RESTRAINT_FOLD)]++;
    }
    if (stayed > 0)
        g_string_append_printf(
            next_part(text, "\n"),
            faces ? kw_plural("%d face is unchanged:", "%d faces are unchanged:", stayed)
                  : kw_plural("%d object is unchanged:", "%d objects are unchanged:", stayed),
            stayed);
    for (KwRestraint restraint = KW_RESTRAINT_ANALYTIC; restraint <= KW_RESTRAINT_FOLD; restraint++)
        if (counts[restraint] > 0)
            g_string_append_printf(g_string_append(text, "\n• "),
                                   words_for(restraint, counts[restraint]), counts[restraint]);
}

char *kw_note_on_simplified(const KwModel *model, const GArray *ids, const GArray *worked,
                            const KwSimplifySummary *summary, GCancellable *cancellable) {
    GString *text = g_string_new(NULL);
    if (summary->bound > 0)
        g_string_printf(text, _("%d → %d control points, within %s."), summary->points_before,
                        summary->points, at_most(summary->bound, model).text);
    else
        g_string_printf(text, _("%d → %d control points, exact."), summary->points_before,
                        summary->points);
    const Soundness bodies = soundness_of(model, worked, cancellable);
    append_joins(text, model, &bodies, &summary->gap, ids->len > 1);
    if (summary->held > 0)
        g_string_append_printf(next_part(text, "\n"),
                               kw_plural("%d object kept knots to hold a shared edge shut. "
                                         "Simplify the neighbours too, or set the boundary free.",
                                         "%d objects kept knots to hold a shared edge shut. "
                                         "Simplify the neighbours too, or set the boundary free.",
                                         summary->held),
                               summary->held);
    append_restraints(text, model, ids);
    return g_string_free(text, false);
}
