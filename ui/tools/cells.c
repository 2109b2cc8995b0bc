#include "ui/tools/cells.h"

#include "core/spline/tspline.h"
#include "core/tmesh/move.h"

static KwArea cell_at(const KwSpace *space, const double *at) {
    g_autoptr(KwTMesh) mesh = kw_space_tmesh(space, NULL);
    return kw_tmesh_cell_at(mesh, at);
}

KwArea kw_cell_of(const KwSpace *space, const KwHit *hit) {
    return kw_space_umesh(space) ? hit->cell.box : cell_at(space, hit->at);
}

// The patch of the point that a line has beside a hit, and the motion into its plane.
static int patch_beside(const KwUMesh *mesh, const KwHit *hit, int d, double knot,
                        KwMotion *motion) {
    double at[] = {hit->at[0], hit->at[1]};
    at[d] = knot;
    *motion = (KwMotion){0};
    const KwArea own = kw_area_grown(*kw_patch_box(mesh, hit->patch), mesh->slack);
    if (kw_area_holds(&own, at))
        return hit->patch;
    const KwMotion back = kw_motion_inverse(hit->cell.motion);
    kw_motion_apply(back, at, at);
    const int patch = kw_umesh_patch_at(mesh, hit->cell.face, at, motion);
    *motion = kw_motion_after(*motion, back);
    return patch;
}

static KwSegment moved(KwMotion motion, const KwSegment *line) {
    KwArea area = {{line->from, line->from}, {line->to, line->to}};
    area.from[line->d] = area.to[line->d] = line->value;
    area = kw_motion_area(motion, &area);
    const int d = (line->d + motion.turn) & 1;
    return (KwSegment){d, area.from[d], area.from[1 - d], area.to[1 - d], 1};
}

