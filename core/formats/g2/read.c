#include "core/formats/g2/read.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/g2/bodies.h"
#include "core/formats/raw-spline.h"
#include "core/formats/skipped.h"
#include "core/spline/spline-private.h"

#include <math.h>

// In radians. Trims that pass the stated range of an angle by more go across the seam.
static const double PAST_SEAM = 1e-3;

typedef struct {
    KwScanner scanner;
    KwModel *model;
    KwSkipped *skipped;
} Reader;

static bool read_header(Reader *reader, int *class, GError **error) {
    KwScanner *scanner = &reader->scanner;
    int version[2];
    int extras = 0;
    if (!kw_scanner_integer(scanner, N_("the class of an object"), class, error) ||
        !kw_scanner_integer(scanner, N_("the major version"), &version[0], error) ||
        !kw_scanner_integer(scanner, N_("the minor version"), &version[1], error) ||
        !kw_scanner_integer(scanner, N_("the number of colour values"), &extras, error))
        return false;
    if (version[0] != 1)
        return kw_fail(error, KW_ERROR_UNSUPPORTED, "line %d: version %d.%d is not read, only 1",
                       scanner->line, version[0], version[1]);
    if (extras > 0)
        kw_skipped_add(reader->skipped, _("colour"));
    g_autofree double *colour = kw_scanner_reals(scanner, N_("a colour value"), extras, error);
    return colour != NULL;
}

// An edge has a curve in parameters, or one in space, or both. `*curve` is the first, or NULL.
static bool read_edge(KwScanner *scanner, KwSpline **curve, GError **error) {
    int preferred = 0;
    int classes[2];
    if (!kw_scanner_integer(scanner, N_("which curve of an edge is preferred"), &preferred,
                            error) ||
        !kw_scanner_integer(scanner, N_("the class of a trim curve"), &classes[0], error) ||
        !kw_scanner_integer(scanner, N_("the class of a space curve"), &classes[1], error))
        return false;
    g_autoptr(KwSpline) in_space = NULL;
    for (int i = 0; i < 2; i++) {
        // Old files say 1 for a spline.
        const int class = classes[i] == 1 ? KW_G2_CURVE : classes[i];
        if (class != 0 && !kw_g2_read_curve(scanner, class, i ? &in_space : curve, error))
            return false;
    }
    return true;
}

static bool read_loop(KwScanner *scanner, GPtrArray *curves, bool *whole, GError **error) {
    int count = 0;
    double tolerance = 0;
    if (!kw_scanner_integer(scanner, N_("the number of curves in a loop"), &count, error) ||
        !kw_scanner_real(scanner, N_("the tolerance of a loop"), &tolerance, error))
        return false;
    for (int i = 0; i < count; i++) {
        g_autoptr(KwSpline) curve = NULL;
        if (!read_edge(scanner, &curve, error))
            return false;
        *whole &= curve != NULL;
        if (curve)
            g_ptr_array_add(curves, g_steal_pointer(&curve));
    }
    return true;
}

static bool read_loops(Reader *reader, GPtrArray *loops, GError **error) {
    int count = 0;
    bool whole = true;
    if (!kw_scanner_integer(&reader->scanner, N_("the number of loops"), &count, error))
        return false;
    for (int i = 0; i < count; i++)
        if (!read_loop(&reader->scanner, kw_loop_list_add(loops), &whole, error))
            return false;
    if (!whole) {
        kw_skipped_add(reader->skipped, _("trims that are given only in space"));
        g_ptr_array_set_size(loops, 0);
    }
    return true;
}

// Files give a plane a side of 1e8, which would leave no digits for the face on it.
static void narrow(KwInterval *range, const GPtrArray *loops, int direction) {
    double from = INFINITY;
    double to = -INFINITY;
    for (guint i = 0; i < loops->len; i++) {
        const GPtrArray *curves = loops->pdata[i];
        for (guint k = 0; k < curves->len; k++) {
            double low[3];
            double high[3];
            kw_spline_bounds(curves->pdata[k], low, high);
            from = fmin(from, low[direction]);
            to = fmax(to, high[direction]);
        }
    }
    if (from >= to)
        return;
    const bool across = range->angular && fmax(range->from - from, to - range->to) > PAST_SEAM;
    range->from = across ? from : fmax(from, range->from);
    range->to = across ? to : fmin(to, range->to);
}

static bool carry_over(GPtrArray *curves, const KwInterval ranges[2], GError **error) {
    for (guint i = 0; i < curves->len; i++) {
        KwSpline *carried = kw_analytic_trim(curves->pdata[i], ranges, error);
        if (!carried)
            return false;
        kw_spline_unref(curves->pdata[i]);
        curves->pdata[i] = carried;
    }
    return true;
}

static bool add_surface(Reader *reader, KwG2Surface *surface, GPtrArray *loops, GError **error) {
    KwInterval ranges[2];
    for (int d = 0; d < 2; d++) {
        KwInterval *range = &surface->ranges[d ^ surface->swapped];
        if (surface->class != KW_G2_SURFACE)
            narrow(range, loops, d);
        ranges[d] = *range;
    }
    if (isinf(ranges[0].to) || isinf(ranges[1].to)) {
        kw_skipped_add(reader->skipped, _("surface without bounds"));
        return true;
    }
    g_autoptr(KwSpline) spline = kw_g2_surface_to_spline(surface, error);
    if (!spline)
        return false;
    for (guint i = 0; i < loops->len; i++)
        if (!carry_over(loops->pdata[i], ranges, error))
            return false;
    kw_model_add_read(reader->model, NULL, spline, loops);
    return true;
}

static bool read_surface(Reader *reader, int class, GError **error) {
    KwScanner *scanner = &reader->scanner;
    const int line = scanner->line;
    const bool trimmed = class == KW_G2_TRIMMED;
    g_auto(KwG2Surface) surface = {0};
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    if ((trimmed && !kw_scanner_integer(scanner, N_("the class of a surface"), &class, error)) ||
        !kw_g2_read_surface(scanner, class, &surface, error) ||
        (trimmed && !read_loops(reader, loops, error)))
        return false;
    return add_surface(reader, &surface, loops, error) || kw_blame_line(line, error);
}

static bool read_object(Reader *reader, GError **error) {
    int class = 0;
    if (!read_header(reader, &class, error))
        return false;
    if (class / 100 == KW_G2_SURFACE / 100)
        return read_surface(reader, class, error);
    g_autoptr(KwSpline) spline =
        class == KW_G2_VOLUME ? kw_g2_read_spline(&reader->scanner, 3, error) : NULL;
    if (class == KW_G2_VOLUME ? !spline
                              : !kw_g2_read_curve(&reader->scanner, class, &spline, error))
        return false;
    if (spline)
        kw_model_add_read(reader->model, NULL, spline, NULL);
    else
        kw_skipped_add(reader->skipped, _("line without ends"));
    return true;
}

KwModel *kw_g2_read(const char *text, const KwIo *io, GError **error) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    Reader reader = {kw_scanner_of(text), model, skipped};
    while (!kw_scanner_at_end(&reader.scanner))
        if (!read_object(&reader, error))
            return NULL;
    return kw_skipped_report(skipped, model, io->warnings, error);
}
