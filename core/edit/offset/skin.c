#include "core/edit/offset/skin.h"

#include "core/base/band.h"
#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/edit/offset/extend.h"
#include "core/edit/offset/interpolant.h"
#include "core/edit/offset/weld.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

// Edges are followed to this part of the tolerance, or without one to the second of the distance.
static const double OF_TOLERANCE = 0.1, OF_DISTANCE = 1e-3;

// A face is extended by so many times what its edges seem to need, but at most by the second times
// its domain.
static const double EXTENSION = 2, MOST_EXTENSION = 100;

enum {
    MEETING_STEPS = 10,
};

typedef struct {
    KwSkin *skin;
    double (*margins)[2][2]; // for each member
    double (*regions)[2][2]; // likewise, around its edges
    GCancellable *cancellable;
} Job;

double kw_skin_slack(const KwSkin *skin) {
    const KwOffsetOptions *options = &skin->options;
    return options->tolerance > 0 ? OF_TOLERANCE * options->tolerance
                                  : OF_DISTANCE * fabs(options->distance);
}

static const KwCorner *corner_at(const KwSkin *skin, int number) {
    return &g_array_index(skin->mitres->corners, KwCorner, number);
}

// What the slides of the mitres are multiplied by. Directors lean instead.
static double sliding(const KwSkin *skin) {
    return skin->directors ? 0 : skin->options.distance;
}

static double slid(const KwSkin *skin, const KwMitre *mitre, int d) {
    return mitre->foot.at[d] + sliding(skin) * mitre->slide[d];
}

// Where a place of an edge is expected. The slides of its vertices are spread along it.
static void aim(const KwSkin *skin, int join, int use, int i, bool met,
                double at[KW_MAX_DIRECTIONS]) {
    const KwMitredEdge *edge = &skin->mitres->edges[join];
    const KwCoedge coedge = skin->mitres->brep->joins[join].coedges[use];
    const double share = edge->lengths[i] / edge->lengths[edge->count - 1];
    for (int d = 0; d < 2; d++) {
        at[d] = slid(skin, &edge->uses[use][i], d);
        for (int side = 0; side < 2; side++) {
            const int number = kw_mitres_corner(skin->mitres, coedge, side != coedge.use->reversed);
            const KwMitre *corner = &corner_at(skin, number)->mitre;
            const double way =
                (met ? skin->corners[number].at[d] : slid(skin, corner, d)) - corner->foot.at[d];
            at[d] += (side ? share : 1 - share) *
                     (way - sliding(skin) * edge->uses[use][side * (edge->count - 1)].slide[d]);
        }
    }
}

static void widen_margins(const Job *job, int join, int use) {
    const KwSkin *skin = job->skin;
    const KwMitredEdge *edge = &skin->mitres->edges[join];
    const KwMember *member = skin->mitres->brep->joins[join].coedges[use].member;
    for (int i = 0; i < edge->count; i++) {
        double at[KW_MAX_DIRECTIONS] = {0};
        aim(skin, join, use, i, false, at);
        for (int k = 0; k < 4; k++) {
            const KwKnots *knots = member->result->space->knots[k / 2];
            const double beyond =
                k % 2 ? at[k / 2] - kw_knots_end(knots) : kw_knots_start(knots) - at[k / 2];
            const double most = MOST_EXTENSION * (kw_knots_end(knots) - kw_knots_start(knots));
            double *margin = &job->margins[member - skin->mitres->brep->members][k / 2][k % 2];
            double *bound = &job->regions[member - skin->mitres->brep->members][k / 2][k % 2];
            *bound = k % 2 ? fmax(*bound, at[k / 2]) : fmin(*bound, at[k / 2]);
            if (beyond * kw_length(edge->uses[use][i].foot.along[k / 2]) > kw_skin_slack(skin))
                *margin = fmax(*margin, fmin(EXTENSION * beyond, most));
        }
    }
}

// `distance` is along the normal of the face's spline.
static KwForm offset_form(KwForm form, double distance, const KwSpline *surface) {
    const double way = form.opposed ? -distance : distance;
    if (form.kind == KW_FORM_PLANE)
        kw_add_scaled(form.origin, way, form.axis, 3);
    double *radius = &form.sizes[form.kind == KW_FORM_TORUS];
    if (form.kind > KW_FORM_PLANE)
        *radius += form.kind == KW_FORM_CONE ? way / cos(form.sizes[1]) : way;
    const bool valid = form.kind == KW_FORM_PLANE ||
                       (form.kind > KW_FORM_PLANE && form.kind <= KW_FORM_TORUS && *radius > 0);
    return valid && kw_form_holds(&form, surface) ? form : (KwForm){0};
}

