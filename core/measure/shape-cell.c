#include "core/measure/shape-cell.h"

#include "core/measure/confine.h"
#include "core/measure/residual.h"

// A patch is no guide to places that are more than this many of its widths apart.
static const double WIDEST_IMAGE = 2;

// Below this part of the goal, a length along the shape adds little to a distance across it.
static const double SLIGHT = 0.25;

// No box is narrower, in the coordinates of its patch.
static const double ROUNDING = 1e-14;

enum {
    CUTS_IN_A_ROW = 8 // then it is halved, since cuts may only shave it
};

// A cell in the coordinates of the box around it.
typedef struct {
    double centre[2], half[2];
    KwPolygon polygon;
    KwPatch patch;
    double middle[2];
    KwQuad jet[3];     // there
    double extents[2]; // in space
    KwStretches trims; // in the coordinates of the cell's own patch
} View;

static void point_of(const KwPatch *patch, const double x[2], double point[3]) {
    KwQuad jet[3];
    kw_patch_tangents(patch, x, jet);
    for (int c = 0; c < 3; c++)
        point[c] = jet[0][c] + patch->origin[c];
}

static bool note(KwCellBounder *bounder, int shape, const KwPatch *patch, const double x[2],
                 double distance) {
    const bool farther = distance > bounder->farthest.spot.distance;
    if (farther)
        bounder->farthest = (KwFarthest){shape, {patch, {x[0], x[1]}, distance}};
    return farther;
}

bool kw_cell_bounder_try(KwCellBounder *bounder, int shape, const KwPatch *patch,
                         const double x[2]) {
    double point[3];
    point_of(patch, x, point);
    return note(bounder, shape, patch, x,
                kw_locator_spot(bounder->shapes[!shape], point, NULL).distance);
}

// No loop enters what lies beyond all stretches, so one point tells whether that is kept.
static void clip_to_trims(KwShapeCell *cell, const KwArcs *arcs, KwStretches *near) {
    double low[2];
    double high[2];
    double middle[2];
    kw_polygon_bounds(&cell->polygon, low, high);
    if (!kw_arcs_near(arcs, cell->patch, low, high, near)) {
        near->count = 0;
    } else if (near->count == 0) {
        cell->kept = kw_arcs_keep(arcs, cell->patch,
                                  (double[]){(low[0] + high[0]) / 2, (low[1] + high[1]) / 2});
        cell->polygon.count *= cell->kept;
    }
    for (int s = 0; s < near->count && cell->polygon.count < KW_MOST_CORNERS - 1; s++) {
        KwHalfPlane half = kw_half_plane_left(near->points[near->starts[s]],
                                              near->points[near->starts[s + 1] - 1]);
        double excess = 0;
        for (int i = 0; i < near->starts[near->count]; i++)
            excess = MAX(excess, kw_half_plane_excess(&half, near->points[i]));
        half.offset += excess;
        const KwHalfPlane opposite = kw_half_plane_opposite(&half);
        const KwPolygon rest = kw_polygon_clip(&cell->polygon, &opposite);
        if (rest.count == 0)
            continue;
        kw_polygon_middle(&rest, middle);
        if (!kw_arcs_keep(arcs, cell->patch, middle))
            cell->polygon = kw_polygon_clip(&cell->polygon, &half);
    }
}

static void look_at(const KwShapeCell *cell, KwQuad *room, View *view) {
    double low[2];
    double high[2];
    kw_polygon_bounds(&cell->polygon, low, high);
    view->polygon = cell->polygon;
    for (int d = 0; d < 2; d++) {
        view->centre[d] = (low[d] + high[d]) / 2;
        view->half[d] = MAX((high[d] - low[d]) / 2, ROUNDING);
        for (int i = 0; i < cell->polygon.count; i++)
            view->polygon.at[i][d] = (cell->polygon.at[i][d] - view->centre[d]) / view->half[d];
    }
    view->patch = kw_patch_about(cell->patch, view->centre, view->half, NULL, room);
    kw_patch_extents(&view->patch, view->extents);
    kw_polygon_middle(&view->polygon, view->middle);
    kw_patch_tangents(&view->patch, view->middle, view->jet);
}

