#include "core/spline/function.h"

#include "core/base/arrays.h"
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/spline/spline-private.h"
#include "core/spline/unstructured.h"

#include <math.h>
#include <string.h>

enum {
    PLACE_DIGITS = 6
};

void kw_samples_parameters(const KwSamples *samples, int index, double at[KW_MAX_DIRECTIONS]) {
    int place[KW_MAX_DIRECTIONS];
    kw_grid_place(samples->lattice.count, index, place);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        at[d] = samples->lattice.at[d][place[d]];
}

char *kw_place_text(const KwSpace *space, const double *at) {
    GString *text = g_string_new(NULL);
    double place[KW_MAX_DIRECTIONS] = {0};
    const int patch = kw_place_of_parameters(space, at, place);
    if (patch >= 0)
        g_string_append_printf(text, _("patch %d"), patch);
    for (int d = 0; d < space->directions && d < KW_MAX_DIRECTIONS; d++)
        g_string_append_printf(text, "%s%s = %s", text->len ? ", " : "", kw_direction_name(d),
                               kw_number_rounded(place[d], PLACE_DIGITS).text);
    return g_string_free(text, false);
}

static bool refuse_value(const KwSamples *samples, int index, double value, GError **error) {
    double at[KW_MAX_DIRECTIONS];
    kw_samples_parameters(samples, index, at);
    g_autofree char *place = kw_place_text(samples->probe->spline->space, at);
    const double *point = kw_samples_points(samples) + (size_t)index * samples->probe->stride;
    return kw_fail(error, KW_ERROR_REFUSED, "the function is %s at %s (x = %s, y = %s, z = %s)",
                   isnan(value) ? _("not a number") : _("infinite"), place,
                   kw_number_rounded(point[0], PLACE_DIGITS).text,
                   kw_number_rounded(point[1], PLACE_DIGITS).text,
                   kw_number_rounded(point[2], PLACE_DIGITS).text);
}

bool kw_function_evaluate(const KwFunction *function, const KwSamples *samples, double *values,
                          GError **error) {
    function->evaluate(samples, values, function->data);
    for (int i = 0; i < samples->count * function->width; i++)
        if (!isfinite(values[i]))
            return refuse_value(samples, i / function->width, values[i], error);
    return true;
}

// One direction of a lattice, in ascending order.
typedef struct {
    double at; // first, for kw_ascending()
    int index;
} Tick;

typedef struct {
    Tick *ticks;
    int count;
    double end;      // of the domain
    int first, used; // those in the present element
    double *at, *local;
} Axis;

static Axis axis_of(const KwKnots *knots, const double *at, int count) {
    Axis axis = {g_new0(Tick, count + 1), count, knots ? kw_knots_end(knots) : 0,
                 .at = g_new0(double, 2 * count + 1)};
    axis.local = axis.at + count;
    for (int i = 0; knots && i < count; i++)
        axis.ticks[i] = (Tick){kw_knots_confine(knots, at[i]), i};
    qsort(axis.ticks, count, sizeof(Tick), kw_ascending);
    for (int i = 0; i < count; i++)
        axis.at[i] = axis.ticks[i].at;
    return axis;
}

static int select_ticks(Axis *axis, double from, double to) {
    axis->first = kw_count_below(axis->at, axis->count, from);
    axis->used =
        (to == axis->end ? axis->count : kw_count_below(axis->at, axis->count, to)) - axis->first;
    for (int i = 0; i < axis->used; i++)
        axis->local[i] = to > from ? (axis->at[axis->first + i] - from) / (to - from) : 0;
    return axis->used;
}

static void scatter(const Axis *axes, const double *values, size_t width, double *all) {
    const int size[] = {axes[0].count, axes[1].count, axes[2].count};
    for (int k = 0; k < axes[2].used; k++)
        for (int j = 0; j < axes[1].used; j++)
            for (int i = 0; i < axes[0].used; i++, values += width) {
                const int place[] = {axes[0].ticks[axes[0].first + i].index,
                                     axes[1].ticks[axes[1].first + j].index,
                                     axes[2].ticks[axes[2].first + k].index};
                memcpy(all + kw_grid_index(size, place) * width, values, width * sizeof *values);
            }
}

double *kw_function_sample(const KwFunction *function, const KwSpline *spline,
                           const KwLattice *lattice, GCancellable *cancellable) {
    const KwSpace *space = spline->space;
    Axis axes[KW_MAX_DIRECTIONS];
    size_t length = function->width;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        axes[d] = axis_of(space->knots[d], lattice->at[d], space->knots[d] ? lattice->count[d] : 1);
        length *= axes[d].count;
    }
    double *all = g_new0(double, length);
    g_autofree double *values = g_new(double, length);
    g_autoptr(KwLocal) local = kw_local_new(space, false);
    g_autoptr(KwProbe) probe = kw_probe_new(spline);
    g_auto(KwNodes) nodes = {0};
    for (int e = 0; e < space->elements && !g_cancellable_is_cancelled(cancellable); e++) {
        const KwElement element = kw_space_element(space, e);
        KwSamples samples = {.count = 1, .probe = probe};
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            samples.count *= select_ticks(&axes[d], element.from[d], element.to[d]);
        if (samples.count == 0)
            continue;
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            samples.lattice.at[d] = axes[d].at + axes[d].first;
            samples.lattice.count[d] = axes[d].used;
            kw_nodes_set(&nodes, d, local->order[d], axes[d].local, axes[d].used);
        }
        kw_local_load(local, e);
        kw_probe_load(probe, local, &nodes);
        function->evaluate(&samples, values, function->data);
        scatter(axes, values, function->width, all);
    }
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        g_free(axes[d].ticks);
        g_free(axes[d].at);
    }
    return all;
}

char *kw_point_text(const double point[3]) {
    // A coordinate that is rounding beside the others is 0.
    const double least = 1e-6 * (fabs(point[0]) + fabs(point[1]) + fabs(point[2]));
    GString *text = g_string_new(NULL);
    for (int c = 0; c < 3; c++)
        g_string_append_printf(text, c ? ", %s" : "(%s",
                               kw_number_rounded(fabs(point[c]) > least ? point[c] : 0, 5).text);
    return g_string_free(g_string_append_c(text, ')'), false);
}
