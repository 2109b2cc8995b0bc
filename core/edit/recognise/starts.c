#include "core/edit/recognise/starts.h"

#include "core/base/band.h"
#include "core/base/vector.h"

// This part of the trace on the diagonal settles unknowns that the samples leave open.
static const double DAMPING = 1e-13;

enum {
    JACOBI_SWEEPS = 8
};

void kw_frame_about(const double axis[3], double x[3], double y[3]) {
    int least = 0;
    for (int c = 1; c < 3; c++)
        least = fabs(axis[c]) < fabs(axis[least]) ? c : least;
    kw_cross(axis, (double[]){least == 0, least == 1, least == 2}, y);
    kw_normalise(y);
    kw_cross(y, axis, x);
}

// Replaces right sides by solutions; by zeros if there are none.
static void solve(const KwBand *band, double *values, size_t lanes) {
    double trace = 0;
    for (int i = 0; i < band->count; i++)
        trace += *kw_band_at(band, i, i);
    for (int i = 0; i < band->count; i++)
        *kw_band_at(band, i, i) += DAMPING * trace;
    if (kw_band_factor(band))
        kw_band_solve(band, values, lanes);
    else
        memset(values, 0, band->count * lanes * sizeof *values);
}

// Of a symmetric matrix, which Jacobi's method uses up, from the least eigenvalue on.
static void find_eigenvectors(double matrix[3][3], double vectors[3][3]) {
    double found[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int i = 0; i < 3 * JACOBI_SWEEPS; i++) {
        const int p = i % 3;
        const int q = (i + 1) % 3;
        const double angle = atan2(2 * matrix[p][q], matrix[p][p] - matrix[q][q]) / 2;
        const double cosine = cos(angle);
        const double sine = sin(angle);
        for (int n = 0; n < 9; n++) {
            const int k = n % 3;
            double *a = n < 3 ? &matrix[p][k] : n < 6 ? &matrix[k][p] : &found[p][k];
            double *b = n < 3 ? &matrix[q][k] : n < 6 ? &matrix[k][q] : &found[q][k];
            const double turned = cosine * *a + sine * *b;
            *b = cosine * *b - sine * *a;
            *a = turned;
        }
    }
    for (int i = 0; i < 3; i++) {
        int rank = 0;
        for (int k = 0; k < 3; k++)
            rank += matrix[k][k] < matrix[i][i] || (!(matrix[i][i] < matrix[k][k]) && k < i);
        memcpy(vectors[rank], found[i], sizeof *found);
    }
}

// From the centre of the samples, in units of their size. All below is in these.
static void place_of(const KwFormSamples *samples, int index, double place[3]) {
    for (int c = 0; c < 3; c++)
        place[c] = (samples->at[index].point[c] - samples->centre[c]) / samples->size;
}

// The radius of the circle or sphere |p|² = 2 c·p + k that suits points of 2 or 3 coordinates.
static double fit_ball(double (*points)[3], int count, int dimension, double centre[3]) {
    g_auto(KwBand) band = kw_band_new(dimension + 1, dimension + 1, false);
    double unknowns[4] = {0};
    for (int i = 0; i < count; i++) {
        const double terms[] = {1, 2 * points[i][0], 2 * points[i][1], 2 * points[i][2]};
        kw_band_add(&band, 0, dimension + 1, terms, 1);
        kw_add_scaled(unknowns, kw_dot(points[i], points[i], dimension), terms, dimension + 1);
    }
    solve(&band, unknowns, 1);
    memcpy(centre, unknowns + 1, 3 * sizeof *centre);
    return sqrt(unknowns[0] + kw_dot(centre, centre, 3));
}

// A cylinder's is at right angles to all normals. The normals of any surface of revolution meet its
// axis, which makes a·(p × n) + b·n vanish for the axis a and its moment b.
static int find_axes(KwFormKind kind, const KwFormSamples *samples,
                     double axes[KW_MOST_STARTS][3]) {
    double normals[3][3] = {{0}};
    double mixed[3][3] = {{0}};
    double moments[3][3] = {{0}};
    g_auto(KwBand) band = kw_band_new(3, 3, false);
    for (int i = 0; i < samples->count; i++) {
        const double *normal = samples->at[i].normal;
        double place[3];
        double moment[3];
        place_of(samples, i, place);
        kw_cross(place, normal, moment);
        kw_band_add(&band, 0, 3, normal, 1);
        for (int c = 0; c < 3; c++) {
            kw_add_scaled(normals[c], normal[c], normal, 3);
            kw_add_scaled(mixed[c], normal[c], moment, 3);
            kw_add_scaled(moments[c], moment[c], moment, 3);
        }
    }
    double solved[3][3];
    memcpy(solved, mixed, sizeof mixed);
    solve(&band, (double *)solved, 3);
    for (int i = 0; i < 9; i++)
        kw_add_scaled(moments[i / 3], -mixed[i % 3][i / 3], solved[i % 3], 3);
    double vectors[3][3];
    find_eigenvectors(moments, axes);
    find_eigenvectors(normals, vectors);
    if (kind != KW_FORM_TORUS)
        memcpy(axes[kind == KW_FORM_CONE ? 2 : 0], vectors[0], sizeof *vectors);
    return kind == KW_FORM_CYLINDER ? 1 : KW_MOST_STARTS;
}

