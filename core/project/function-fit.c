#include "core/project/function-fit.h"

#include "core/base/sparse.h"
#include "core/spline/spline-private.h"

// Raising the diagonal by these fractions keeps the equations definite: against their own rounding
// at high degree, and where the functions of an extracted space are linearly dependent.
static const long double DAMPING = 1e-18L;
static const long double DEPENDENT_DAMPING = 1e-15L;

// A function below this on the domain, as at an unclamped end, is too faint to be moved. Its
// control value would be rounding errors divided by its size.
static const long double FAINT = 1e-12L;

typedef struct {
    int column;
    long double value;
} Entry;

// The normal equations for a correction.
typedef struct {
    KwSpline *field;
    int count;
    int *unknown_of;        // for each function, or -1
    GPtrArray *rows;        // of the lower triangle: arrays of Entry, ascending
    long double *residuals; // width × count
} System;

static System system_of(KwSpline *field, const bool *unknown) {
    const int functions = kw_spline_point_count(field);
    System system = {field, 0, g_new0(int, functions),
                     g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref), NULL};
    for (int i = 0; i < functions; i++) {
        system.unknown_of[i] = unknown[i] ? system.count++ : -1;
        if (unknown[i])
            g_ptr_array_add(system.rows, g_array_new(false, false, sizeof(Entry)));
    }
    system.residuals = g_new0(long double, (size_t)system.count * field->dimension + 1);
    return system;
}

static void clear_system(System *system) {
    g_free(system->unknown_of);
    g_ptr_array_unref(system->rows);
    g_free(system->residuals);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(System, clear_system)

static void add_entry(GArray *row, Entry entry) {
    guint low = 0;
    for (guint high = row->len; low < high;) {
        const guint middle = (low + high) / 2;
        if (g_array_index(row, Entry, middle).column < entry.column)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < row->len && g_array_index(row, Entry, low).column == entry.column)
        g_array_index(row, Entry, low).value += entry.value;
    else
        g_array_insert_val(row, low, entry);
}

static long double integral(const KwLocal *local, int a, const double *other, size_t stride) {
    const double *series = local->series + (size_t)a * local->terms;
    long double sum = 0;
    for (int k = 0; k < local->terms; k++)
        sum += (long double)series[k] * other[k * stride];
    return sum * local->volume;
}

// Turns the fit of the function into that of what the field still lacks.
static void subtract_field(const KwSpline *field, const KwLocal *local, const double *base,
                           double *fit) {
    const size_t width = field->dimension;
    for (int a = 0; a < local->element.functions; a++) {
        const size_t function = local->functions[a];
        const double weight = field->weights ? field->weights[function] : 1;
        for (size_t c = 0; c < width; c++) {
            const double value = weight * (field->points[function * width + c] - base[c]);
            for (int k = 0; k < local->terms; k++)
                fit[k * width + c] -= value * local->series[(size_t)a * local->terms + k];
        }
    }
}

static void add_row(const System *system, const KwLocal *local, int a, const double *lack) {
    const size_t width = system->field->dimension;
    const int row = system->unknown_of[local->functions[a]];
    for (size_t c = 0; row >= 0 && c < width; c++)
        system->residuals[c * system->count + row] += integral(local, a, lack + c, width);
    if (row >= 0)
        add_entry(system->rows->pdata[row], (Entry){row, FAINT * FAINT * local->volume});
    for (int b = 0; b < local->element.functions; b++) {
        const int column = system->unknown_of[local->functions[b]];
        if (column >= 0 && column <= row)
            add_entry(
                system->rows->pdata[row],
                (Entry){column, integral(local, a, local->series + (size_t)b * local->terms, 1)});
    }
}

static KwSparse *matrix_of(const System *system) {
    const long double damping = system->field->space->extracted ? DEPENDENT_DAMPING : DAMPING;
    const bool curve = system->field->space->directions == 1;
    KwSparse *matrix = kw_sparse_new();
    for (int i = 0; i < system->count; i++) {
        const GArray *row = system->rows->pdata[i];
        for (guint k = 0; k < row->len; k++) {
            const Entry entry = g_array_index(row, Entry, k);
            // Room for the fill of a periodic curve makes the factorisation complete.
            if (curve && k > 0)
                for (int j = g_array_index(row, Entry, k - 1).column + 1; j < entry.column; j++)
                    kw_sparse_add(matrix, j, 0);
            kw_sparse_add(matrix, entry.column,
                          entry.value * (entry.column == i ? 1 + damping : 1));
        }
    }
    return matrix;
}

bool kw_function_fit(const KwFunction *function, const KwSpline *spline, int extra_points,
                     const bool *unknown, KwSpline *field, GCancellable *cancellable,
                     GError **error) {
    const size_t width = function->width;
    g_auto(System) system = system_of(field, unknown);
    g_autoptr(KwSurvey) survey =
        kw_survey_new(function, spline, (KwSurveyOptions){.extra_points = extra_points});
    g_autofree double *base = g_new0(double, width);
    for (int e = 0; e < spline->space->elements; e++) {
        if (!kw_survey_visit(survey, e, cancellable, error))
            return false;
        double *fit = kw_survey_fit_relative(survey, base);
        subtract_field(field, survey->local, base, fit);
        for (int a = 0; a < survey->local->element.functions; a++)
            add_row(&system, survey->local, a, fit);
    }

    g_autoptr(KwSparse) matrix = matrix_of(&system);
    kw_sparse_solve(matrix, system.residuals, (int)width, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    for (size_t c = 0; c < width; c++) {
        const long double *corrections = system.residuals + c * system.count;
        for (int i = 0; i < kw_spline_point_count(field); i++)
            if (unknown[i])
                field->points[i * width + c] += (double)corrections[system.unknown_of[i]] /
                                                (field->weights ? field->weights[i] : 1);
    }
    return true;
}