static double along_normal(const KwSkin *skin, size_t member) {
    return skin->mitres->brep->members[member].joins->reversed ? -skin->options.distance
                                                               : skin->options.distance;
}

// Without a tolerance the faces keep their spaces, and so can share their vectors.
static bool is_welded(const KwSkin *skin) {
    return skin->options.tolerance == 0 && sliding(skin) != 0;
}

static void offset_faces(KwShare share, gpointer data) {
    const Job *job = data;
    const KwSkin *skin = job->skin;
    for (size_t i = share.from; i < share.to; i++) {
        KwSkinFace *face = &skin->faces[i];
        g_autoptr(KwSpline) extended =
            kw_surface_extended(skin->mitres->brep->members[i].result, job->margins[i]);
        KwOffsetOptions options = skin->options;
        options.region = skin->given[i].trims ? job->regions[i] : NULL;
        options.bounded &= !is_welded(skin);
        if (options.distance == 0 && extended->dimension == 3)
            face->surface = g_steal_pointer(&extended);
        else if (skin->directors)
            face->offset = kw_offset_along(extended, skin->directors->vectors->pdata[i], &options,
                                           job->cancellable, &face->error);
        else
            face->offset = kw_offset_new(extended, &options, job->cancellable, &face->error);
    }
}

static void move_faces(KwShare share, gpointer data) {
    const Job *job = data;
    const KwSkin *skin = job->skin;
    for (size_t i = share.from; i < share.to; i++) {
        KwSkinFace *face = &skin->faces[i];
        if (face->offset && (!is_welded(skin) || kw_offset_measure(face->offset, &skin->options,
                                                                   job->cancellable, &face->error)))
            face->surface = kw_offset_at(face->offset, along_normal(skin, i), &face->error);
    }
}

static bool check_faces(const KwSkin *skin, int *blamed, GError **error) {
    for (*blamed = 0; *blamed < skin->mitres->brep->member_count; ++*blamed)
        if (skin->faces[*blamed].error) {
            g_propagate_error(error, g_steal_pointer(&skin->faces[*blamed].error));
            return false;
        }
    return true;
}

static KwFoot foot_on(const KwSpline *surface, const double given[KW_MAX_DIRECTIONS]) {
    double at[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < 2; d++) {
        const KwKnots *knots = surface->space->knots[d];
        at[d] = knots->periodic ? given[d]
                                : CLAMP(given[d], kw_knots_start(knots), kw_knots_end(knots));
    }
    const KwTangents shape = kw_spline_tangents(surface, at);
    return kw_foot_of(surface, at, &shape);
}

// Moves `feet` together, but for those that have no surface. Returns how far apart they stay.
static double meet(const KwSpline *const *surfaces, KwFoot *feet, int count, double slack) {
    for (int step = 0;; step++) {
        double gap = 0;
        for (int k = 1; k < count; k++)
            gap = fmax(gap, kw_distance(feet[k].point, feet->point));
        if (step == MEETING_STEPS || gap <= slack * OF_DISTANCE)
            return gap;
        double point[3];
        kw_planes_meet(feet, count, point);
        for (int k = 0; k < count; k++) {
            feet[k].distance = kw_distance(feet[k].point, point);
            if (surfaces[k])
                feet[k] = kw_foot_on_surface(surfaces[k], &feet[k], point);
        }
    }
}

static void note_gap(KwSkin *skin, double gap, const double at[3]) {
    if (gap > skin->gap) {
        skin->gap = gap;
        memcpy(skin->gap_at, at, sizeof skin->gap_at);
    }
}

// How far a place has slid from where the offset of its own is.
static double slide_length(const KwMitre *mitre, const double *at) {
    double way[3] = {0};
    for (int d = 0; d < 2; d++)
        kw_add_scaled(way, at[d] - mitre->foot.at[d], mitre->foot.along[d], 3);
    return kw_length(way);
}

static void meet_at_vertex(KwSkin *skin, const GArray *numbers) {
    const int count = (int)numbers->len;
    g_autofree const KwSpline **surfaces = g_new0(const KwSpline *, count);
    g_autofree KwFoot *feet = g_new0(KwFoot, count);
    const double *first = corner_at(skin, g_array_index(numbers, int, 0))->mitre.foot.point;
    double had = 0;
    for (int k = 0; k < count; k++) {
        const KwCorner *corner = corner_at(skin, g_array_index(numbers, int, k));
        feet[k] = skin->corners[g_array_index(numbers, int, k)];
        surfaces[k] = corner->pole ? NULL : skin->faces[corner->member].surface;
        had = fmax(had, kw_distance(corner->mitre.foot.point, first));
    }
    if (sliding(skin) != 0)
        note_gap(skin, meet(surfaces, feet, count, kw_skin_slack(skin)) - had, first);
    for (int k = 0; k < count; k++) {
        const KwCorner *corner = corner_at(skin, g_array_index(numbers, int, k));
        const bool stays = slide_length(&corner->mitre, feet[k].at) <= kw_skin_slack(skin);
        skin->corners[g_array_index(numbers, int, k)] =
            stays ? foot_on(skin->faces[corner->member].surface, corner->mitre.foot.at) : feet[k];
    }
}

