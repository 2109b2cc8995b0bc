// The .g2 format of GoTools, SISL and Splipy: spline curves, surfaces and volumes.
#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/formats/format.h"
#include "core/formats/scanner.h"
#include "core/spline/field.h"
#include "core/spline/net.h"

// By number of directions.
static const int CLASSES[] = {0, 100, 200, 700};

static bool recognises(const char *text) {
    return g_regex_match_simple("^\\d{3}\\s+1\\s+0\\s+\\d+\\s", text, 0, G_REGEX_MATCH_ANCHORED);
}

static char *default_name(int directions, int index) {
    return g_strdup_printf("%s %d", kw_directions_noun(directions), index + 1);
}

static const char *describe_class(int class) {
    if (class == 210)
        return "a trimmed surface";
    if (class == 293 || class == 793)
        return "an LR spline";
    if (class > 100 && class < 200)
        return "an analytic or derived curve";
    if (class > 200 && class < 300)
        return "an analytic or derived surface";
    return class == 400 || class == 410 ? "a point or line cloud" : "unknown";
}

static bool read_header(KwScanner *scanner, int *directions, GPtrArray *warnings, GError **error) {
    int class = 0;
    if (!kw_scanner_integer(scanner, "the class of an object", &class, error))
        return false;
    for (*directions = KW_MAX_DIRECTIONS; *directions > 0 && CLASSES[*directions] != class;)
        --*directions;
    // Objects carry no length, so one of another class cannot be skipped.
    if (*directions == 0)
        return kw_fail(error, KW_ERROR_UNSUPPORTED,
                       "line %d: class %d is %s; only spline curves (100), surfaces (200) and "
                       "volumes (700) are read",
                       scanner->line, class, describe_class(class));

    int version[2];
    int extras = 0;
    if (!kw_scanner_integer(scanner, "the major version", &version[0], error) ||
        !kw_scanner_integer(scanner, "the minor version", &version[1], error) ||
        !kw_scanner_integer(scanner, "the number of colour values", &extras, error))
        return false;
    if (version[0] != 1)
        return kw_fail(error, KW_ERROR_UNSUPPORTED, "line %d: version %d.%d is not read, only 1",
                       scanner->line, version[0], version[1]);
    if (extras > 0)
        kw_warn(warnings, "The colours of the objects were not read.");
    g_autofree double *colour = kw_scanner_reals(scanner, "a colour value", extras, error);
    return colour != NULL;
}

static KwKnots *read_knots(KwScanner *scanner, int direction, GError **error) {
    int count = 0;
    int order = 0;
    if (!kw_scanner_integer(scanner, "the number of control points", &count, error) ||
        !kw_scanner_integer(scanner, "the order", &order, error))
        return NULL;
    g_autofree double *values = kw_scanner_reals(scanner, "a knot", count + order, error);
    if (!values)
        return NULL;
    KwKnots *knots = kw_knots_new(order - 1, values, count + order, false, error);
    if (!knots)
        g_prefix_error(error, "line %d, direction %s: ", scanner->line,
                       kw_direction_name(direction));
    return knots;
}

static KwSpace *read_space(KwScanner *scanner, int directions, GError **error) {
    g_autoptr(GPtrArray) knots = g_ptr_array_new_with_free_func((GDestroyNotify)kw_knots_unref);
    for (int d = 0; d < directions; d++) {
        KwKnots *next = read_knots(scanner, d, error);
        if (!next)
            return NULL;
        g_ptr_array_add(knots, next);
    }
    return kw_space_new_tensor(directions, (KwKnots *const *)knots->pdata, error);
}

