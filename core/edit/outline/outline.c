#include "core/edit/outline/outline.h"

#include "core/base/arrays.h"
#include "core/base/fail.h"
#include "core/base/length.h"
#include "core/base/vector.h"
#include "core/edit/outline/path-curve.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

#include <stdlib.h>

// The tolerance where none is given, as a part of the distance.
static const double DEFAULT_TOLERANCE = 1e-3;

// Cubics keep within this part of it in any case, or they would cross near sharp corners.
static const double LOOSEST = 0.02;

// Shares of the tolerance: for cubics; for the sag of chords, twice which welding and hidden
// overlaps may each add; and for taking an element as a line or an arc.
static const double CUBIC_SHARE = 0.5;
static const double SAG_SHARE = 0.125;
static const double SLACK_SHARE = 0.01;

// As parts of the size: what chords and cubics can resolve, and the least distance that leaves
// room for that.
static const double FINEST_SAG = 1e-9;
static const double FINEST_CUBIC = 1e-13;
static const double LEAST_DISTANCE = 1e-7;

// As parts of the distance: the tolerance below which chords get no finer, and the sag up to which
// they get coarser to stay this few.
static const double FINEST_TOLERANCE = 1e-5;
static const double COARSEST_SAG = 1e-2;
static const double MANY_CHORDS = 1e6;

// A smaller turn is no corner, as for kw_creases_find(), unless the tolerance has no room for it.
static const double SMOOTH = 0.1 * G_PI / 180;

typedef struct {
    double key; // the largest area first
    KwContour contour;
    int index;  // of its outline
    int depth;  // the outlines around it; it is a hole if that is odd
    int root;   // the place of the outermost of them
    int side;   // 1 to its left in the frame, -1 to its right
    bool grows; // the material that it bounds
    int last_path;
} Member;

typedef struct {
    KwCurveChain *outlines;
    const KwOutlineOptions *options;
    KwPlaneFrame frame;
    double distance, tolerance; // positive
    double size;                // of the contours
    double slack;               // for welding
    Member *members;
    int count, paths;
} Job;

static void clear_part(gpointer part) {
    kw_spline_unref(((KwOutlinePart *)part)->curve);
}

KwCurveChain kw_curve_chain_new(void) {
    const KwCurveChain outline = {.links = g_array_new(false, false, sizeof(KwChainLink)),
                                  .parts = g_array_new(false, false, sizeof(KwOutlinePart)),
                                  .merged = -1};
    g_array_set_clear_func(outline.parts, clear_part);
    return outline;
}

void kw_curve_chain_clear(KwCurveChain *outline) {
    g_array_unref(outline->links);
    g_array_unref(outline->parts);
}

static KwCurveChain *outline_of(const Job *job, int member) {
    return &job->outlines[job->members[member].index];
}

// Finds the holes, and the side that each outline moves to.
static void nest(const Job *job) {
    qsort(job->members, job->count, sizeof(Member), kw_ascending);
    for (int i = 0; i < job->count; i++) {
        Member *own = &job->members[i];
        KwCurveChain *outline = outline_of(job, i);
        own->root = i;
        for (int k = 0; k < i; k++)
            if (job->members[k].depth >= own->depth &&
                kw_contour_holds(&job->members[k].contour, &own->contour)) {
                own->depth = job->members[k].depth + 1;
                own->root = job->members[k].root;
            }
        const int facing = kw_dot(outline->normal, job->frame.normal, 3) > 0 ? 1 : -1;
        const int inwards = own->contour.area > 0 ? 1 : -1;
        if (own->depth == 0) {
            own->side = job->options->distance > 0 ? facing : -facing;
            own->grows = own->side != inwards || -own->key <= pow(own->contour.sag, 2);
        } else {
            outline->tolerance = outline_of(job, own->root)->tolerance = job->tolerance;
            own->grows = job->members[own->root].grows;
            own->side = own->grows == own->depth % 2 ? inwards : -inwards;
        }
        outline->distance = own->side * facing * job->distance;
    }
}

static bool is_smooth(const Job *job, int member) {
    const KwContour *contour = &job->members[member].contour;
    const double tolerance = job->options->tolerance;
    const double most = tolerance > 0 ? fmin(SMOOTH, 2 * tolerance / job->distance) : SMOOTH;
    bool smooth = outline_of(job, member)->links->len == 1 && !contour->stalls;
    for (guint i = 0; smooth && i + !contour->closed < contour->segments->len; i++)
        smooth = fabs(kw_contour_turn(contour, i, 1)) <= most;
    return smooth;
}

// Growing outlines are all cut together, and a shrinking one with its holes.
static bool go_together(const Member *a, const Member *b) {
    return a->root == b->root || (a->grows && b->grows);
}

// The convolution of a closed contour does not wind around a point that has all of it within reach.
static bool is_within_reach(const Job *job, const KwContour *contour, KwXy point, double sag) {
    const KwXy extent = contour->box.high - contour->box.low;
    if (fmax(creal(extent), cimag(extent)) > 3 * job->distance)
        return false;
    for (guint i = 0; i < contour->polygon->len; i++)
        if (cabs(g_array_index(contour->polygon, KwXy, i) - point) < job->distance - 3 * sag)
            return true;
    return false;
}