// What all the faces on one side of a line have in common across it, and together along it.
static KwArea strip_area(const KwUMesh *mesh, const KwHit *hit, const KwSegment *line, int side) {
    KwMotion motion;
    const int patch = patch_beside(mesh, hit, line->d, line->value, &motion);
    const KwSegment there = moved(motion, line);
    const int sign = (int)kw_heading_sign(line->d + motion.turn);
    g_autoptr(GArray) strip = kw_atlas_strip(mesh, patch, &there, side * sign);
    KwArea hull = KW_NO_AREA;
    KwArea common = {{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
    for (guint i = 0; i < strip->len; i++) {
        const KwArea box =
            kw_motion_area(kw_motion_inverse(motion), &g_array_index(strip, KwUnfolded, i).box);
        hull = kw_areas_hull(hull, box);
        common = kw_areas_common(&common, &box);
    }
    hull.from[line->d] = common.from[line->d];
    hull.to[line->d] = common.to[line->d];
    return hull;
}

void kw_cells_extend(const KwSpace *space, const KwHit *start, int d, double knot, double along,
                     double stretch[2]) {
    double at[] = {along, along};
    at[d] = knot;
    const KwUMesh *mesh = kw_space_umesh(space);
    const KwSegment line = {d, knot, fmin(stretch[0], along), fmax(stretch[1], along), 1};
    const KwArea reach =
        mesh ? strip_area(mesh, start, &line, start->at[d] < knot ? -1 : 1) : cell_at(space, at);
    stretch[0] = along < stretch[0] ? fmin(reach.from[1 - d], stretch[0]) : stretch[0];
    stretch[1] = along > stretch[1] ? fmax(reach.to[1 - d], stretch[1]) : stretch[1];
}

double kw_cells_nearest_knot(const KwSpace *space, const KwHit *hit, int d) {
    const KwUMesh *mesh = kw_space_umesh(space);
    if (!mesh) {
        const KwKnots *knots = kw_space_knots(space, d);
        const double t = kw_knots_confine(knots, hit->at[d]);
        const double below = kw_knots_border(knots, kw_knots_find(knots, t));
        const double above = kw_knots_border(knots, kw_knots_find(knots, t) + 1);
        return t - below < above - t ? below : above;
    }
    const KwUBasis *basis = kw_space_ubasis(space);
    double nearest = INFINITY;
    for (int e = basis->firsts[hit->cell.face]; e < basis->firsts[hit->cell.face + 1]; e++) {
        const double knot = kw_motion_area(hit->cell.motion, &kw_uelement(basis, e)->box).from[d];
        nearest = fabs(knot - hit->at[d]) < fabs(nearest - hit->at[d]) ? knot : nearest;
    }
    return nearest;
}

static int link_of(const KwUMesh *mesh, const KwHit *hit, int heading) {
    return kw_atlas_link(mesh, &hit->cell, heading, hit->at[1 - kw_heading_axis(heading)]);
}

bool kw_cell_ends(const KwSpace *space, const KwHit *hit, int heading) {
    const KwUMesh *mesh = kw_space_umesh(space);
    if (mesh)
        return kw_ulink_is_boundary(mesh, link_of(mesh, hit, heading));
    const KwKnots *knots = kw_space_knots(space, kw_heading_axis(heading));
    const KwArea cell = kw_cell_of(space, hit);
    return kw_area_side(&cell, heading) <= kw_knots_start(knots) ||
           kw_area_side(&cell, heading) >= kw_knots_end(knots);
}

static void aim_in_plane(const KwTMesh *mesh, double along, bool moving, KwAim *aim) {
    const int d = aim->direction;
    const KwSegment whole = kw_tmesh_edge_at(mesh, d, aim->value, along, true);
    const double ends[] = {kw_tmesh_value(mesh, 1 - d, 0),
                           kw_tmesh_value(mesh, 1 - d, kw_tmesh_last(mesh, 1 - d))};
    const bool partial = whole.from > ends[0] || whole.to < ends[1];
    const KwSegment edge = kw_tmesh_edge_at(mesh, d, aim->value, along, partial && moving);
    aim->multiplicity = edge.count;
    aim->degree = mesh->degree[d];
    aim->stretch[0] = aim->local ? edge.from : ends[0];
    aim->stretch[1] = aim->local ? edge.to : ends[1];
    kw_tmesh_find_room(
        mesh,
        &(KwStretch){d, aim->value,
                     kw_tmesh_range(mesh, 1 - d, aim->stretch[0], aim->stretch[1], 0)},
        aim->limits);
}

// The length of the edges that go straight on from a link, and the vertex at which they end: NULL
// where they close.
static const KwUVertex *run_on(const KwUMesh *mesh, int link, double *length) {
    int last = link;
    *length = 0;
    for (int next = kw_ulink_ahead(mesh, link); next >= 0; next = kw_ulink_ahead(mesh, last)) {
        if (next == link)
            return NULL;
        *length += kw_uedge_of(mesh, next)->length;
        last = next;
    }
    return kw_uvertex_of(mesh, last ^ 1);
}

static void aim_on_atlas(const KwUMesh *mesh, const KwHit *hit, int heading, bool moving,
                         KwAim *aim) {
    const int d = aim->direction;
    const int link = link_of(mesh, hit, heading);
    const int upwards = link ^ (kw_heading_sign(heading + 1) < 0);
    double runs[2] = {0};
    const KwUVertex *ends[] = {NULL, run_on(mesh, upwards, &runs[1])};
    if (ends[1])
        ends[0] = run_on(mesh, upwards ^ 1, &runs[0]);
    bool whole = !aim->local;
    for (int i = 0; moving && i < 2; i++)
        whole |= ends[i] && !ends[i]->boundary && !ends[i]->capped;
    const KwArea edge = kw_atlas_link_area(mesh, &hit->cell, link);
    aim->multiplicity = kw_uedge_of(mesh, link)->multiplicity;
    aim->degree = KW_UMESH_DEGREE;
    aim->stretch[0] = edge.from[1 - d] - whole * runs[0];
    aim->stretch[1] = edge.to[1 - d] + whole * runs[1];
    const KwSegment line = {d, aim->value, aim->stretch[0], aim->stretch[1], 1};
    aim->limits[0] = strip_area(mesh, hit, &line, -1).from[d];
    aim->limits[1] = strip_area(mesh, hit, &line, 1).to[d];
}

KwAim kw_cell_aim(const KwSpace *space, const KwHit *hit, int heading, bool local, bool moving) {
    const KwArea cell = kw_cell_of(space, hit);
    KwAim aim = {.direction = kw_heading_axis(heading),
                 .value = kw_area_side(&cell, heading),
                 .local = local};
    g_autoptr(KwTMesh) mesh = kw_space_umesh(space) ? NULL : kw_space_tmesh(space, NULL);
    if (mesh)
        aim_in_plane(mesh, hit->at[1 - aim.direction], moving, &aim);
    else
        aim_on_atlas(kw_space_umesh(space), hit, heading, moving, &aim);
    return aim;
}

KwStep kw_step_near(const KwSpace *space, const KwHit *hit, KwStep step) {
    const KwUMesh *mesh = kw_space_umesh(space);
    if (!mesh || step.on_patch)
        return step;
    step.on_patch = true;
    step.patch = hit->patch;
    if (step.direction == KW_ALL_DIRECTIONS)
        return step;
    KwMotion motion;
    step.patch = patch_beside(mesh, hit, step.direction, step.knot, &motion);
    KwSegment line = {step.direction, step.destination, step.stretch[0], step.stretch[1], 1};
    step.destination = step.kind == KW_STEP_INSERT ? 0 : moved(motion, &line).value;
    line.value = step.knot;
    line = moved(motion, &line);
    step.direction = line.d;
    step.knot = line.value;
    step.stretch[0] = line.from;
    step.stretch[1] = line.to;
    // A line that ends within its patch is named by its stretch.
    const KwArea box = kw_area_grown(*kw_patch_box(mesh, step.patch), -mesh->slack);
    step.local |= step.kind != KW_STEP_INSERT &&
                  (line.from > box.from[1 - line.d] || line.to < box.to[1 - line.d]);
    return step;
}
