#include "core/edit/steps/umesh-lines.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/basis/knots-internal.h"
#include "core/umesh/edit.h"
#include "core/umesh/overlay.h"

// Parts of a patch: a line within the first is the one that is meant, and no new one may be nearer
// to another than the second.
static const double MEANT = 1e-6, NEAREST = 1e-7;

// A whole loop is given up after so many edges for each face of the mesh.
enum {
    MOST_WINDINGS = 8
};

// Where a step meets the mesh: a face, and the line across it in the coordinates of that.
typedef struct {
    int face, axis;
    double value, along; // the line, and a place on it
    double sign;         // of its other coordinate, against that of the patch
    double reach[2];     // of the stretch from that place, down and up; infinite for a loop
    double size;         // of the patch, across the line
} Start;

static bool find_start(const KwStep *step, const KwUMesh *mesh, Start *start, GError **error) {
    const int d = step->direction;
    const KwArea *patch = &kw_uface(mesh->atlas, step->patch)->box;
    const double from = step->local ? MIN(step->stretch[0], step->stretch[1]) : -INFINITY;
    const double to = step->local ? MAX(step->stretch[0], step->stretch[1]) : INFINITY;
    const double low = MAX(from, patch->from[!d]);
    const double high = MIN(to, patch->to[!d]);
    double at[2];
    at[d] = step->knot;
    // Not the very middle, where a line across is likely to be.
    at[!d] = low + 0.4829 * (high - low);
    KwMotion motion;
    const int face = high > low ? kw_umesh_locate(mesh, step->patch, at, &motion) : -1;
    if (face < 0)
        return kw_fail(
            error, KW_ERROR_REFUSED,
            "that line is not on patch %d, where u runs from %s to %s and v from %s to %s",
            step->patch, kw_number(patch->from[0]).text, kw_number(patch->to[0]).text,
            kw_number(patch->from[1]).text, kw_number(patch->to[1]).text);
    const KwMotion back = kw_motion_inverse(motion);
    const int axis = kw_heading_axis(d + back.turn);
    double own[2];
    kw_motion_apply(back, at, own);
    *start = (Start){face,
                     axis,
                     own[axis],
                     own[!axis],
                     kw_heading_sign(!d + back.turn),
                     {at[!d] - from, to - at[!d]},
                     patch->to[d] - patch->from[d]};
    return true;
}

// The distance of the line from the nearer side of its face.
static double clearance_of(const KwUMesh *mesh, const Start *start) {
    const KwArea *box = &kw_uface(mesh, start->face)->box;
    return MIN(start->value - box->from[start->axis], box->to[start->axis] - start->value);
}

// A run of links in the direction of the stretch, and what is left of that beyond its ends.
typedef struct {
    int link;
    double left[2];
} Seed;

static Seed seed_on(const KwUMesh *mesh, const Start *start, int link, double from, double to) {
    const bool up = start->sign * (to - from) > 0;
    const double behind = fabs(start->along - (up ? from : to));
    return (Seed){
        up ? link : link ^ 1,
        {start->reach[0] - behind, start->reach[1] - (kw_uedge_of(mesh, link)->length - behind)}};
}

// The edge of the face that the line runs along.
static Seed find_seed(const KwUMesh *mesh, const Start *start) {
    Seed seed = {-1, {0, 0}};
    double least = INFINITY;
    for (int l = kw_uface(mesh, start->face)->link; l >= 0; l = kw_ulink_after(mesh, l)) {
        const KwULink *link = kw_ulink(mesh, l);
        const double from = link->at[!start->axis];
        const double to = kw_ulink_end(mesh, l)[!start->axis];
        const double off = fabs(link->at[start->axis] - start->value) +
                           MAX(0, MAX(MIN(from, to) - start->along, start->along - MAX(from, to)));
        if (kw_heading_axis(link->heading) != start->axis && off < least) {
            seed = seed_on(mesh, start, l, from, to);
            least = off;
        }
    }
    return seed;
}

static Seed cut_seed(KwUMesh *mesh, const Start *start) {
    const KwArea box = kw_uface(mesh, start->face)->box;
    const int link = kw_umesh_split(mesh, start->face, start->axis, start->value);
    return start->axis ? seed_on(mesh, start, link, box.to[0], box.from[0])
                       : seed_on(mesh, start, link, box.from[1], box.to[1]);
}