static KwSpline *read_spline(KwScanner *scanner, int directions, GError **error) {
    int dimension = 0;
    int rational = 0;
    if (!kw_scanner_integer(scanner, "the dimension", &dimension, error) ||
        !kw_scanner_integer(scanner, "the rational flag", &rational, error))
        return NULL;
    if (dimension < 1 || dimension > 3 || rational > 1)
        return kw_fail_null(error, KW_ERROR_SYNTAX,
                            "line %d: expected a dimension from 1 to 3 and a rational flag of 0 or "
                            "1, but found %d and %d",
                            scanner->line, dimension, rational);
    g_autoptr(KwSpace) space = read_space(scanner, directions, error);
    if (!space)
        return NULL;

    const int count = kw_space_function_count(space);
    const int line = scanner->line + 1;
    g_auto(KwNet) net = {
        .size = {count, 1, 1}, .width = dimension + rational, .rational = rational};
    net.values = kw_scanner_reals(scanner, "a coordinate", (gint64)count * net.width, error);
    if (!net.values)
        return NULL;
    g_autoptr(KwSpline) unchecked = kw_net_to_spline(&net, space);
    KwSpline *spline =
        kw_spline_new(space, dimension, count, unchecked->points, unchecked->weights, error);
    if (!spline)
        g_prefix_error(error, "lines %d to %d: ", MIN(line, scanner->line), scanner->line);
    return spline;
}

static KwModel *read_g2(const char *text, GPtrArray *warnings, GError **error) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    KwScanner scanner = kw_scanner_of(text);
    while (!kw_scanner_at_end(&scanner)) {
        int directions = 0;
        if (!read_header(&scanner, &directions, warnings, error))
            return NULL;
        g_autoptr(KwSpline) spline = read_spline(&scanner, directions, error);
        if (!spline)
            return NULL;
        g_autofree char *name = default_name(directions, kw_model_count(model));
        kw_model_add(model, name, spline);
    }
    return g_steal_pointer(&model);
}

static void write_line(GString *text, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        g_string_append(text, kw_number(values[i]).text);
        g_string_append_c(text, i + 1 < count ? ' ' : '\n');
    }
}

// Splipy reads line by line: a knot vector per line, a point per line, and no colour.
static void write_spline(GString *text, const KwSpline *spline) {
    const KwSpace *space = spline->space;
    g_string_append_printf(text, "%d 1 0 0\n%d %d\n", CLASSES[space->directions], spline->dimension,
                           spline->weights != NULL);
    for (int d = 0; d < space->directions; d++) {
        const KwKnots *knots = space->knots[d];
        g_string_append_printf(text, "%d %d\n", knots->count, knots->degree + 1);
        write_line(text, knots->values, knots->count + knots->degree + 1);
    }
    g_auto(KwNet) net = kw_net_of(spline);
    for (size_t i = 0; i < kw_net_length(&net); i += net.width)
        write_line(text, net.values + i, net.width);
}

static void warn_of_losses(const KwObject *object, int index, GPtrArray *warnings) {
    const KwSpace *space = object->result->space;
    g_autofree char *name = default_name(space->directions, index);
    if (!g_str_equal(name, object->name))
        kw_warn(warnings, "A .g2 file holds no names.");
    if (kw_object_is_edited(object))
        kw_warn(warnings, "A .g2 file holds the results, without their originals and steps.");
    if (kw_spline_field_count(object->result) > 0)
        kw_warn(warnings, "A .g2 file holds no fields.");
    for (int d = 0; d < space->directions; d++)
        if (space->knots[d]->periodic)
            kw_warn(warnings, "A .g2 file does not mark periodic splines; their shape is kept.");
}

static bool write_g2(const KwModel *model, GString *text, GPtrArray *warnings, GError **error) {
    if (kw_model_count(model) == 0)
        return kw_fail(error, KW_ERROR_REFUSED, "a .g2 file needs at least one object");
    if (kw_model_units(model))
        kw_warn(warnings, "A .g2 file holds no units.");
    for (int i = 0; i < kw_model_count(model); i++) {
        warn_of_losses(kw_model_object(model, i), i, warnings);
        write_spline(text, kw_model_spline(model, i));
    }
    return true;
}

const KwFormat KW_FORMAT_G2 = {"GoTools", "g2", false, recognises, read_g2, write_g2};
