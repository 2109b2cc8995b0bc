#include "core/edit/outline/contour.h"

#include "core/base/vector.h"
#include "core/measure/patch.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

// An element has no length below this part of its curve's size, plus this part of its coordinates.
static const double NO_LENGTH = 1e-10;
static const double ROUNDING = 1e-14;

// Lines and arcs from files that keep seven digits stay within this part of their length.
static const double DIGITS = 1e-6;

// A curve has no tangent where its speed is below this part of its size, and has a cusp where it
// turns by 60° within this part of an element.
static const double STILL = 1e-7;

// Tangents this close to opposite, in radians, do not tell to which side a curve turns.
static const double OPPOSITE = 1e-5;

enum {
    MOST_SAMPLES = 64 // of a contour, that are looked for in another
};

KwPlaneFrame kw_plane_frame(const double origin[3], const double normal[3]) {
    KwPlaneFrame frame;
    const int across = fabs(normal[0]) > 0.7;
    for (int c = 0; c < 3; c++) {
        frame.origin[c] = origin[c];
        frame.normal[c] = normal[c];
        frame.axes[0][c] = (c == across) - normal[across] * normal[c];
    }
    kw_normalise(frame.axes[0]);
    kw_cross(normal, frame.axes[0], frame.axes[1]);
    return frame;
}

static KwXy flattened(const KwPlaneFrame *frame, const double *vector) {
    return kw_dot(vector, frame->axes[0], 3) + I * kw_dot(vector, frame->axes[1], 3);
}

static KwXy control_point(const KwXySegment *segment, int index) {
    return segment->net[index].point / segment->net[index].weight;
}

// Element `index` in the order of the chain. Its net goes to `net`.
static KwXySegment element_of(const KwChainLink *link, int index, const KwPlaneFrame *frame,
                              KwWeighted *net) {
    const KwKnots *knots = link->curve->space->knots[0];
    const int p = knots->degree;
    g_autofree KwQuad *points = NULL;
    const KwPatch patch =
        kw_patch_net(link->curve, link->reversed ? knots->elements - 1 - index : index, &points);
    double origin[3];
    kw_subtract((double[]){patch.origin[0], patch.origin[1], patch.origin[2]}, frame->origin,
                origin);
    KwXySegment element = {.net = net, .degree = p, .part = {0, 1}};
    element.at[link->reversed] = patch.from[0];
    element.at[!link->reversed] = patch.to[0];
    for (int i = 0; i <= p; i++) {
        const KwQuad *point = &points[link->reversed ? p - i : i];
        const double vector[] = {(*point)[0], (*point)[1], (*point)[2]};
        const double weight = patch.rational ? (*point)[3] : 1;
        net[i] = (KwWeighted){flattened(frame, vector), weight};
        element.error = fmax(element.error, fabs(kw_dot(vector, frame->normal, 3) / weight +
                                                 kw_dot(origin, frame->normal, 3)));
    }
    const KwXy first = control_point(&element, 0);
    element.start = flattened(frame, origin) + first;
    for (int i = 0; i <= p; i++)
        net[i].point -= first * net[i].weight;
    return element;
}

static double size_of(const KwXySegment *element) {
    double size = 0;
    for (int i = 0; i < element->degree; i++)
        size += cabs(control_point(element, i + 1) - control_point(element, i));
    return size;
}

// How far an element is from the line between its ends, or from running along that only once.
static double line_error(const KwXySegment *element) {
    const KwXy chord = control_point(element, element->degree);
    double error = size_of(element) - cabs(chord);
    for (int i = 1; i < element->degree; i++)
        error = fmax(error, fabs(kw_xy_cross(chord, control_point(element, i))) / cabs(chord));
    return error;
}

// How far it is from the arc through its ends and its middle.
static double arc_error(const KwXySegment *element, double *sweep) {
    const KwXy chord = control_point(element, element->degree);
    const KwXy middle = kw_xy_segment_at(element, 0, 0.5).point - element->start;
    *sweep = 2 * carg((chord - middle) * conj(middle));
    if (fabs(*sweep) > 1.5 * G_PI || chord == 0)
        return INFINITY;
    KwXySegment arc;
    kw_xy_segment_set_arc(&arc, 0, chord, *sweep);
    double error = 0;
    const int samples = 4 * element->degree;
    for (int i = 1; i < samples; i++) {
        const KwOffsetPoint jet = kw_xy_segment_at(element, 0, (double)i / samples);
        const KwXy point = jet.point - element->start;
        const KwXy tangent = arc.heading + I * arc.sweep / arc.length * point;
        if (kw_xy_dot(tangent, jet.tangent) <= 0)
            return INFINITY;
        error = fmax(error, fabs(arc.sweep / arc.length * kw_xy_dot(point, point) / 2 -
                                 kw_xy_cross(arc.heading, point)));
    }
    return error;
}