// Marks the edges of the stretch as doomed, which their halves inherit. With `drawing` it adds
// those that are missing, and else it ends with the line.
static bool mark_stretch(KwUMesh *mesh, Seed seed, bool drawing, GError **error) {
    const guint most = MOST_WINDINGS * mesh->faces->len;
    kw_uedge_of(mesh, seed.link)->doomed = true;
    // Drawing one way may cut the first edge, which then has another number at its end.
    const KwULink end = *kw_ulink(mesh, seed.link);
    for (int side = 1; side >= 0; side--) {
        int spokes[KW_MOST_SPOKES + 1];
        kw_umesh_spokes(mesh, end.vertex, spokes);
        int link = side ? seed.link : spokes[end.spoke] ^ 1;
        for (guint count = 0; seed.left[side] > mesh->slack; count++) {
            link = drawing ? kw_umesh_lengthen(mesh, link) : kw_ulink_ahead(mesh, link);
            if (link < 0 || kw_uedge_of(mesh, link)->doomed)
                break;
            if (drawing && count > most)
                return kw_fail(error, KW_ERROR_REFUSED,
                               "the line winds round the surface without closing; give it a "
                               "stretch, with “from A to B”");
            kw_uedge_of(mesh, link)->doomed = true;
            seed.left[side] -= kw_uedge_of(mesh, link)->length;
        }
    }
    return true;
}

// Gives the marked edges `change` more repeats, or at least `least`. Returns how many have changed.
static int change_marked(KwUMesh *mesh, int change, int least) {
    int count = 0;
    for (int l = 0; l < (int)mesh->links->len; l += 2) {
        KwUEdge *edge = kw_uedge_of(mesh, l);
        if (edge->doomed)
            count += kw_umesh_set_multiplicity(
                mesh, l, CLAMP(edge->multiplicity + change, least, KW_UMESH_DEGREE));
        edge->doomed = false;
    }
    return count;
}

// Marks the line of `start`, and draws it where it is missing.
static bool draw(KwUMesh *mesh, const Start *start, GError **error) {
    const double clearance = clearance_of(mesh, start);
    if (clearance > mesh->slack && clearance < MAX(NEAREST * start->size, 100 * mesh->slack))
        return kw_fail(error, KW_ERROR_REFUSED, "that is too near to a line that is there");
    return mark_stretch(mesh,
                        clearance > mesh->slack ? cut_seed(mesh, start) : find_seed(mesh, start),
                        true, error);
}

// A line that is there on all of the stretch is repeated.
static bool insert(const KwStep *step, KwUMesh *mesh, GError **error) {
    const guint faces = mesh->faces->len;
    Start start;
    if (!find_start(step, mesh, &start, error) || !draw(mesh, &start, error))
        return false;
    const bool drawn = mesh->faces->len > faces;
    return change_marked(mesh, !drawn, 1) > 0 || drawn ||
           kw_fail(error, KW_ERROR_REFUSED, "that line is a crease or the boundary already");
}

// `multiplicity` is set to that of the line where the step meets it.
static bool mark_line(const KwStep *step, KwUMesh *mesh, int *multiplicity, GError **error) {
    Start start;
    if (!find_start(step, mesh, &start, error))
        return false;
    if (clearance_of(mesh, &start) > MEANT * start.size)
        return kw_fail(error, KW_ERROR_REFUSED, "patch %d has no line at %s = %s there",
                       step->patch, kw_direction_name(step->direction), kw_number(step->knot).text);
    const Seed seed = find_seed(mesh, &start);
    if (kw_ulink_is_boundary(mesh, seed.link))
        return kw_fail(error, KW_ERROR_REFUSED, "that line is the boundary");
    *multiplicity = kw_uedge_of(mesh, seed.link)->multiplicity;
    return mark_stretch(mesh, seed, false, error);
}

static bool remove_marked(KwUMesh *mesh, GError **error) {
    const bool any = kw_umesh_remove_doomed(mesh) > 0;
    change_marked(mesh, 0, 1);
    return any || kw_fail(error, KW_ERROR_REFUSED,
                          "an edge cannot go if it ends in a star point, or is one of the last "
                          "three around a tube");
}

