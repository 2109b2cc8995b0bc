#include "tests/support/drawing.h"

#include "core/base/vector.h"
#include "core/region/trim-curve.h"
#include "tests/support/support.h"

enum {
    SAMPLES = 24, // of a curved element
    MOST_NUMBERS = 100,
};

void drawing_clear(Drawing *drawing) {
    kw_model_unref(drawing->model);
}

void draw_curve(const Drawing *drawing, int degree, const double complex *points,
                const double *weights, int count) {
    g_return_if_fail(degree > 0);
    double *values = g_new(double, count + degree + 1);
    for (int i = 0; i <= count + degree; i++) {
        const int border = MIN(MAX(i - 1, 0), count - 1) / degree;
        values[i] = border;
    }
    g_autoptr(KwSpace) space =
        kw_space_take(1, (KwKnots *[]){kw_knots_take(degree, values, count + degree + 1, false)});
    g_autofree double *placed = g_new(double, 3 * (size_t)count);
    for (size_t i = 0; i < (size_t)count; i++) {
        const double complex point = points[i] * cexp(I * drawing->spin);
        placed[3 * i] = creal(point);
        placed[3 * i + 1] = cimag(point) * cos(drawing->tilt);
        placed[3 * i + 2] = cimag(point) * sin(drawing->tilt);
    }
    g_autoptr(KwSpline) curve = kw_spline_new(space, 3, count, placed, weights, NULL);
    g_autofree char *name = g_strdup_printf("c%d", kw_model_count(drawing->model));
    g_autoptr(KwObject) object = kw_object_new(name, curve);
    kw_model_put(drawing->model, object);
}

void draw_lines(const Drawing *drawing, const char *text) {
    double numbers[MOST_NUMBERS];
    double complex points[MOST_NUMBERS];
    const int count = parse_numbers(text, numbers, MOST_NUMBERS) / 2;
    for (size_t i = 0; i < (size_t)count; i++)
        points[i] = numbers[2 * i] + I * numbers[2 * i + 1];
    draw_curve(drawing, 1, points, NULL, count);
}

void draw_circle(const Drawing *drawing, double complex centre, double radius) {
    double complex points[9];
    double weights[9];
    for (int i = 0; i < 9; i++) {
        weights[i] = i % 2 ? sqrt(0.5) : 1;
        points[i] = centre + radius * cexp(I * copysign(G_PI / 4, radius) * (i % 8)) / weights[i];
    }
    draw_curve(drawing, 2, points, weights, 9);
}

void draw_star(GRand *rand, const Drawing *drawing, double complex centre, double least,
               double most, int sense, int kinds) {
    const int count = g_rand_int_range(rand, 8, 12);
    const double complex first = g_rand_double_range(rand, least, most);
    double complex points[4] = {[3] = first};
    for (int i = 0; i < count; i++) {
        points[0] = points[3];
        for (int k = 1; k < 4; k++)
            points[k] = g_rand_double_range(rand, least, most) *
                        cexp(2 * G_PI * I * sense * (i + k / 3.0) / count);
        points[3] = i == count - 1 ? first : points[3];
        points[1] = g_rand_int_range(rand, 0, 5) ? points[1] : points[0];
        const int degree = g_rand_int_range(rand, 1, kinds + 1);
        const double angle = g_rand_double_range(rand, -0.35, 0.35);
        if (degree == 2)
            points[1] = points[0] + (points[3] - points[0]) * (1 + I * tan(angle)) / 2;
        points[degree] = points[3];
        const bool reversed = i > 0 && g_rand_boolean(rand);
        double complex placed[4];
        for (int k = 0; k <= degree; k++)
            placed[k] = centre + points[reversed ? degree - k : k];
        draw_curve(drawing, degree, placed, degree == 2 ? (double[]){1, cos(angle), 1} : NULL,
                   degree + 1);
    }
}

