#include "core/base/duals.h"

#include "core/base/vector.h"

#include <glib.h>
#include <string.h>

// Gram-Schmidt. Each row of `work` is a vector of `length` numbers, followed by the combination of
// the given rows that makes it.
static void orthogonalise(double *work, int a, int length, size_t stride) {
    double *own = work + a * stride;
    for (int pass = 0; pass < 2; pass++)
        for (int b = 0; b < a; b++) {
            const double part = kw_dot(own, work + b * stride, length);
            for (int k = 0; k <= length + b; k++)
                own[k] -= part * work[b * stride + k];
        }
}

void kw_duals_of_rows(const double *rows, int count, int length, double dependent, double *duals,
                      double *growths) {
    const size_t stride = (size_t)length + count;
    g_autofree double *work = g_new0(double, count *stride);
    g_autofree double *norms = g_new0(double, count);
    memset(duals, 0, sizeof *duals * count * length);
    for (int a = 0; a < count; a++) {
        double *own = memcpy(work + a * stride, rows + (size_t)a * length, sizeof *rows * length);
        norms[a] = sqrt(kw_dot(own, own, length));
        own[length + a] = 1;
        orthogonalise(work, a, length, stride);
        const double rest = sqrt(kw_dot(own, own, length));
        const bool independent = rest > dependent * norms[a];
        growths[a] = independent ? 0 : INFINITY;
        for (int b = 0; !independent && b < a; b++)
            if (fabs(own[length + b]) * norms[b] > dependent * norms[a])
                growths[b] = INFINITY;
        for (size_t k = 0; k < stride; k++)
            own[k] = independent ? own[k] / rest : 0;
        for (int b = 0; b <= a; b++)
            for (int k = 0; k < length; k++)
                duals[b * length + k] += own[length + b] * own[k];
    }
    for (int i = 0; i < count * length; i++)
        growths[i / length] += fabs(duals[i]);
}
