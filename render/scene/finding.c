#include "render/scene/finding.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/edit/fields/curvature.h"
#include "core/edit/fields/formula.h"
#include "core/spline/extracted.h"
#include "core/spline/spline-internal.h"

static bool lift(KwFinding *finding, GCancellable *cancellable, GError **error) {
    finding->field = kw_normals_lift(finding->spline, NULL, &finding->method, cancellable, error);
    return finding->field &&
           kw_normals_measure(finding->spline, finding->field, &finding->error, cancellable,
                              error) &&
           kw_creases_find(finding->spline, &finding->creases, cancellable, error);
}

static bool project(KwFinding *finding, GCancellable *cancellable, GError **error) {
    g_autoptr(KwFormula) formula = kw_formula_new(finding->lens.formula, NULL, error);
    if (!formula)
        return false;
    const KwFunction function = kw_formula_function(formula);
    if (function.width > 3)
        return kw_fail(error, KW_ERROR_REFUSED, "only up to three components can be shown");
    finding->field =
        kw_function_project(&function, finding->spline, NULL, &finding->method, cancellable, error);
    return finding->field && kw_function_measure(&function, finding->spline, finding->field, NULL,
                                                 &finding->error, cancellable, error);
}

static bool find(KwFinding *finding, GCancellable *cancellable, GError **error) {
    if (finding->lens.kind == KW_LENS_NORMALS)
        return lift(finding, cancellable, error);
    if (finding->lens.kind == KW_LENS_FORMULA)
        return project(finding, cancellable, error);
    return kw_space_directions(kw_spline_space(finding->spline)) == 2 ||
           kw_fail(error, KW_ERROR_REFUSED, "only a surface has this curvature");
}

KwFinding *kw_finding_new(const KwSpline *spline, bool reversed, const KwLens *lens,
                          GCancellable *cancellable) {
    KwFinding *finding = g_atomic_rc_box_new0(KwFinding);
    finding->lens = *lens;
    finding->reversed = reversed;
    finding->spline = kw_spline_ref(spline);
    g_autoptr(GError) error = NULL;
    if (!find(finding, cancellable, &error)) {
        finding->trouble = g_strdup(error->message);
        g_clear_pointer(&finding->field, kw_spline_unref);
    }
    return finding;
}

KwFinding *kw_finding_ref(const KwFinding *finding) {
    return g_atomic_rc_box_acquire((KwFinding *)finding);
}

static void finalize(gpointer data) {
    KwFinding *finding = data;
    kw_spline_unref(finding->spline);
    g_clear_pointer(&finding->field, kw_spline_unref);
    g_free(finding->trouble);
}

void kw_finding_unref(KwFinding *finding) {
    g_atomic_rc_box_release_full(finding, finalize);
}

KwErrorKind kw_lens_ramp(const KwLens *lens) {
    const bool misfit =
        lens->kind == KW_LENS_NORMALS || (lens->kind == KW_LENS_FORMULA && lens->misfit);
    return misfit ? KW_ERROR_DISTANCE : KW_ERROR_NORMAL;
}

const double *kw_finding_worst(const KwFinding *finding, double *error) {
    if (!finding->field || kw_lens_ramp(&finding->lens) != KW_ERROR_DISTANCE)
        return NULL;
    const bool angle = finding->lens.kind == KW_LENS_NORMALS && finding->lens.angle;
    *error = angle ? finding->error.angle : finding->error.max;
    return angle ? finding->error.angle_at : finding->error.at;
}

// Two vectors per sample: the function and its projection; or the two curvatures and nothing.
static KwVec *sample_pairs(const KwFinding *finding, const KwLattice *lattice, int count) {
    KwVec *pairs = g_new0(KwVec, (size_t)2 * count);
    g_autofree double *exact = NULL;
    int width = 3;
    if (finding->lens.kind == KW_LENS_NORMALS) {
        exact = kw_normals_sample(finding->spline, lattice, NULL);
    } else if (finding->lens.kind == KW_LENS_FORMULA) {
        g_autoptr(KwFormula) formula = kw_formula_new(finding->lens.formula, NULL, NULL);
        const KwFunction function = kw_formula_function(formula);
        exact = kw_function_sample(&function, finding->spline, lattice, NULL);
        width = function.width;
    } else {
        exact = kw_surface_curvature(finding->spline, lattice);
        width = 2;
    }
    g_autofree double *projected =
        finding->field ? kw_spline_sample(finding->field, lattice, KW_SAMPLE_POINTS) : NULL;
    for (size_t i = 0; i < (size_t)count; i++) {
        double padded[3] = {0};
        memcpy(padded, exact + i * width, width * sizeof *exact);
        pairs[2 * i] = kw_vec_of(padded);
        pairs[2 * i + 1] = projected ? kw_vec_of(projected + 3 * i) : (KwVec){0};
    }
    return pairs;
}

