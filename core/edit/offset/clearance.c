#include "core/edit/offset/clearance.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/measure/locator.h"
#include "core/region/trim-crossing.h"
#include "core/spline/spline-private.h"

// A skin may come closer by this part of its distance.
static const double LEEWAY = 0.02;

// Edges that have crossed are taken to have met at this part of the distance.
static const double MET = 0.7;

enum {
    TICKS_EACH = 3, // for an element
    LEAST_TICKS = 12,
    MOST_TICKS = 48,
};

typedef struct {
    KwLocator *locator;
    double box[2][3];
} Obstacle;

typedef struct {
    const KwSkin *skin;
    bool two_sided;
    double gap; // the widest of the body, within which its faces may overlap
    Obstacle *obstacles;
    KwSkinFault *faults; // for each member
    GCancellable *cancellable;
} Job;

static bool reaches(const Obstacle *obstacle, const double low[3], const double high[3],
                    double reach) {
    for (int c = 0; c < 3; c++)
        if (high[c] < obstacle->box[0][c] - reach || low[c] > obstacle->box[1][c] + reach)
            return false;
    return true;
}

// 1 if the skin lies along the normal of a member's spline, else -1.
static double sign_of(const Job *job, int member) {
    const bool reversed = job->skin->mitres->brep->members[member].joins->reversed;
    return reversed == (job->skin->options.distance < 0) ? 1 : -1;
}

// A skin may near a face from behind, where that has no material, as long as it does not pass it.
static bool is_harmless(const Job *job, int member, const KwFoot *foot, const double *start,
                        const double *point) {
    const double sign = sign_of(job, member);
    double ways[2][3];
    kw_subtract(start, foot->point, ways[0]);
    kw_subtract(point, foot->point, ways[1]);
    return !job->two_sided && sign * kw_dot(ways[0], foot->normal, 3) < 0 &&
           sign * kw_dot(ways[1], foot->normal, 3) < 0;
}

static void check_place(const Job *job, int member, const GArray *near, const double *at) {
    const KwSkinFace *face = &job->skin->faces[member];
    if (!kw_trims_contain(face->trims, (KwUv){at[0], at[1]}))
        return;
    const KwTangents tangents = kw_spline_tangents(face->offset->spline, at);
    const KwFoot start = kw_foot_of(face->offset->spline, at, &tangents);
    const double distance = fabs(job->skin->options.distance);
    const double reach = (1 - LEEWAY) * distance * kw_length(start.normal) - job->gap;
    double way[3];
    double point[3];
    for (int c = 0; c < 3; c++) {
        way[c] = sign_of(job, member) * start.normal[c];
        point[c] = start.point[c] + distance * way[c];
    }
    for (guint k = 0; k < near->len; k++) {
        const int other = g_array_index(near, int, k);
        if (!reaches(&job->obstacles[other], point, point, reach))
            continue;
        const KwFoot foot = kw_locator_foot(job->obstacles[other].locator, point, NULL);
        if (!(foot.distance < reach) || is_harmless(job, other, &foot, start.point, point))
            continue;
        // Directors have been tested for what lies this near.
        if (job->skin->directors && kw_distance(foot.point, start.point) < distance)
            continue;
        // The skin itself may pass over a wrinkle of no size.
        const KwTangents skin = kw_spline_tangents(face->surface, at);
        if (!(kw_locator_foot(job->obstacles[other].locator, skin.point, NULL).distance < reach))
            continue;
        // The radius of the ball that touches the face here, and passes through the foot.
        double chord[3];
        kw_subtract(foot.point, start.point, chord);
        const double part = kw_dot(chord, chord, 3) / (2 * kw_dot(chord, way, 3) * distance);
        if (part < job->faults[member].part) {
            job->faults[member] = (KwSkinFault){part, .member = member};
            memcpy(job->faults[member].at, start.point, sizeof start.point);
        }
    }
}