// Adds what lies between two parameters, without the ends at which it stands still.
static void add_part(KwContour *contour, const KwXySegment *element, double from, double to) {
    const double least = STILL * size_of(element);
    KwXySegment part = *element;
    for (int side = 0; side < 2; side++) {
        double *t = &part.part[side];
        *t = side ? to : from;
        for (int k = 0; from < to && *t >= from && *t <= to; k++) {
            if (kw_xy_segment_at(element, 0, *t).speed > least)
                break;
            *t += ldexp(side ? -STILL : STILL, k - 2);
        }
        part.at[side] = element->at[0] + *t * (element->at[1] - element->at[0]);
    }
    if (part.part[0] < part.part[1])
        g_array_append_val(contour->segments, part);
}

// Adds the parts that end in a cusp between `from` and `to`. The next begins at `*start`.
static void split_at_cusps(KwContour *contour, const KwXySegment *element, double from, double to,
                           double *start) {
    if (kw_xy_dot(kw_xy_segment_at(element, 0, from).tangent,
                  kw_xy_segment_at(element, 0, to).tangent) > 0.5)
        return;
    if (to - from > STILL) {
        split_at_cusps(contour, element, from, (from + to) / 2, start);
        split_at_cusps(contour, element, (from + to) / 2, to, start);
        return;
    }
    add_part(contour, element, *start, from);
    *start = to;
}

// Adds it with its start moved to `start`.
static void add_element(KwContour *contour, KwXySegment element, KwXy start, double slack) {
    const int p = element.degree;
    const KwXy gap = start - element.start;
    const KwXy end = element.start + control_point(&element, p);
    double sweep = 0;
    double error = line_error(&element);
    if (error > slack && (element.net[0].weight != element.net[1].weight ||
                          element.net[0].weight != element.net[p].weight))
        error = arc_error(&element, &sweep);
    element.error += cabs(gap);
    if (error <= slack) {
        element.error += error;
        kw_xy_segment_set_arc(&element, start, end, sweep);
        if (start != end)
            g_array_append_val(contour->segments, element);
        return;
    }

    // The first half of the net moves as one, so that the tangent stays.
    KwWeighted *net = g_memdup2(element.net, (p + 1) * sizeof *net);
    g_ptr_array_add(contour->nets, net);
    for (int i = p / 2 + 1; i <= p; i++)
        net[i].point -= gap * net[i].weight;
    element.net = net;
    element.start = start;
    double from = 0;
    for (int i = 0; i < 4 * p; i++)
        split_at_cusps(contour, &element, i / (4.0 * p), (i + 1) / (4.0 * p), &from);
    add_part(contour, &element, from, 1);
}

static void make_polygon(KwContour *contour, double distance) {
    double length = 0;
    for (guint i = 0; i < contour->segments->len; i++) {
        const KwXySegment *segment = kw_contour_segment(contour, i);
        length += segment->net ? size_of(segment) : segment->length;
    }
    contour->sag = CLAMP(distance / 20, 1e-9 * length, 1e-4 * length);
    g_autoptr(GArray) ticks = g_array_new(false, false, sizeof(double));
    for (guint i = 0; i < contour->segments->len; i++) {
        const KwXySegment *segment = kw_contour_segment(contour, i);
        kw_xy_segment_divide(segment, 0, contour->sag, g_array_set_size(ticks, 0));
        for (guint k = 0; k < ticks->len; k++) {
            const KwXy point = kw_xy_segment_at(segment, 0, g_array_index(ticks, double, k)).point;
            g_array_append_vals(contour->polygon, &point, 1);
        }
    }
    const KwXy *points = (KwXy *)contour->polygon->data;
    const KwXy room = contour->sag * (1 + I);
    for (guint i = 0; i < contour->polygon->len; i++) {
        const KwXyBox box = {points[i] - room, points[i] + room};
        contour->box = i ? kw_xy_box_union(contour->box, box) : box;
        contour->area += i ? kw_xy_cross(points[i - 1] - *points, points[i] - *points) / 2 : 0;
    }
}