static double value_of(const KwFinding *finding, const KwVec pair[2]) {
    const KwLens *lens = &finding->lens;
    if (lens->kind == KW_LENS_GAUSSIAN || lens->kind == KW_LENS_MEAN)
        return lens->kind == KW_LENS_GAUSSIAN ? pair->x : pair->y;
    if (lens->kind == KW_LENS_FORMULA && !lens->misfit)
        return finding->field->dimension == 1 ? pair[1].x : kw_vec_length(pair[1]);
    if (lens->kind == KW_LENS_NORMALS && (lens->angle || kw_vec_length(pair[0]) == 0))
        return kw_vec_degrees(pair[0], pair[1]);
    return kw_vec_length(kw_vec_sub(pair[1], pair[0]));
}

void kw_finding_colour(const KwFinding *finding, const KwLattice *lattice, KwSampling *sampling) {
    g_autofree KwVec *pairs =
        finding->trouble ? NULL : sample_pairs(finding, lattice, sampling->count);
    for (int kind = 0; kind < KW_ERROR_KINDS; kind++) {
        g_free(sampling->errors[kind]);
        sampling->errors[kind] = g_new0(double, sampling->count);
    }
    for (size_t i = 0; pairs && i < (size_t)sampling->count; i++) {
        const double value = value_of(finding, pairs + 2 * i);
        sampling->errors[KW_ERROR_DISTANCE][i] = sampling->errors[KW_ERROR_NORMAL][i] =
            isfinite(value) ? value : 0;
    }
}

// On an extracted surface it takes the one element, as sampling would go through them all.
static KwVec *sample_pair(const KwFinding *finding, const double *at) {
    const KwSpace *space = kw_spline_space(finding->spline);
    const int element = (int)CLAMP(at[0], 0, kw_space_element_count(space) - 1);
    const bool extracted = kw_space_is_extracted(space);
    g_autoptr(KwSpline) patch =
        extracted ? kw_spline_element_patch(finding->spline, element) : NULL;
    g_autoptr(KwSpline) field =
        extracted && finding->field ? kw_spline_element_patch(finding->field, element) : NULL;
    const KwFinding part = {.lens = finding->lens, .spline = patch, .field = field};
    return sample_pairs(extracted ? &part : finding, &(KwLattice){{at, at + 1, at + 2}, {1, 1, 1}},
                        1);
}

char *kw_finding_describe(const KwFinding *finding, const double *at, const char *units) {
    if (finding->trouble)
        return NULL;
    g_autofree KwVec *pair = sample_pair(finding, at);
    const KwNumberText misfit = kw_number_rounded(kw_vec_length(kw_vec_sub(pair[1], pair[0])), 3);
    if (finding->lens.kind == KW_LENS_NORMALS)
        return g_strdup_printf(_("length %s · error %s, %s°"),
                               kw_number_rounded(kw_vec_length(pair[1]), 4).text, misfit.text,
                               kw_number_rounded(kw_vec_degrees(pair[0], pair[1]), 3).text);
    if (finding->lens.kind == KW_LENS_FORMULA)
        return g_strdup_printf(
            _("%s %s · error %s"), finding->field->dimension == 1 ? _("value") : _("length"),
            kw_number_rounded(finding->field->dimension == 1 ? pair[1].x : kw_vec_length(pair[1]),
                              4)
                .text,
            misfit.text);
    g_autofree char *gaussian =
        g_strconcat(kw_number_rounded(pair->x, 3).text, units ? " /" : NULL, units, "²", NULL);
    g_autofree char *mean = g_strjoin(" /", kw_number_rounded(pair->y, 3).text, units, NULL);
    return g_strdup_printf(_("Gaussian %s · mean %s"), gaussian, mean);
}