// How often the loops of `trims` meet. `at` is set to a place where they do.
static guint count_meetings(const KwTrims *trims, const KwSpline *surface, KwUv *at) {
    if (!trims)
        return 0;
    KwUv low;
    KwUv high;
    kw_surface_domain(surface, &low, &high);
    g_autofree KwTrack *tracks = g_new0(KwTrack, trims->count);
    for (int i = 0; i < trims->count; i++)
        tracks[i] = kw_track_of(&trims->loops[i], low, high);
    kw_tracks_cut(tracks, trims->count, NULL);
    guint count = 0;
    for (KwTrack *track = tracks; track < tracks + trims->count; kw_track_clear(track++))
        for (guint k = 0; k < track->cuts->len; k++, count++) {
            const KwTrimCut *cut = &g_array_index(track->cuts, KwTrimCut, k);
            *at = kw_curve_at(track->loop->curves->pdata[kw_track_chord(track, cut->chord)->curve],
                              cut->t);
        }
    return count;
}

// Edges of a face that slide across each other would need the face cut in two.
static void check_trims(const Job *job, int member) {
    const KwSkinFace *face = &job->skin->faces[member];
    const KwTrims *given = job->skin->given[member].trims;
    KwUv at = {0};
    if (face->trims == given || count_meetings(face->trims, face->surface, &at) <=
                                    count_meetings(given, face->surface, &(KwUv){0}))
        return;
    job->faults[member] = (KwSkinFault){MET, .member = member};
    memcpy(job->faults[member].at,
           kw_spline_tangents(face->offset->spline, (double[]){at.u, at.v, 0}).point,
           sizeof job->faults->at);
}

static void check_face(const Job *job, int member) {
    const KwSkinFace *face = &job->skin->faces[member];
    const KwBrep *brep = job->skin->mitres->brep;
    check_trims(job, member);
    g_autoptr(GArray) near = g_array_new(false, false, sizeof(int));
    double box[2][3];
    kw_spline_bounds(face->surface, box[0], box[1]);
    for (int i = 0; i < brep->member_count; i++)
        if (reaches(&job->obstacles[i], box[0], box[1], fabs(job->skin->options.distance)))
            g_array_append_val(near, i);
    KwUv low;
    KwUv high;
    kw_surface_domain(face->surface, &low, &high);
    low = face->trims ? face->trims->low : low;
    high = face->trims ? face->trims->high : high;
    int ticks[2];
    for (int d = 0; d < 2; d++)
        ticks[d] =
            CLAMP(TICKS_EACH * face->surface->space->knots[d]->elements, LEAST_TICKS, MOST_TICKS);
    for (int j = 0; j < ticks[1]; j++)
        for (int i = 0; i < ticks[0]; i++)
            check_place(job, member, near,
                        (double[]){low.u + (high.u - low.u) * (i + 0.5) / ticks[0],
                                   low.v + (high.v - low.v) * (j + 0.5) / ticks[1], 0});
    for (int side = 0; side < 2; side++)
        if (isfinite(face->offset->bending.radius[side]))
            check_place(job, member, near, face->offset->bending.at[side]);
}

static void check_faces(KwShare share, gpointer data) {
    const Job *job = data;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(job->cancellable); i++)
        check_face(job, (int)i);
}

void kw_skin_find_crossing(const KwSkin *skin, bool two_sided, KwSkinFault *fault,
                           GCancellable *cancellable) {
    const KwBrep *brep = skin->mitres->brep;
    if (skin->options.distance == 0)
        return;
    double gap = 0;
    for (int i = 0; i < brep->join_count; i++)
        gap = fmax(gap, skin->mitres->edges[i].gap);
    g_autofree Obstacle *obstacles = g_new0(Obstacle, brep->member_count);
    g_autofree KwSkinFault *faults = g_new0(KwSkinFault, brep->member_count);
    for (int i = 0; i < brep->member_count; i++) {
        obstacles[i].locator =
            kw_locator_new((KwShape){brep->members[i].result, skin->given[i].trims});
        kw_spline_bounds(brep->members[i].result, obstacles[i].box[0], obstacles[i].box[1]);
        faults[i].part = 1;
    }
    kw_parallel_for(brep->member_count, KW_PIECE_WORK, check_faces,
                    &(Job){skin, two_sided, gap, obstacles, faults, cancellable});
    for (int i = 0; i < brep->member_count; i++) {
        kw_locator_free(obstacles[i].locator);
        *fault = faults[i].part < fault->part ? faults[i] : *fault;
    }
}