// Whether a loop through `point` is on the side that the closed outlines with `leader` move to.
static bool is_wanted(const Job *job, const Member *leader, KwXy point, double sag) {
    int depth = -1;
    for (const Member *own = job->members; own < job->members + job->count; own++) {
        if (!go_together(leader, own))
            continue;
        if (is_within_reach(job, &own->contour, point, sag))
            return false;
        if (own->depth > depth && kw_contour_encloses(&own->contour, point))
            depth = own->depth;
    }
    return leader->grows != (depth % 2 == 0);
}

static bool same_curve(const KwLeg *a, const KwLeg *b) {
    return a->run.outline == b->run.outline && a->run.segment->link == b->run.segment->link;
}

static bool both_wanted(const KwLeg *a, const KwLeg *b) {
    return a->run.wanted && b->run.wanted;
}

// Makes a cycle begin with a leg that does not continue the one before it, if there is such a leg.
static void rotate(GArray *path, bool (*continues)(const KwLeg *, const KwLeg *)) {
    const KwLeg *legs = (KwLeg *)path->data;
    guint first = 0;
    while (first < path->len && continues(&legs[(first ? first : path->len) - 1], &legs[first]))
        first++;
    g_autofree KwLeg *head = g_memdup2(legs, first * sizeof *legs);
    g_array_append_vals(g_array_remove_range(path, 0, first), head, first);
}

static void add_part(const Job *job, const KwLeg *legs, int count) {
    const KwCurveChain *outline = outline_of(job, legs->run.outline);
    const KwChainLink *link = &g_array_index(outline->links, KwChainLink, legs->run.segment->link);
    const double tolerance = fmax(CUBIC_SHARE * fmin(job->tolerance, LOOSEST * job->distance),
                                  FINEST_CUBIC * (job->size + job->distance));
    KwOutlinePart part = {.number = link->number};
    g_autoptr(KwSpline) curve =
        kw_path_curve(legs, count, &job->frame, link->curve->dimension, tolerance, &part.error);
    part.curve =
        link->reversed == (legs->run.shift < 0) ? kw_spline_ref(curve) : kw_curve_reversed(curve);
    g_array_append_val(outline->parts, part);
}

static void add_path(Job *job, KwLeg *legs, int count, bool closed) {
    kw_path_weld(legs, count, closed, job->slack);
    job->paths++;
    int earliest = G_MAXINT;
    for (int i = 0; i < count; i++)
        earliest = MIN(earliest, job->members[legs[i].run.outline].index);
    for (int from = 0, to = 0; from < count; from = to) {
        while (to < count && same_curve(&legs[from], &legs[to]))
            to++;
        Member *member = &job->members[legs[from].run.outline];
        KwCurveChain *outline = &job->outlines[member->index];
        outline->paths += member->last_path != job->paths;
        member->last_path = job->paths;
        if (member->index != earliest)
            outline->merged = earliest;
        add_part(job, legs + from, to - from);
    }
}

// Of the loop around an open outline, the stretches on its wanted side.
static void add_open_paths(Job *job, GArray *path) {
    rotate(path, both_wanted);
    KwLeg *legs = (KwLeg *)path->data;
    const int count = (int)path->len;
    for (int from = 0, to = 0; from < count; from = ++to) {
        while (to < count && legs[to].run.wanted)
            to++;
        if (to > from)
            add_path(job, legs + from, to - from, to - from == count);
    }
}

// Whether a loop is the offset of one smooth outline with nothing to cut, which then is plain.
static bool count_as_plain(const Job *job, const KwConvolution *convolution, const GArray *loop,
                           const bool *looped) {
    int member = -1;
    for (guint i = 0; i < loop->len; i++) {
        const int chord = g_array_index(loop, KwEnvelopeEdge, i).chord;
        const KwOffsetRun *run =
            kw_chord_run(convolution, kw_convolution_chord(convolution, chord));
        if (run && (!run->wanted || (member >= 0 && member != run->outline)))
            return false;
        member = run ? run->outline : member;
    }
    if (member < 0 || looped[member] || !is_smooth(job, member))
        return false;
    outline_of(job, member)->plain = true;
    outline_of(job, member)->paths++;
    return true;
}

// It follows the tolerance, as far as the digits and the number of chords allow.
static double choose_sag(const Job *job, const Member *leader) {
    double chords = 0; // at a sag of 1
    for (const Member *own = job->members; own < job->members + job->count; own++)
        if (go_together(leader, own))
            chords += 2 * (own->contour.polygon->len - own->contour.segments->len) *
                          sqrt(own->contour.sag) +
                      4 * sqrt(job->distance);
    const double wanted =
        SAG_SHARE * CLAMP(job->tolerance / job->distance, FINEST_TOLERANCE, DEFAULT_TOLERANCE);
    const double affordable = fmin(pow(chords / MANY_CHORDS, 2) / job->distance, COARSEST_SAG);
    return fmax(job->distance * fmax(wanted, affordable), FINEST_SAG * (job->size + job->distance));
}

