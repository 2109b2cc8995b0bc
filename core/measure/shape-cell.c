#include "core/measure/shape-cell.h"

#include "core/measure/residual.h"

// A patch is no guide to places that are more than this many of its widths apart.
static const double WIDEST_IMAGE = 2;

// Below this part of the goal, a length along the shape adds little to a distance across it.
static const double SLIGHT = 0.25;

// No box is narrower, in the coordinates of its patch.
static const double ROUNDING = 1e-14;

// A cell in the coordinates of the box around it.
typedef struct {
    double centre[2], half[2];
    KwPolygon polygon;
    KwPatch patch;
    double middle[2];
    KwQuad jet[3]; // there
    double extents[2]; // in space
    KwStretches trims; // in the coordinates of the cell's own patch
} View;

static void point_of(const KwPatch *patch, const double x[2], double point[3]) {
    KwQuad jet[3];
    kw_patch_tangents(patch, x, jet);
    for (int c = 0; c < 3; c++)
        point[c] = jet[0][c] + patch->origin[c];
}

static bool note(KwShapeSurvey *survey, int shape, const KwPatch *patch, const double x[2], double distance) {
    const bool farther = distance > survey->farthest.spot.distance;
    if (farther)
        survey->farthest = (KwFarthest){shape, {patch, {x[0], x[1]}, distance}};
    return farther;
}

bool kw_shape_survey_try(KwShapeSurvey *survey, int shape, const KwPatch *patch, const double x[2]) {
    double point[3];
    point_of(patch, x, point);
    return note(survey, shape, patch, x, kw_locator_spot(survey->shapes[!shape], point, NULL).distance);
}

