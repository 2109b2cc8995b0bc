#include "core/operations/options-private.h"

#include <math.h>

const KwOptions *kw_options_or_defaults(const KwOptions *options) {
    static const KwOptions DEFAULTS = {0};
    return options ? options : &DEFAULTS;
}

KwOptions *kw_options_new(void) {
    return g_new0(KwOptions, 1);
}

void kw_options_free(KwOptions *options) {
    g_return_if_fail(options);
    g_clear_pointer(&options->objects, g_ptr_array_unref);
    g_free(options);
}

void kw_options_choose(KwOptions *options, const char *object) {
    g_return_if_fail(options && object);
    if (!options->objects)
        options->objects = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(options->objects, g_strdup(object));
}

void kw_options_set_method(KwOptions *options, KwMethod method) {
    g_return_if_fail(options && (guint)method <= KW_METHOD_L2);
    options->projection.method = method;
}

void kw_options_set_boundary(KwOptions *options, KwBoundary boundary) {
    g_return_if_fail(options && (guint)boundary <= KW_BOUNDARY_TANGENTS);
    options->projection.boundary = boundary;
}

void kw_options_set_averaging(KwOptions *options, KwAveraging averaging) {
    g_return_if_fail(options && (guint)averaging <= KW_AVERAGE_EQUAL);
    options->averaging = averaging;
}

void kw_options_set_history(KwOptions *options, KwHistory history) {
    g_return_if_fail(options && (guint)history <= KW_HISTORY_NONE);
    options->history = history;
}

void kw_options_set_metric(KwOptions *options, KwMetric metric) {
    g_return_if_fail(options && (unsigned)metric <= KW_METRIC_SHAPE);
    options->metric = metric;
}

void kw_options_set_keep_splines(KwOptions *options, bool keep) {
    g_return_if_fail(options);
    options->keep_splines = keep;
}

void kw_options_set_tspline(KwOptions *options, bool tspline) {
    g_return_if_fail(options);
    options->tspline = tspline;
}

void kw_options_set_flip(KwOptions *options, bool flip) {
    g_return_if_fail(options);
    options->flip = flip;
}

void kw_options_set_solid(KwOptions *options, bool solid) {
    g_return_if_fail(options);
    options->solid = solid;
}

void kw_options_set_side(KwOptions *options, KwShellSide side) {
    g_return_if_fail(options && (unsigned)side <= KW_SHELL_BACK);
    options->side = side;
}

void kw_options_set_gap(KwOptions *options, double gap) {
    g_return_if_fail(options && isfinite(gap) && gap >= 0);
    options->gap = gap;
}

void kw_options_set_angle(KwOptions *options, double degrees) {
    g_return_if_fail(options && isfinite(degrees) && degrees >= 0);
    options->angle = degrees;
}

void kw_options_set_volumes(KwOptions *options, bool volumes) {
    g_return_if_fail(options);
    options->volumes = volumes;
}

void kw_options_set_corners(KwOptions *options, KwCorners corners) {
    g_return_if_fail(options && (unsigned)corners <= KW_CORNERS_MITRE);
    options->corners = corners;
}

void kw_options_set_degree(KwOptions *options, int degree) {
    g_return_if_fail(options && degree >= 0 && degree <= KW_MAX_DEGREE);
    options->degree = degree;
}

void kw_options_set_mesh_tolerance(KwOptions *options, double tolerance) {
    g_return_if_fail(options && isfinite(tolerance) && tolerance >= 0);
    options->mesh_tolerance = tolerance;
}

void kw_options_set_faceted(KwOptions *options, bool faceted) {
    g_return_if_fail(options);
    options->faceted = faceted;
}