static bool offset_together(Job *job, const Member *leader, GError **error) {
    const double sag = choose_sag(job, leader);
    job->slack = fmin(sag, fmax(SAG_SHARE * job->tolerance, FINEST_CUBIC * job->size));
    g_auto(KwConvolution) convolution = {.distance = job->distance,
                                         .sag = sag,
                                         .size = job->size + job->distance,
                                         .corners = job->options->corners};
    kw_convolution_init(&convolution);
    for (int i = 0; i < job->count; i++)
        if (go_together(leader, &job->members[i]))
            outline_of(job, i)->blunted =
                kw_convolution_add(&convolution, &job->members[i].contour, i, job->members[i].side);
    g_auto(KwChordTree) tree = kw_chord_tree_of(&convolution);
    g_autofree bool *looped = g_new0(bool, job->count);
    g_autoptr(GPtrArray) loops = kw_envelope_of(&tree, looped, job->options->cancellable, error);
    if (!loops)
        return false;

    const bool closed = leader->contour.closed;
    if (!closed && !looped[0] && is_smooth(job, 0)) {
        outline_of(job, 0)->plain = true;
        outline_of(job, 0)->paths = 1;
        return true;
    }
    for (guint k = 0; k < loops->len; k++) {
        const GArray *loop = loops->pdata[k];
        if (closed && !is_wanted(job, leader, ((KwEnvelopeEdge *)loop->data)->ends[0], sag))
            continue;
        if (count_as_plain(job, &convolution, loop, looped))
            continue;
        g_autoptr(GArray) path = kw_path_of(&tree, loop, job->slack);
        if (path->len > 0 && closed) {
            rotate(path, same_curve);
            add_path(job, (KwLeg *)path->data, (int)path->len, true);
        } else if (path->len > 0) {
            add_open_paths(job, path);
        }
    }
    return true;
}

// Where the distance is out of all proportion to the outlines, only plain ones can do without it.
static bool keep_plain(const Job *job, GError **error) {
    for (int i = 0; i < job->count; i++) {
        outline_of(job, i)->plain = true;
        outline_of(job, i)->paths = 1;
        if (!is_smooth(job, i))
            return kw_fail(
                error, KW_ERROR_REFUSED,
                job->distance < job->size ? "the distance %s is too small for outlines of size %s"
                                          : "the distance %s is too large for outlines of size %s",
                kw_length_given(job->options->distance, job->options->units).text,
                kw_length_text(kw_number_rounded(job->size, 3), job->options->units).text);
    }
    return true;
}

static bool offset_all(Job *job, GError **error) {
    KwXyBox box = {0};
    for (int i = 0; i < job->count; i++) {
        const KwContour *contour = &job->members[i].contour;
        if (contour->segments->len == 0)
            return kw_fail(error, KW_ERROR_REFUSED, "this curve has no length, and so no normals");
        const KwXy end =
            kw_xy_segment_at(kw_contour_segment(contour, contour->segments->len - 1), 0, 1).point;
        box = kw_xy_box_union(kw_xy_box_union(box, contour->box), (KwXyBox){end, end});
    }
    job->size = cabs(box.high - box.low);
    nest(job);
    if (fmin(job->distance, job->size) < LEAST_DISTANCE * fmax(job->distance, job->size))
        return keep_plain(job, error);
    bool grown = false;
    for (const Member *own = job->members; own < job->members + job->count; own++) {
        if (own->depth == 0 && !(own->grows && grown) && !offset_together(job, own, error))
            return false;
        grown |= own->grows;
    }
    return true;
}

bool kw_outlines_offset(KwCurveChain *outlines, const GArray *group,
                        const KwOutlineOptions *options, GError **error) {
    const KwCurveChain *first = &outlines[g_array_index(group, int, 0)];
    double origin[3];
    kw_curve_end(g_array_index(first->links, KwChainLink, 0).curve, 0, origin);
    g_autofree Member *members = g_new0(Member, group->len);
    const double distance = fabs(options->distance);
    Job job = {.outlines = outlines,
               .options = options,
               .frame = kw_plane_frame(origin, first->normal),
               .distance = distance,
               .tolerance =
                   options->tolerance > 0 ? options->tolerance : DEFAULT_TOLERANCE * distance,
               .members = members,
               .count = (int)group->len};
    for (int i = 0; i < job.count; i++) {
        members[i].index = g_array_index(group, int, i);
        const KwCurveChain *outline = outline_of(&job, i);
        members[i].contour = kw_contour_of(outline->links, outline->closed, &job.frame,
                                           SLACK_SHARE * fmin(job.tolerance, distance), distance);
        members[i].key = -fabs(members[i].contour.area);
    }
    const bool done = offset_all(&job, error);
    for (int i = 0; i < job.count; i++)
        kw_contour_clear(&members[i].contour);
    return done;
}