KwContour kw_contour_of(const GArray *links, bool closed, const KwPlaneFrame *frame, double slack,
                        double distance) {
    KwContour contour = {.segments = g_array_new(false, false, sizeof(KwXySegment)),
                         .nets = g_ptr_array_new_with_free_func(g_free),
                         .closed = closed,
                         .polygon = g_array_new(false, false, sizeof(KwXy))};
    const KwChainLink *before = &g_array_index(links, KwChainLink, closed ? links->len - 1 : 0);
    double point[3];
    kw_curve_end(before->curve, closed != before->reversed, point);
    kw_subtract(point, frame->origin, point);
    KwXy end = flattened(frame, point);

    for (guint k = 0; k < links->len; k++) {
        const KwChainLink *link = &g_array_index(links, KwChainLink, k);
        const double rounding = ROUNDING * kw_spline_magnitude(link->curve);
        const double least = NO_LENGTH * kw_spline_size(link->curve) + rounding;
        for (int e = 0; e < link->curve->space->elements; e++) {
            KwWeighted net[KW_MAX_DEGREE + 1] = {0};
            KwXySegment element = element_of(link, e, frame, net);
            element.link = (int)k;
            const double size = size_of(&element);
            contour.stalls |= size <= least;
            if (size <= least)
                continue;
            add_element(&contour, element, end, fmin(slack, DIGITS * size) + rounding);
            end = element.start + control_point(&element, element.degree);
        }
    }
    make_polygon(&contour, distance);
    return contour;
}

void kw_contour_clear(KwContour *contour) {
    g_array_unref(contour->segments);
    g_ptr_array_unref(contour->nets);
    g_array_unref(contour->polygon);
}

double kw_contour_turn(const KwContour *contour, guint index, int outside) {
    const KwXySegment *before = kw_contour_segment(contour, index);
    const KwXySegment *after = kw_contour_segment(contour, index + 1);
    const KwOffsetPoint in = kw_xy_segment_at(before, 0, 1);
    const double turn = carg(kw_xy_segment_at(after, 0, 0).tangent * conj(in.tangent));
    if (fabs(turn) < G_PI - OPPOSITE)
        return turn;

    // At a cusp, the side is that on which the way back lies, equally far from the tip.
    const KwXy ways[] = {kw_xy_segment_at(before, 0, 0.9).point - in.point,
                         kw_xy_segment_at(after, 0, 0.1).point - in.point};
    const double lengths[] = {cabs(ways[0]), cabs(ways[1])};
    const double side = kw_xy_cross(in.tangent, ways[1]) / pow(lengths[1], 2) -
                        kw_xy_cross(in.tangent, ways[0]) / pow(lengths[0], 2) -
                        outside * NO_LENGTH / fmin(lengths[0], lengths[1]);
    return side * turn < 0 ? turn - copysign(2 * G_PI, turn) : turn;
}

bool kw_contour_encloses(const KwContour *contour, KwXy point) {
    if (!kw_xy_boxes_meet(contour->box, (KwXyBox){point, point}))
        return false;
    const KwXy *points = (KwXy *)contour->polygon->data;
    int winding = 0;
    for (guint i = 0, last = contour->polygon->len - 1; i < contour->polygon->len; last = i++)
        winding += kw_xy_winding(point, 1, points[last], points[i]);
    return winding != 0;
}

static bool touches(const KwContour *contour, KwXy point) {
    const KwXy *points = (KwXy *)contour->polygon->data;
    for (guint i = 0, last = contour->polygon->len - 1; i < contour->polygon->len; last = i++) {
        const KwXy side = points[i] - points[last];
        const double share = kw_xy_dot(point - points[last], side) / kw_xy_dot(side, side);
        if (cabs(points[last] + CLAMP(share, 0, 1) * side - point) <= 2 * contour->sag)
            return true;
    }
    return false;
}

bool kw_contour_holds(const KwContour *contour, const KwContour *other) {
    const KwXyBox box = contour->box;
    const KwXyBox both = kw_xy_box_union(box, other->box);
    if (cabs(both.high - both.low - (box.high - box.low)) > 8 * contour->sag)
        return false;
    const guint count = other->polygon->len;
    const KwXy *points = (KwXy *)other->polygon->data;
    bool inside = false;
    for (guint i = 0; i < count; i += 1 + count / MOST_SAMPLES) {
        if (!kw_contour_encloses(contour, points[i]) && !touches(contour, points[i]))
            return false;
        inside =
            inside || !touches(contour, points[i]) ||
            (count < MOST_SAMPLES && !touches(contour, (points[i] + points[(i + 1) % count]) / 2));
    }
    return inside;
}
