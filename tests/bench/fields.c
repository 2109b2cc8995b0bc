// Times lifting, formulas and shells on a thousand bicubic elements of each kind of space.
#include "tests/support/fields.h"
#include "core/edit/fields/formula.h"
#include "core/edit/offset/thicken.h"

#include <math.h>
#include <time.h>

enum {
    ROUNDS = 5
};

static const KwFunctionOptions BEZIER = {.method = KW_METHOD_BEZIER};

static double lap(clock_t *start) {
    const clock_t before = *start;
    *start = clock();
    return 1e3 * (double)(*start - before) / CLOCKS_PER_SEC;
}

static void time_on(const char *name, const KwSpline *surface) {
    g_autoptr(KwFormula) formula = kw_formula_new("sin(3*x)*cos(2*y)", NULL, NULL);
    const KwFunction function = kw_formula_function(formula);
    double best[] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};
    for (int round = 0; round < ROUNDS; round++) {
        clock_t start = clock();
        g_autoptr(KwSpline) lifted = kw_normals_lift(surface, &BEZIER, NULL, NULL, NULL);
        best[0] = fmin(best[0], lap(&start));
        kw_normals_measure(surface, lifted, &(KwFieldError){0}, NULL, NULL);
        best[1] = fmin(best[1], lap(&start));
        kw_spline_unref(kw_normals_lift(surface, NULL, NULL, NULL, NULL));
        best[2] = fmin(best[2], lap(&start));
        kw_spline_unref(kw_function_project(&function, surface, &BEZIER, NULL, NULL, NULL));
        best[3] = fmin(best[3], lap(&start));
        g_autoptr(KwOffset) offset =
            kw_offset_new(surface, &(KwOffsetOptions){.projection = BEZIER}, NULL, NULL);
        best[4] = fmin(best[4], lap(&start));
        g_array_unref(kw_shell_new(offset, 0.1, KW_SHELL_BOTH, NULL));
        best[5] = fmin(best[5], lap(&start));
    }
    g_print("%-10s", name);
    for (size_t i = 0; i < G_N_ELEMENTS(best); i++)
        g_print("%9.2f", best[i]);
    g_print("\n");
}

int main(void) {
    g_autoptr(KwSpline) grid = unit_grid(2, 3, 32);
    g_autoptr(KwSpline) tensor = project_formula("x, y, sin(4*x)*cos(3*y)/4", grid, BEZIER);
    g_autoptr(KwSpline) tspline = apply(tensor, "insert u 0.51 from 0.25 to 0.5", 0, 0);
    g_autoptr(KwSpline) extracted = extracted_from(tensor, false);
    g_print("ms             lift  measure     auto  formula   offset    shell\n");
    time_on("tensor", tensor);
    time_on("T-spline", tspline);
    time_on("extracted", extracted);
    return 0;
}