// `feet` has two for each place.
static KwSpline *trim_through(const KwSkin *skin, int join, int use, const KwFoot *feet) {
    const KwMitredEdge *edge = &skin->mitres->edges[join];
    const KwCoedge coedge = skin->mitres->brep->joins[join].coedges[use];
    g_autofree double *places = g_new0(double, 2 * (size_t)edge->count);
    double slack[] = {INFINITY, INFINITY};
    bool moved = false;
    for (int i = 0; i < edge->count; i++) {
        const KwFoot *foot = &feet[2 * i + use];
        moved |= slide_length(&edge->uses[use][i], foot->at) > kw_skin_slack(skin);
        for (int d = 0; d < 2; d++) {
            places[2 * i + d] = foot->at[d];
            slack[d] = fmin(slack[d], kw_skin_slack(skin) / kw_length(foot->along[d]));
        }
    }
    if (!moved || sliding(skin) == 0)
        return kw_spline_ref(coedge.use->trim);
    g_autoptr(KwSpline) trim = kw_interpolant(edge->lengths, places, edge->count, 2, slack);
    return coedge.use->reversed ? kw_curve_reversed(trim) : g_steal_pointer(&trim);
}

// An edge that runs backwards has shrunk to nothing on the way.
static void check_length(KwSkin *skin, int join) {
    const KwMitredEdge *edge = &skin->mitres->edges[join];
    const double length = edge->lengths[edge->count - 1];
    double ahead = 0;
    for (int i = 1; i < edge->count; i++) {
        double before[3];
        double after[3];
        kw_subtract(edge->uses[0][i].foot.point, edge->uses[0][i - 1].foot.point, before);
        kw_subtract(skin->rails[join][i], skin->rails[join][i - 1], after);
        ahead += kw_normalise(before) ? kw_dot(before, after, 3) : 0;
    }
    if (ahead > 0 || length <= kw_skin_slack(skin) || length / (length - ahead) > skin->fault.part)
        return;
    const KwBrep *brep = skin->mitres->brep;
    skin->fault = (KwSkinFault){fmin(length / (length - ahead), 1 - OF_DISTANCE),
                                .member = (int)(brep->joins[join].coedges->member - brep->members)};
    memcpy(skin->fault.at, edge->uses[0][edge->count / 2].foot.point, sizeof skin->fault.at);
}

static void meet_at_edge(KwSkin *skin, int join) {
    const KwMitres *mitres = skin->mitres;
    const KwMitredEdge *edge = &mitres->edges[join];
    const KwCoedge *coedges = mitres->brep->joins[join].coedges;
    const int uses = edge->uses[1] ? 2 : 1;
    const KwSpline *surfaces[2] = {NULL};
    g_autofree KwFoot *feet = g_new0(KwFoot, 2 * (size_t)edge->count);
    skin->rails[join] = g_malloc0_n(edge->count, sizeof **skin->rails);
    for (int i = 0; i < edge->count; i++) {
        KwFoot *own = feet + 2 * (size_t)i;
        for (int k = 0; k < uses; k++) {
            double at[KW_MAX_DIRECTIONS] = {0};
            aim(skin, join, k, i, true, at);
            surfaces[k] = skin->faces[coedges[k].member - mitres->brep->members].surface;
            own[k] = foot_on(surfaces[k], at);
        }
        if (i > 0 && i < edge->count - 1 && skin->options.distance != 0)
            note_gap(skin,
                     (skin->directors ? kw_distance(own[0].point, own[uses - 1].point)
                                      : meet(surfaces, own, uses, kw_skin_slack(skin))) -
                         edge->gap,
                     edge->uses[0][i].foot.point);
        memcpy(skin->rails[join][i], own->point, sizeof own->point);
    }
    for (int k = 0; k < uses; k++)
        skin->trims[kw_mitres_corner(mitres, coedges[k], 0)] = trim_through(skin, join, k, feet);
    check_length(skin, join);
}