// Samples at `x` of the view, or else at the end of a stretch of the trims near that.
static void sample(const KwShapeCell *cell, const View *view, const double x[2],
                   KwCellBounder *bounder) {
    double wanted[2];
    for (int d = 0; d < 2; d++)
        wanted[d] = CLAMP(view->centre[d] + x[d] * view->half[d], -1, 1);
    const double *place = wanted;
    if (!cell->kept && !kw_arcs_keep(bounder->shapes[cell->shape]->arcs, cell->patch, wanted)) {
        place = NULL;
        double least = INFINITY;
        for (int k = 0; k < 2 * view->trims.count; k++) {
            const double *end = view->trims.points[view->trims.starts[(k + 1) / 2] - k % 2];
            const double way =
                fabs(end[0] - wanted[0]) / view->half[0] + fabs(end[1] - wanted[1]) / view->half[1];
            if (way < least && fabs(end[0]) <= 1 && fabs(end[1]) <= 1) {
                least = way;
                place = end;
            }
        }
    }
    if (place)
        kw_cell_bounder_try(bounder, cell->shape, cell->patch, place);
}

// Halves it along `d`, unless there is little to halve.
static void halve(KwShapeCell *cell, const View *view, int d, double goal) {
    if (view->extents[d] < SLIGHT * SLIGHT * goal || isinf(view->extents[d]))
        d = isinf(view->extents[d]) ? view->half[1] > view->half[0]
                                    : view->extents[1] > view->extents[0];
    d = d && cell->patch->order[1] > 1;
    cell->split = (KwHalfPlane){{!d, d}, view->centre[d]};
}

static int direction_of(const KwShapeCell *cell, const View *view, const KwResidual *residual,
                        const KwShift *shift, double goal) {
    const double slack = MAX(residual->slack[0], residual->slack[1]);
    // A shift is shortened along the border that causes it, and confined to less of the cell
    // across.
    if (shift->length > SLIGHT * goal &&
        shift->length * shift->length > 2 * residual->bound * slack) {
        const bool across = cell->depth % 2 && view->extents[shift->across] >
                                                   (shift->pressed ? SLIGHT * goal : shift->length);
        if (across || view->extents[!shift->across] > goal)
            return across ? shift->across : !shift->across;
    } else if (slack > SLIGHT * (residual->bound - goal)) {
        return residual->slack[1] > residual->slack[0];
    }
    return view->extents[1] > view->extents[0];
}

// Divides it along `border`, a line of the view, if that leaves two parts.
static bool cut(KwShapeCell *cell, const View *view, KwHalfPlane border) {
    for (int d = 0; d < 2; d++) {
        border.normal[d] /= view->half[d];
        border.offset += border.normal[d] * view->centre[d];
    }
    const KwHalfPlane opposite = kw_half_plane_opposite(&border);
    const bool parts = (cell->depth + 1) % CUTS_IN_A_ROW && cell->polygon.count < KW_MOST_CORNERS &&
                       kw_polygon_clip(&cell->polygon, &border).count &&
                       kw_polygon_clip(&cell->polygon, &opposite).count;
    cell->split = parts ? border : cell->split;
    return parts;
}

// Equal parameters respect equal trims, however those bend. True if that settles the cell's next
// step.
static bool bound_at_parameters(KwShapeCell *cell, const View *view, const KwPatch *onto,
                                KwCellBounder *bounder) {
    const KwPatch *patch = cell->patch;
    KwPatchMap map = {.onto = onto};
    for (int d = 0; d < 2; d++) {
        const double scale = (patch->to[d] - patch->from[d]) / (onto->to[d] - onto->from[d]);
        map.terms[d][0][0] =
            kw_patch_coordinate(onto, d, patch->from[d]) + scale * (view->centre[d] + 1);
        map.terms[d][d][!d] = scale * view->half[d];
    }
    KwQuad jet[3];
    kw_patch_tangents(onto, (double[]){map.terms[0][0][0], map.terms[1][0][0]}, jet);
    const KwQuad way = jet[0] + (onto->origin - view->patch.origin);
    if (!(sqrt(KW_QUAD_DOT(way, way)) < SLIGHT * bounder->goal))
        return false;
    for (int d = 0; d < 2; d++) {
        const double centre = map.terms[d][0][0];
        const double half = map.terms[d][d][!d];
        if (fabs(centre) + half > 1 + 10 * ROUNDING)
            return cut(cell, view, (KwHalfPlane){{!d, d}, (copysign(1, centre) - centre) / half});
    }
    cell->bound = fmin(cell->bound, kw_residual_of(&view->patch, &map, bounder->rooms[1]).bound);
    return cell->bound <= bounder->goal;
}