// As far as the marked edges go from the start, down and up. Unmarks them.
static void measure_marked(KwUMesh *mesh, Start *start) {
    const Start unbounded = {start->face,  start->axis, start->value,
                             start->along, start->sign, .size = 0};
    const Seed seed = find_seed(mesh, &unbounded);
    kw_uedge_of(mesh, seed.link)->doomed = false;
    for (int side = 0; side < 2; side++) {
        start->reach[side] = -seed.left[side];
        for (int l = kw_ulink_ahead(mesh, seed.link ^ !side);
             l >= 0 && kw_uedge_of(mesh, l)->doomed; l = kw_ulink_ahead(mesh, l)) {
            start->reach[side] += kw_uedge_of(mesh, l)->length;
            kw_uedge_of(mesh, l)->doomed = false;
        }
    }
}

// Draws the marked line at its destination, which is on one of the faces beside it.
static bool draw_beside(const KwStep *step, KwUMesh *mesh, int multiplicity, GError **error) {
    Start start;
    if (!find_start(step, mesh, &start, error))
        return false;
    measure_marked(mesh, &start);
    // The seed has what lies towards less u on its left, and so what lies towards more v.
    const double way = step->destination - step->knot;
    const bool left = (way < 0) != step->direction;
    const Seed seed = find_seed(
        mesh, &(Start){start.face, start.axis, start.value, start.along, start.sign, .size = 0});
    const KwULink *link = kw_ulink(mesh, seed.link ^ !left);
    const int axis = !kw_heading_axis(link->heading);
    const KwArea *box = &kw_uface(mesh, link->face)->box;
    if (fabs(way) > box->to[axis] - box->from[axis] + mesh->slack)
        return kw_fail(error, KW_ERROR_REFUSED, "a line can move at most up to the one beside it");
    const double forward = kw_heading_sign(link->heading);
    start = (Start){link->face,
                    axis,
                    link->at[axis] + kw_heading_sign(link->heading + 1) * fabs(way),
                    link->at[!axis] - forward * seed.left[!left],
                    left ? forward : -forward,
                    {start.reach[0], start.reach[1]},
                    start.size};
    const bool joins = clearance_of(mesh, &start) <= mesh->slack;
    if (joins && kw_ulink_is_boundary(mesh, find_seed(mesh, &start).link))
        return kw_fail(error, KW_ERROR_REFUSED, "a line cannot move onto the boundary");
    const bool drawn = draw(mesh, &start, error);
    change_marked(mesh, joins ? multiplicity : 0, multiplicity);
    return drawn;
}

// The new line is drawn first, so that the old one's faces do not have to be joined and cut again.
static bool move(const KwStep *step, KwUMesh *mesh, GError **error) {
    int multiplicity = 1;
    if (!mark_line(step, mesh, &multiplicity, error))
        return false;
    for (int l = 0; l < (int)mesh->links->len; l++)
        if (kw_uedge_of(mesh, l)->doomed && kw_uvertex_of(mesh, l)->capped)
            return kw_fail(error, KW_ERROR_REFUSED,
                           "an edge that ends in a star point cannot move");
    return fabs(step->destination - step->knot) <= mesh->slack ||
           (draw_beside(step, mesh, multiplicity, error) &&
            mark_line(step, mesh, &multiplicity, error) && remove_marked(mesh, error));
}

bool kw_step_edit_line(const KwStep *step, KwUMesh *mesh, GError **error) {
    if (step->kind == KW_STEP_INSERT)
        return insert(step, mesh, error);
    if (step->kind == KW_STEP_MOVE)
        return move(step, mesh, error);
    if (!mark_line(step, mesh, &(int){0}, error))
        return false;
    if (step->kind == KW_STEP_REMOVE)
        return remove_marked(mesh, error);
    const bool rougher = step->kind == KW_STEP_ROUGHEN;
    return change_marked(mesh, rougher ? 1 : -1, 1) > 0 ||
           kw_fail(error, KW_ERROR_REFUSED,
                   rougher ? N_("that line is a crease already")
                           : N_("that line is smooth already"));
}
