#include "render/scene/atlas.h"

#include <string.h>

// A line that has not closed after so many faces is not followed further.
enum {
    LONGEST_STRIP = 4000
};

// How far beside a line its strips run.
static double nudge_of(const KwUMesh *mesh) {
    return 8 * mesh->slack;
}

KwUnfolded kw_atlas_lay(const KwUMesh *mesh, int face, KwMotion motion) {
    return (KwUnfolded){face, motion, kw_motion_area(motion, &kw_uface(mesh, face)->box), -1};
}

KwArea kw_atlas_link_area(const KwUMesh *mesh, const KwUnfolded *laid, int link) {
    const double *from = kw_ulink(mesh, link)->at;
    const double *to = kw_ulink_end(mesh, link);
    return kw_motion_area(laid->motion, &(KwArea){{from[0], from[1]}, {to[0], to[1]}});
}

int kw_atlas_link(const KwUMesh *mesh, const KwUnfolded *laid, int heading, double along) {
    const int d = 1 - kw_heading_axis(heading);
    int best = -1;
    double nearest = INFINITY;
    for (int link = kw_uface(mesh, laid->face)->link; link >= 0 && nearest >= 0;
         link = kw_ulink_after(mesh, link)) {
        if (kw_ulink(mesh, link)->heading != ((heading + 1 - laid->motion.turn) & 3))
            continue;
        const KwArea area = kw_atlas_link_area(mesh, laid, link);
        const double distance = MAX(area.from[d] - along, along - area.to[d]);
        best = distance < nearest ? link : best;
        nearest = MIN(nearest, distance);
    }
    return best;
}

KwUnfolded kw_atlas_across(const KwUMesh *mesh, const KwUnfolded *laid, int link) {
    return kw_atlas_lay(mesh, kw_ulink(mesh, link ^ 1)->face,
                        kw_motion_after(laid->motion, kw_ulink_crossing(mesh, link)));
}

// Goes on to the next face. Returns false at the boundary, and just beside a capped vertex.
static bool advance(const KwUMesh *mesh, KwUnfolded *laid, int heading, double beside) {
    const int link = kw_atlas_link(mesh, laid, heading, beside);
    for (int end = 0; end < 2; end++) {
        const int from = end ? kw_ulink(mesh, link)->next : link;
        double at[2];
        kw_motion_apply(laid->motion, kw_ulink(mesh, from)->at, at);
        if (kw_uvertex_of(mesh, from)->capped &&
            fabs(at[1 - kw_heading_axis(heading)] - beside) < 2 * nudge_of(mesh))
            return false;
    }
    if (kw_ulink_is_boundary(mesh, link))
        return false;
    *laid = kw_atlas_across(mesh, laid, link);
    return true;
}

static bool is_short_of(const KwUMesh *mesh, const KwUnfolded *laid, int heading, double goal) {
    return kw_heading_sign(heading) * (goal - kw_area_side(&laid->box, heading)) > mesh->slack;
}

KwUnfolded kw_atlas_face(const KwUMesh *mesh, int patch, const double at[2]) {
    const KwArea *box = kw_patch_box(mesh, patch);
    double now[2];
    for (int d = 0; d < 2; d++)
        now[d] = CLAMP(at[d], box->from[d], box->to[d]);
    KwMotion motion;
    const int face = kw_umesh_locate(mesh, patch, now, &motion);
    if (face < 0)
        return (KwUnfolded){.face = -1};
    KwUnfolded laid = kw_atlas_lay(mesh, face, motion);
    for (int d = 0; d < 2; d++) {
        const int heading = at[d] < now[d] ? d + 2 : d;
        while (is_short_of(mesh, &laid, heading, at[d]))
            if (!advance(mesh, &laid, heading, now[1 - d]))
                return (KwUnfolded){.face = -1};
        now[d] = at[d];
    }
    return laid;
}

GArray *kw_atlas_strip(const KwUMesh *mesh, int patch, const KwSegment *line, int side) {
    const int d = line->d;
    const KwArea *box = kw_patch_box(mesh, patch);
    double at[2];
    at[d] = line->value + side * nudge_of(mesh);
    at[1 - d] = (fmax(line->from, box->from[1 - d]) + fmin(line->to, box->to[1 - d])) / 2;
    const KwUnfolded start = kw_atlas_face(mesh, patch, at);
    GArray *strip = g_array_new(false, false, sizeof(KwUnfolded));
    g_array_append_vals(strip, &start, start.face >= 0);
    for (int heading = 1 - d; start.face >= 0 && heading < 4; heading += 2) {
        KwUnfolded laid = start;
        while (is_short_of(mesh, &laid, heading, heading & 2 ? line->from : line->to) &&
               strip->len < LONGEST_STRIP && advance(mesh, &laid, heading, at[d])) {
            if (laid.face == start.face && laid.motion.turn == start.motion.turn &&
                fabs(laid.box.from[d] - start.box.from[d]) <= mesh->slack &&
                isinf(line->to - line->from))
                return strip;
            g_array_append_val(strip, laid);
        }
    }
    return strip;
}

KwUnfolded kw_atlas_reach(const KwUMesh *mesh, const KwUnfolded *from, int face) {
    g_auto(KwUnfolding) unfolding = kw_unfolding_of(mesh);
    const double size = from->box.to[0] - from->box.from[0] + from->box.to[1] - from->box.from[1];
    for (int far = 0; far < 2; far++) {
        const KwArea window = kw_area_grown(from->box, far ? INFINITY : size);
        kw_unfold(&unfolding, from->face, from->motion, &window, KW_UNFOLD_ONCE);
        if (unfolding.latest[face] > 0)
            return *kw_unfolded_at(&unfolding, unfolding.latest[face] - 1);
    }
    return (KwUnfolded){.face = -1};
}

void kw_place_parameters(const KwSpace *space, int patch, const double *at,
                         double parameters[KW_MAX_DIRECTIONS]) {
    memcpy(parameters, at, kw_space_directions(space) * sizeof *at);
    const KwUMesh *mesh = kw_space_umesh(space);
    const KwUnfolded laid = mesh ? kw_atlas_face(mesh, patch, at) : (KwUnfolded){.face = -1};
    if (laid.face < 0)
        return;
    double place[2];
    kw_motion_apply(kw_motion_inverse(laid.motion), at, place);
    kw_space_parameters_on(space, laid.face, place, parameters);
}