// Moves the axis to where the normals meet it, or for a circle or cylinder to the centre of the
// points as they are seen along it. Returns that radius.
static double place_axis(KwForm *form, const KwFormSamples *samples, double (*points)[3]) {
    double frame[2][3];
    kw_frame_about(form->axis, frame[0], frame[1]);
    g_auto(KwBand) band = kw_band_new(2, 2, false);
    double centre[3] = {0};
    for (int i = 0; i < samples->count; i++) {
        const double *normal = samples->at[i].normal;
        const double across[] = {-kw_dot(normal, frame[1], 3), kw_dot(normal, frame[0], 3)};
        double place[3];
        place_of(samples, i, place);
        for (int d = 0; d < 2; d++)
            points[i][d] = kw_dot(place, frame[d], 3);
        kw_band_add(&band, 0, 2, across, 1);
        kw_add_scaled(centre, kw_dot(across, points[i], 2), across, 2);
    }
    double radius = 0;
    if (form->kind == KW_FORM_CIRCLE || form->kind == KW_FORM_CYLINDER)
        radius = fit_ball(points, samples->count, 2, centre);
    else
        solve(&band, centre, 1);
    for (int d = 0; d < 2; d++)
        kw_add_scaled(form->origin, centre[d], frame[d], 3);
    return radius;
}

// The line of a cone or the circle of a torus, among the radii and heights of the samples.
static void fit_profile(KwForm *form, const KwFormSamples *samples, double (*points)[3]) {
    double mean[2] = {0};
    for (int i = 0; i < samples->count; i++) {
        double place[3];
        double across[3];
        place_of(samples, i, place);
        kw_subtract(place, form->origin, place);
        kw_cross(form->axis, place, across);
        points[i][0] = kw_length(across);
        points[i][1] = kw_dot(place, form->axis, 3);
        kw_add_scaled(mean, 1.0 / samples->count, points[i], 2);
    }
    double spread[2] = {0};
    for (int i = 0; i < samples->count; i++) {
        kw_add_scaled(points[i], -1, mean, 2);
        spread[0] += 2 * points[i][0] * points[i][1];
        spread[1] += points[i][1] * points[i][1] - points[i][0] * points[i][0];
    }
    double centre[3] = {0};
    form->sizes[1] = form->kind == KW_FORM_CONE ? atan2(spread[0], spread[1]) / 2
                                                : fit_ball(points, samples->count, 2, centre);
    form->sizes[0] = mean[0] + centre[0];
    kw_add_scaled(form->origin, mean[1] + centre[1], form->axis, 3);
}

// The mean normal of a face, or that of the area which a curve goes round.
static void find_normal(const KwFormSamples *samples, double (*points)[3], KwForm *form) {
    for (int i = 0; i < samples->count; i++) {
        double area[3];
        kw_cross(points[i], points[(i + 1) % samples->count], area);
        kw_add_scaled(form->axis, 1, form->kind == KW_FORM_PLANE ? samples->at[i].normal : area, 3);
    }
    kw_normalise(form->axis);
}

int kw_form_starts(KwFormKind kind, const KwFormSamples *samples, KwForm starts[KW_MOST_STARTS]) {
    g_autofree double(*points)[3] = g_malloc0_n(samples->count, sizeof *points);
    for (int i = 0; i < samples->count; i++)
        place_of(samples, i, points[i]);
    double axes[KW_MOST_STARTS][3] = {{0, 0, kind == KW_FORM_SPHERE}};
    const bool revolved = kind == KW_FORM_CYLINDER || kind == KW_FORM_CONE || kind == KW_FORM_TORUS;
    const int count = revolved ? find_axes(kind, samples, axes) : 1;
    for (int k = 0; k < count; k++) {
        KwForm form = {.kind = kind, .axis = {axes[k][0], axes[k][1], axes[k][2]}};
        if (kind == KW_FORM_PLANE || kind == KW_FORM_CIRCLE)
            find_normal(samples, points, &form);
        if (kind == KW_FORM_SPHERE)
            form.sizes[0] = fit_ball(points, samples->count, 3, form.origin);
        else if (kind != KW_FORM_PLANE)
            form.sizes[0] = place_axis(&form, samples, points);
        if (kind == KW_FORM_CONE || kind == KW_FORM_TORUS)
            fit_profile(&form, samples, points);
        for (int c = 0; c < 3; c++)
            form.origin[c] = samples->centre[c] + samples->size * form.origin[c];
        form.sizes[0] *= samples->size;
        form.sizes[1] *= kind == KW_FORM_CONE ? 1 : samples->size;
        starts[k] = form;
    }
    return count;
}
