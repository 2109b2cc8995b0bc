#include "core/base/parallel.h"
#include "core/base/bounds.h"
#include "tests/support/property.h"

#include <math.h>

typedef struct {
    gint *visits;
    size_t row; // the length of a nested loop, or 0
} Counting;

static void count(KwShare share, gpointer data) {
    const Counting *counting = data;
    g_assert_cmpint(share.number, <, KW_MAX_PIECES);
    g_assert_cmpuint(share.from, <, share.to);
    for (size_t i = share.from; i < share.to; i++) {
        if (counting->row > 0)
            kw_parallel_for(counting->row, KW_PIECE_WORK, count,
                            &(Counting){counting->visits + i * counting->row, 0});
        else
            g_atomic_int_inc(&counting->visits[i]);
    }
}

static void each_once(GRand *rand) {
    kw_set_thread_count(g_rand_int_range(rand, 1, 9));
    const size_t rows = g_rand_int_range(rand, 0, 150);
    const size_t row = g_rand_int_range(rand, 0, 5);
    g_autofree gint *visits = g_new0(gint, rows * MAX(row, 1) + 1);
    const int pieces = kw_parallel_for(rows, g_rand_int_range(rand, 0, 2 * KW_PIECE_WORK), count,
                                       &(Counting){visits, row});
    check_at_most("pieces", pieces, (double)MIN(rows, KW_MAX_PIECES));
    for (size_t i = 0; i < rows * MAX(row, 1); i++)
        g_assert_cmpint(visits[i], ==, 1);
}

static void range(GRand *rand) {
    const int width = g_rand_int_range(rand, 1, 8);
    const int count = g_rand_int_range(rand, 2, 80);
    g_autofree double *values = g_new0(double, (size_t)count *width);
    for (int i = 0; i < count * width; i++)
        values[i] = g_rand_double_range(rand, -1, 1) + 3 * (i % width) - 2;
    const bool spoilt = g_rand_boolean(rand);
    if (spoilt)
        values[g_rand_int_range(rand, 0, count) * width] = NAN;

    const KwBounds found = kw_bounds_of(values, count, width);
    g_assert_cmpint(found.has_nan, ==, spoilt);
    for (int c = 0; c < 3; c++) {
        double low = c < width ? INFINITY : 0;
        double high = -low;
        for (int i = 0; c < width && i < count; i++) {
            low = fmin(low, values[i * width + c]);
            high = fmax(high, values[i * width + c]);
        }
        check_at_most("miss", fabs(found.low[c] - low) + fabs(found.high[c] - high), 0);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/parallel/each-once", each_once, 200);
    add_property("/parallel/range", range, 300);
    return g_test_run();
}