// No loop enters what lies beyond all stretches, so one point tells whether that is kept.
static void clip_to_trims(KwShapeCell *cell, const KwOutline *outline, KwStretches *near) {
    double low[2];
    double high[2];
    double middle[2];
    kw_polygon_bounds(&cell->polygon, low, high);
    if (!kw_outline_near(outline, cell->patch, low, high, near)) {
        near->count = 0;
    } else if (near->count == 0) {
        cell->kept = kw_outline_keeps(outline, cell->patch, (double[]){(low[0] + high[0]) / 2, (low[1] + high[1]) / 2});
        cell->polygon.count *= cell->kept;
    }
    for (int s = 0; s < near->count && cell->polygon.count < KW_MOST_CORNERS - 1; s++) {
        KwHalfPlane half = kw_half_plane_left(near->points[near->starts[s]], near->points[near->starts[s + 1] - 1]);
        double excess = 0;
        for (int i = 0; i < near->starts[near->count]; i++)
            excess = MAX(excess, kw_half_plane_excess(&half, near->points[i]));
        half.offset += excess;
        const KwHalfPlane opposite = kw_half_plane_opposite(&half);
        const KwPolygon rest = kw_polygon_clip(&cell->polygon, &opposite);
        if (rest.count == 0)
            continue;
        kw_polygon_middle(&rest, middle);
        if (!kw_outline_keeps(outline, cell->patch, middle))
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
static void sample(const KwShapeCell *cell, const View *view, const double x[2], KwShapeSurvey *survey) {
    double wanted[2];
    for (int d = 0; d < 2; d++)
        wanted[d] = CLAMP(view->centre[d] + x[d] * view->half[d], -1, 1);
    const double *place = wanted;
    if (!cell->kept && !kw_outline_keeps(survey->shapes[cell->shape]->outline, cell->patch, wanted)) {
        place = NULL;
        double least = INFINITY;
        for (int k = 0; k < 2 * view->trims.count; k++) {
            const double *end = view->trims.points[view->trims.starts[(k + 1) / 2] - k % 2];
            const double way = fabs(end[0] - wanted[0]) / view->half[0] + fabs(end[1] - wanted[1]) / view->half[1];
            if (way < least && fabs(end[0]) <= 1 && fabs(end[1]) <= 1) {
                least = way;
                place = end;
            }
        }
    }
    if (place)
        kw_shape_survey_try(survey, cell->shape, cell->patch, place);
}

// Halves it along `d`, unless there is little to halve.
static void halve(KwShapeCell *cell, const View *view, int d, double goal) {
    if (view->extents[d] < SLIGHT * SLIGHT * goal || isinf(view->extents[d]))
        d = isinf(view->extents[d]) ? view->half[1] > view->half[0] : view->extents[1] > view->extents[0];
    d = d && cell->patch->order[1] > 1;
    cell->split = (KwHalfPlane){{!d, d}, view->centre[d]};
}

static int direction_of(const KwShapeCell *cell, const View *view, const KwResidual *residual,
                        const KwShift *shift, double goal) {
    const double slack = MAX(residual->slack[0], residual->slack[1]);
    // A shift is shortened along the border that causes it, and confined to less of the cell across.
    if (shift->length > SLIGHT * goal && shift->length * shift->length > 2 * residual->bound * slack) {
        const bool across = cell->depth % 2 && view->extents[shift->across] > (shift->pressed ? SLIGHT * goal : shift->length);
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
    const bool parts = cell->polygon.count < KW_MOST_CORNERS && kw_polygon_clip(&cell->polygon, &border).count &&
                       kw_polygon_clip(&cell->polygon, &opposite).count;
    cell->split = parts ? border : cell->split;
    return parts;
}

// Equal parameters respect equal trims, however those bend. True if that settles the cell's next step.
static bool bound_at_parameters(KwShapeCell *cell, const View *view, const KwPatch *onto, KwShapeSurvey *survey) {
    const KwPatch *patch = cell->patch;
    KwChart chart = {.onto = onto};
    for (int d = 0; d < 2; d++) {
        const double scale = (patch->to[d] - patch->from[d]) / (onto->to[d] - onto->from[d]);
        chart.terms[d][0][0] = kw_patch_coordinate(onto, d, patch->from[d]) + scale * (view->centre[d] + 1);
        chart.terms[d][d][!d] = scale * view->half[d];
    }
    KwQuad jet[3];
    kw_patch_tangents(onto, (double[]){chart.terms[0][0][0], chart.terms[1][0][0]}, jet);
    const KwQuad way = jet[0] + (onto->origin - view->patch.origin);
    if (!(sqrt(KW_QUAD_DOT(way, way)) < SLIGHT * survey->goal))
        return false;
    for (int d = 0; d < 2; d++) {
        const double centre = chart.terms[d][0][0];
        const double half = chart.terms[d][d][!d];
        if (fabs(centre) + half > 1 + 10 * ROUNDING)
            return cut(cell, view, (KwHalfPlane){{!d, d}, (copysign(1, centre) - centre) / half});
    }
    cell->bound = fmin(cell->bound, kw_residual_of(&view->patch, &chart, survey->rooms[1]).bound);
    return cell->bound <= survey->goal;
}

// False if the chart does not fit into its patch and trims as it is.
static bool bound_by_chart(KwShapeCell *cell, const View *view, KwChart *chart, KwShapeSurvey *survey) {
    const double goal = survey->goal;
    KwHalfPlane border = {0};
    const double overhang = kw_chart_border(chart, &view->polygon, &border);
    if (overhang > goal && cut(cell, view, border))
        return true;
    KwShift shift = {0};
    KwResidual residual = {.bound = INFINITY};
    const bool confined = kw_chart_confine(chart, &view->polygon, survey->shapes[!cell->shape]->outline,
                                           MIN(goal, view->extents[0] + view->extents[1]), &shift);
    if (confined)
        residual = kw_residual_of(&view->patch, chart, survey->rooms[1]);
    cell->bound = fmin(cell->bound, residual.bound);
    if (cell->bound <= goal)
        return true;
    sample(cell, view, residual.at, survey);
    if (shift.length > SLIGHT * goal)
        sample(cell, view, view->polygon.at[shift.corner], survey);
    if (!(overhang > SLIGHT * goal && cut(cell, view, border)) && confined)
        halve(cell, view, direction_of(cell, view, &residual, &shift, goal), goal);
    return confined && !shift.pressed;
}

// The same with a chart that takes the middle of the cell to `foot`.
static bool bound_from(KwShapeCell *cell, const View *view, const KwSpot *foot, KwShapeSurvey *survey) {
    KwQuad there[3];
    kw_patch_tangents(foot->patch, foot->x, there);
    const KwQuad way = there[0] + (foot->patch->origin - view->patch.origin);
    // All of the cell may go to that one point.
    cell->bound = fmin(cell->bound, sqrt(KW_QUAD_DOT(way, way)) + view->extents[0] + view->extents[1]);
    if (cell->bound <= survey->goal)
        return true;

    KwChart chart = kw_chart_tangent(view->middle, view->jet, foot);
    double widths[2];
    for (int d = 0; d < 2; d++)
        widths[d] = MAX(fabs(chart.terms[0][d][!d]), fabs(chart.terms[1][d][!d]));
    if (MAX(widths[0], widths[1]) > WIDEST_IMAGE) {
        halve(cell, view, widths[1] > widths[0], survey->goal);
        return true;
    }
    const KwQuad offset = way - view->jet[0];
    kw_chart_fit(&chart, &view->patch, &offset);
    return bound_by_chart(cell, view, &chart, survey);
}

// The trims may keep only a sliver of the patch of `foot`, so the patches just beside it are tried.
static void bound_from_beside(KwShapeCell *cell, const View *view, const KwSpot *foot, KwShapeSurvey *survey) {
    KwQuad jet[3];
    kw_patch_tangents(foot->patch, foot->x, jet);
    for (int d = 0; d < 2 && cell->bound > survey->goal; d++) {
        const double speed = sqrt(KW_QUAD_DOT(jet[1 + d], jet[1 + d]));
        const double step = 1 - fabs(foot->x[d]) + SLIGHT * SLIGHT * survey->goal / speed;
        if (!(step * speed < 2 * SLIGHT * survey->goal))
            continue;
        const KwQuad point = foot->patch->origin + jet[0] + copysign(step, foot->x[d]) * jet[1 + d];
        const KwSpot beside = kw_locator_spot(survey->shapes[!cell->shape], (const double *)&point, NULL);
        if (beside.patch && beside.patch != foot->patch)
            bound_from(cell, view, &beside, survey);
    }
}

void kw_shape_cell_bound(KwShapeCell *cell, KwShapeSurvey *survey) {
    const KwOutline *outline = survey->shapes[cell->shape]->outline;
    View view;
    view.trims.count = 0;
    if (!cell->kept && cell->polygon.count > 0)
        clip_to_trims(cell, outline, &view.trims);
    if (cell->polygon.count == 0) {
        cell->bound = 0;
        return;
    }
    look_at(cell, survey->rooms[0], &view);
    halve(cell, &view, view.extents[1] > view.extents[0], survey->goal);

    double x[2];
    kw_polygon_middle(&cell->polygon, x);
    const KwQuad point = view.jet[0] + view.patch.origin;
    const KwSpot foot = kw_locator_spot(survey->shapes[!cell->shape], (const double *)&point, NULL);
    if (foot.distance > survey->farthest.spot.distance && (cell->kept || kw_outline_keeps(outline, cell->patch, x)))
        note(survey, cell->shape, cell->patch, x, foot.distance);
    if (!foot.patch || (survey->alike && !cell->kept && bound_at_parameters(cell, &view, foot.patch, survey)))
        return;
    if (!bound_from(cell, &view, &foot, survey))
        bound_from_beside(cell, &view, &foot, survey);
}