static void finish_face(KwSkin *skin, int number) {
    const KwMember *member = &skin->mitres->brep->members[number];
    KwSkinFace *face = &skin->faces[number];
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    bool moved = !kw_space_check_domain(member->result->space, face->surface->space, NULL);
    for (guint k = 0; k < member->joins->uses->len; k++) {
        const KwUse *use = kw_joins_use(member->joins, k);
        KwSpline **trim = &skin->trims[skin->mitres->firsts[number] + (int)k];
        if (!*trim)
            *trim = kw_spline_ref(use->trim);
        moved |= *trim != use->trim;
        if (k == 0 || use->loop != use[-1].loop)
            kw_loop_list_add(loops);
        g_ptr_array_add(loops->pdata[loops->len - 1], kw_spline_ref(*trim));
    }
    const KwTrims *given = skin->given[number].trims;
    face->trims = moved ? kw_trims_new(loops) : given ? kw_trims_ref(given) : NULL;
    face->form = offset_form(skin->given[number].form, along_normal(skin, number), face->surface);
}

static bool make_surfaces(KwSkin *skin, int *blamed, GCancellable *cancellable, GError **error) {
    const KwBrep *brep = skin->mitres->brep;
    g_autofree double(*margins)[2][2] = g_malloc0_n(brep->member_count, sizeof *margins);
    g_autofree double(*regions)[2][2] = g_malloc0_n(brep->member_count, sizeof *regions);
    for (int i = 0; i < brep->member_count; i++)
        for (int d = 0; skin->given[i].trims && d < 2; d++) {
            const KwTrims *trims = skin->given[i].trims;
            regions[i][d][0] = d ? trims->low.v : trims->low.u;
            regions[i][d][1] = d ? trims->high.v : trims->high.u;
        }
    Job job = {skin, margins, regions, cancellable};
    for (int i = 0; !skin->directors && i < brep->join_count; i++)
        for (int k = 0; k < brep->joins[i].count; k++)
            widen_margins(&job, i, k);
    kw_parallel_for(brep->member_count, KW_PIECE_WORK, offset_faces, &job);
    if (!check_faces(skin, blamed, error))
        return false;
    g_autofree KwSpline **vectors = g_new0(KwSpline *, brep->member_count);
    for (int i = 0; is_welded(skin) && i < brep->member_count; i++)
        vectors[i] = skin->faces[i].offset->lifted;
    if (is_welded(skin))
        kw_weld_joins(skin->mitres, vectors, false);
    kw_parallel_for(brep->member_count, KW_PIECE_WORK, move_faces, &job);
    return check_faces(skin, blamed, error);
}

KwSkin *kw_skin_new(const KwMitres *mitres, const KwFace *faces, const KwDirectors *directors,
                    const KwOffsetOptions *options, int *blamed, GCancellable *cancellable,
                    GError **error) {
    const KwBrep *brep = mitres->brep;
    const guint corners = mitres->corners->len;
    g_autoptr(KwSkin) skin = g_new(KwSkin, 1);
    *skin = (KwSkin){mitres,
                     faces,
                     directors,
                     *options,
                     g_new0(KwSkinFace, brep->member_count),
                     g_new0(KwFoot, corners + 1),
                     g_new0(KwSpline *, corners + 1),
                     g_malloc0_n(brep->join_count + 1, sizeof *skin->rails),
                     .fault = {.part = 1}};
    if (!make_surfaces(skin, blamed, cancellable, error))
        return NULL;
    for (int i = 0; i < (int)corners; i++) {
        const KwCorner *corner = corner_at(skin, i);
        skin->corners[i] =
            foot_on(skin->faces[corner->member].surface,
                    (double[]){slid(skin, &corner->mitre, 0), slid(skin, &corner->mitre, 1), 0});
    }
    for (guint i = 0; i < mitres->vertices->len; i++)
        meet_at_vertex(skin, mitres->vertices->pdata[i]);
    for (int i = 0; i < brep->join_count; i++)
        meet_at_edge(skin, i);
    for (int i = 0; i < brep->member_count; i++)
        finish_face(skin, i);
    return g_steal_pointer(&skin);
}

void kw_skin_free(KwSkin *skin) {
    for (int i = 0; i < skin->mitres->brep->member_count; i++) {
        KwSkinFace *face = &skin->faces[i];
        g_clear_pointer(&face->offset, kw_offset_free);
        g_clear_pointer(&face->surface, kw_spline_unref);
        g_clear_pointer(&face->trims, kw_trims_unref);
        g_clear_error(&face->error);
    }
    for (guint i = 0; i < skin->mitres->corners->len; i++)
        g_clear_pointer(&skin->trims[i], kw_spline_unref);
    for (int i = 0; i < skin->mitres->brep->join_count; i++)
        g_free(skin->rails[i]);
    g_free(skin->faces);
    g_free(skin->corners);
    g_free(skin->trims);
    g_free(skin->rails);
    g_free(skin);
}
