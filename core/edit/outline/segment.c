#include "core/edit/outline/segment.h"

#include <string.h>

// The most that the tangent turns along a chord, in radians.
static const double CHORD_TURN = 0.3;

// No chord is shorter in its parameter.
static const double FINEST = 1e-10;

static double sinc(double angle) {
    return angle == 0 ? 1 : sin(angle) / angle;
}

void kw_xy_segment_set_arc(KwXySegment *segment, KwXy start, KwXy end, double sweep) {
    const double chord = cabs(end - start);
    segment->net = NULL;
    segment->start = start;
    segment->heading = (end - start) / chord * cexp(-I * sweep / 2);
    segment->length = chord / sinc(sweep / 2);
    segment->sweep = sweep;
}

static KwOffsetPoint arc_at(const KwXySegment *arc, double shift, double t) {
    const double half = arc->sweep * t / 2;
    const KwXy turn = cexp(I * half);
    const KwXy tangent = arc->heading * turn * turn;
    const KwXy chord = arc->length * t * sinc(half) * arc->heading * turn;
    return (KwOffsetPoint){arc->start + chord + I * shift * tangent, tangent,
                           arc->length - shift * arc->sweep};
}

KwOffsetPoint kw_xy_segment_at(const KwXySegment *segment, double shift, double t) {
    if (!segment->net)
        return arc_at(segment, shift, t);
    const double range = segment->part[1] - segment->part[0];
    const double u = segment->part[0] + t * range;
    const int p = segment->degree;
    KwWeighted row[KW_MAX_DEGREE + 1];
    memcpy(row, segment->net, (p + 1) * sizeof *row);

    // De Casteljau's last rows hold the derivatives.
    KwWeighted first = {0};
    KwWeighted second = {0};
    for (int n = p; n > 0; n--) {
        if (n == 2)
            second =
                (KwWeighted){p * (p - 1) * (row[2].point - 2 * row[1].point + row[0].point),
                             p * (p - 1) * (row[2].weight - 2 * row[1].weight + row[0].weight)};
        first =
            (KwWeighted){p * (row[1].point - row[0].point), p * (row[1].weight - row[0].weight)};
        for (int i = 0; i < n; i++)
            row[i] = (KwWeighted){(1 - u) * row[i].point + u * row[i + 1].point,
                                  (1 - u) * row[i].weight + u * row[i + 1].weight};
    }
    const KwXy point = row->point / row->weight;
    const KwXy velocity = (first.point - point * first.weight) / row->weight;
    const KwXy pull =
        (second.point - 2 * velocity * first.weight - point * second.weight) / row->weight;
    const double speed = sqrt(kw_xy_dot(velocity, velocity));
    if (speed == 0)
        return (KwOffsetPoint){.point = segment->start + point};
    const KwXy tangent = velocity / speed;
    return (KwOffsetPoint){segment->start + point + I * shift * tangent, tangent,
                           range * (speed - shift * kw_xy_cross(tangent, pull) / speed)};
}

static bool is_flat(const KwOffsetPoint jets[3], double sag) {
    const KwXy chord = jets[2].point - jets[0].point;
    const double length = cabs(chord);
    bool flat = fabs(kw_xy_cross(chord, jets[1].point - jets[0].point)) <= sag * length;
    for (int k = 0; k < 3; k += 2)
        flat = flat && kw_xy_dot(jets[k].tangent, jets[1].tangent) >= cos(CHORD_TURN / 2) &&
               fabs(kw_xy_cross(chord, jets[k].tangent)) <= 4 * sag &&
               ((jets[k].speed > 0) == (jets[1].speed > 0) || length <= sag);
    return flat;
}

void kw_xy_segment_divide(const KwXySegment *segment, double shift, double sag, GArray *ticks) {
    if (!segment->net) {
        const double sweep = fabs(segment->sweep);
        const double length = fabs(segment->length - shift * segment->sweep);
        const int count = 1 + (int)fmax(sweep / CHORD_TURN, sqrt(length * sweep / (8 * sag)));
        for (int i = 0; i < count; i++)
            g_array_append_vals(ticks, &(double){(double)i / count}, 1);
        return;
    }
    const double longest = 1.0 / segment->degree;
    double step = longest;
    KwOffsetPoint jets[3] = {kw_xy_segment_at(segment, shift, 0)};
    for (double t = 0; t < 1;) {
        const double end = t + 1.25 * step < 1 ? t + step : 1;
        jets[1] = kw_xy_segment_at(segment, shift, (t + end) / 2);
        jets[2] = kw_xy_segment_at(segment, shift, end);
        if (step > FINEST && !is_flat(jets, sag)) {
            step /= 2;
            continue;
        }
        g_array_append_val(ticks, t);
        t = end;
        jets[0] = jets[2];
        step = fmin(1.2 * step, longest);
    }
}