// False if the map does not fit into its patch and trims as it is.
static bool bound_by_map(KwShapeCell *cell, const View *view, KwPatchMap *map,
                         KwCellBounder *bounder) {
    const double goal = bounder->goal;
    KwHalfPlane border = {0};
    const double overhang = kw_patch_map_border(map, &view->polygon, &border);
    if (overhang > goal && cut(cell, view, border))
        return true;
    KwShift shift = {0};
    KwResidual residual = {.bound = INFINITY};
    const bool confined = kw_confine(map, &view->polygon, bounder->shapes[!cell->shape]->arcs,
                                     MIN(goal, view->extents[0] + view->extents[1]), &shift);
    if (confined)
        residual = kw_residual_of(&view->patch, map, bounder->rooms[1]);
    cell->bound = fmin(cell->bound, residual.bound);
    if (cell->bound <= goal)
        return true;
    sample(cell, view, residual.at, bounder);
    if (shift.length > SLIGHT * goal)
        sample(cell, view, view->polygon.at[shift.corner], bounder);
    if (!(overhang > SLIGHT * goal && cut(cell, view, border)) && confined)
        halve(cell, view, direction_of(cell, view, &residual, &shift, goal), goal);
    return confined && !shift.pressed;
}

// The same with a map that takes the middle of the cell to `foot`.
static bool bound_from(KwShapeCell *cell, const View *view, const KwLocatorPlace *foot,
                       KwCellBounder *bounder) {
    KwQuad there[3];
    kw_patch_tangents(foot->patch, foot->x, there);
    const KwQuad way = there[0] + (foot->patch->origin - view->patch.origin);
    // All of the cell may go to that one point.
    cell->bound =
        fmin(cell->bound, sqrt(KW_QUAD_DOT(way, way)) + view->extents[0] + view->extents[1]);
    if (cell->bound <= bounder->goal)
        return true;

    KwPatchMap map = kw_patch_map_tangent(view->middle, view->jet, foot);
    double widths[2];
    for (int d = 0; d < 2; d++)
        widths[d] = MAX(fabs(map.terms[0][d][!d]), fabs(map.terms[1][d][!d]));
    if (MAX(widths[0], widths[1]) > WIDEST_IMAGE) {
        halve(cell, view, widths[1] > widths[0], bounder->goal);
        return true;
    }
    const KwQuad offset = way - view->jet[0];
    kw_patch_map_fit(&map, &view->patch, &offset);
    return bound_by_map(cell, view, &map, bounder);
}

// The trims may keep only a sliver of the patch of `foot`, so the patches just beside it are tried.
static void bound_from_beside(KwShapeCell *cell, const View *view, const KwLocatorPlace *foot,
                              KwCellBounder *bounder) {
    KwQuad jet[3];
    kw_patch_tangents(foot->patch, foot->x, jet);
    for (int d = 0; d < 2 && cell->bound > bounder->goal; d++) {
        const double speed = sqrt(KW_QUAD_DOT(jet[1 + d], jet[1 + d]));
        const double step = 1 - fabs(foot->x[d]) + SLIGHT * SLIGHT * bounder->goal / speed;
        if (!(step * speed < 2 * SLIGHT * bounder->goal))
            continue;
        const KwQuad point = foot->patch->origin + jet[0] + copysign(step, foot->x[d]) * jet[1 + d];
        const KwLocatorPlace beside =
            kw_locator_spot(bounder->shapes[!cell->shape], (const double *)&point, NULL);
        if (beside.patch && beside.patch != foot->patch)
            bound_from(cell, view, &beside, bounder);
    }
}

void kw_shape_cell_bound(KwShapeCell *cell, KwCellBounder *bounder) {
    const KwArcs *arcs = bounder->shapes[cell->shape]->arcs;
    View view;
    view.trims.count = 0;
    if (!cell->kept && cell->polygon.count > 0)
        clip_to_trims(cell, arcs, &view.trims);
    if (cell->polygon.count == 0) {
        cell->bound = 0;
        return;
    }
    view.extents[0] = view.extents[1] = 0;
    look_at(cell, bounder->rooms[0], &view);
    halve(cell, &view, view.extents[1] > view.extents[0], bounder->goal);

    double x[2];
    kw_polygon_middle(&cell->polygon, x);
    const KwQuad point = view.jet[0] + view.patch.origin;
    const KwLocatorPlace foot =
        kw_locator_spot(bounder->shapes[!cell->shape], (const double *)&point, NULL);
    if (foot.distance > bounder->farthest.spot.distance &&
        (cell->kept || kw_arcs_keep(arcs, cell->patch, x)))
        note(bounder, cell->shape, cell->patch, x, foot.distance);
    if (!foot.patch ||
        (bounder->alike && !cell->kept && bound_at_parameters(cell, &view, foot.patch, bounder)))
        return;
    if (!bound_from(cell, &view, &foot, bounder))
        bound_from_beside(cell, &view, &foot, bounder);
}