static double complex point_at(const Drawing *drawing, const KwSpline *curve, double t) {
    double point[3] = {0};
    kw_spline_evaluate(curve, &t, point);
    const double complex across = (point[1] + I * point[2]) * cexp(-I * drawing->tilt);
    g_assert_cmpfloat(fabs(cimag(across)), <, 1e-10);
    return (point[0] + I * creal(across)) * cexp(-I * drawing->spin);
}

Picture picture_of(const Drawing *drawing, const KwModel *model) {
    const Picture picture = {drawing, g_array_new(false, false, sizeof(PictureLine))};
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwSpline *curve = kw_model_spline(model, i);
        const KwKnots *knots = curve->space->knots[0];
        const int count = knots->degree == 1 ? 2 : SAMPLES;
        PictureLine sample = {curve, .t[1] = kw_knots_start(knots)};
        sample.ends[1] = point_at(drawing, curve, sample.t[1]);
        for (int e = 0; e < knots->elements; e++) {
            const double from = kw_knots_border(knots, e);
            for (int k = 1; k <= count; k++) {
                const double t = from + (kw_knots_border(knots, e + 1) - from) * k / count;
                sample = (PictureLine){
                    curve, {sample.t[1], t}, {sample.ends[1], point_at(drawing, curve, t)}};
                g_array_append_val(picture.samples, sample);
            }
        }
    }
    return picture;
}

void picture_clear(Picture *picture) {
    g_array_unref(picture->samples);
}

static double square(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

// By golden sections.
static double descend(const Drawing *drawing, const PictureLine *sample, double complex point) {
    const double ratio = (sqrt(5) - 1) / 2;
    double a = sample->t[0];
    double b = sample->t[1];
    double best = cabs(point_at(drawing, sample->curve, b + ratio * (a - b)) - point);
    for (int round = 0; round < 32; round++) {
        const double t = a + ratio * (b - a);
        const double distance = cabs(point_at(drawing, sample->curve, t) - point);
        if (distance < best) {
            best = distance;
            a = b + ratio * (a - b);
        } else {
            b = a;
            a = t;
        }
    }
    return fmin(best, fmin(cabs(sample->ends[0] - point), cabs(sample->ends[1] - point)));
}

double distance_from(const Picture *picture, double complex point) {
    const PictureLine *samples = (PictureLine *)picture->samples->data;
    double best = INFINITY;
    for (int pass = 0; pass < 2; pass++) {
        for (const PictureLine *own = samples; own < samples + picture->samples->len; own++) {
            const double complex chord = own->ends[1] - own->ends[0];
            const double complex offset = point - own->ends[0];
            const double share = creal(offset * conj(chord)) / (square(chord) + 1e-300);
            const double rough = sqrt(square(offset - CLAMP(share, 0, 1) * chord));
            const double bulge = 0.2 * sqrt(square(chord));
            if (pass == 0)
                best = fmin(best, rough + bulge);
            else if (rough - bulge <= best)
                best = fmin(best, descend(picture->drawing, own, point));
        }
    }
    return best;
}

bool is_inside(const Picture *picture, double complex point) {
    bool inside = false;
    for (guint i = 0; i < picture->samples->len; i++) {
        const double complex *ends = g_array_index(picture->samples, PictureLine, i).ends;
        const double complex a = ends[0] - point;
        const double complex b = ends[1] - point;
        inside ^= (cimag(a) > 0) != (cimag(b) > 0) && (cimag(conj(a) * b) > 0) == (cimag(b) > 0);
    }
    return inside;
}

int free_ends(const KwModel *model) {
    const int count = 2 * kw_model_count(model);
    g_autofree double *ends = g_new0(double, 3 * (size_t)count);
    for (int i = 0; i < count; i++)
        kw_curve_end(kw_model_spline(model, i / 2), i % 2, ends + 3L * i);
    int alone = 0;
    for (int i = 0; i < count; i++) {
        int near = 0;
        for (int k = 0; k < count; k++)
            near += kw_distance(ends + 3L * i, ends + 3L * k) < 1e-12;
        alone += near % 2;
    }
    return alone;
}
