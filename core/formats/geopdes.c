// The text format of GeoPDEs and Bembel. Versions 0.6 to 2.1 are read, and 2.1 is written.
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/clamp.h"
#include "core/formats/format.h"
#include "core/formats/raw-spline.h"
#include "core/formats/skipped.h"
#include "core/formats/text/printer.h"
#include "core/formats/text/scanner.h"
#include "core/formats/text/text.h"
#include "core/spline/spline-private.h"

typedef struct {
    int directions, dimension, patches;
} Header;

static bool recognises(const char *text) {
    return *text == '#' &&
           kw_text_begins_like(text, "(?:\\s*#.*\\n)*?\\s*#\\s*nurbs\\s+(mesh|geometry)\\s+v",
                               G_REGEX_CASELESS);
}

// The next line that is neither blank nor a comment.
static bool next_line(KwScanner *file, KwScanner *line) {
    while (kw_scanner_line(file, line))
        if (!kw_scanner_at_end(line) && *line->next != '#')
            return true;
    return false;
}

static bool need_line(KwScanner *file, const char *what, KwScanner *line, GError **error) {
    return next_line(file, line) ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d: expected %s, but the file ends",
                   file->line - 1, _(what));
}

// A name may begin with a number, as "2nd wall" and "3 way valve" do.
static bool is_name(KwScanner line) {
    if (!g_ascii_isdigit(*line.next) && !strchr("+-.", *line.next))
        return true;
    while (!kw_scanner_at_end(&line) && *line.next != '#') {
        g_autofree char *word = kw_scanner_word(&line);
        if (word[strspn(word, "0123456789+-.,eEdD")] != '\0')
            return true;
    }
    return false;
}

static bool check_used_up(KwScanner *line, int count, GError **error) {
    return kw_scanner_at_end(line) || *line->next == '#' ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d: expected %d numbers, but there are more",
                   line->line, count);
}

static double *read_row(KwScanner *file, const char *what, int count, GError **error) {
    KwScanner line;
    if (!need_line(file, what, &line, error))
        return NULL;
    g_autofree double *values = kw_scanner_reals(&line, what, count, error);
    return values && check_used_up(&line, count, error) ? g_steal_pointer(&values) : NULL;
}

static bool read_integers(KwScanner *line, const char *what, int *values, int count,
                          GError **error) {
    for (int i = 0; i < count; i++)
        if (!kw_scanner_integer(line, what, &values[i], error))
            return false;
    return check_used_up(line, count, error);
}

// Before version 1 the header had no number of coordinates. A file that states no version is old
// where its header would make no sense otherwise.
static bool read_header(KwScanner *file, Header *header, GError **error) {
    const char *text = file->next;
    KwScanner line;
    int numbers[3] = {0, 1, 1};
    if (!need_line(file, N_("a header"), &line, error))
        return false;
    for (int i = 0; i < 3 && !kw_scanner_at_end(&line) && *line.next != '#'; i++)
        if (!kw_scanner_integer(&line, N_("a number of a GeoPDEs header"), &numbers[i], error))
            return false;
    g_autofree char *comments = g_strndup(text, line.next - text);
    const bool old =
        g_regex_match_simple("nurbs\\s+\\w+\\s+v\\.?\\s*0", comments, G_REGEX_CASELESS, 0) ||
        numbers[1] < numbers[0] || numbers[1] > 3;
    *header = (Header){numbers[0], numbers[!old], numbers[1 + !old]};
    return (header->directions >= 1 && header->directions <= KW_MAX_DIRECTIONS) ||
           kw_fail(error, KW_ERROR_SYNTAX,
                   "line %d: a GeoPDEs header starts with 1, 2 or 3, not %d", line.line,
                   header->directions);
}

// `line` holds the degrees.
static bool read_space(KwScanner *file, KwScanner line, KwRawSpline *raw, GError **error) {
    int sizes[KW_MAX_DIRECTIONS] = {1, 1, 1};
    if (!read_integers(&line, N_("a degree"), raw->degree, raw->directions, error) ||
        !need_line(file, N_("the numbers of points"), &line, error) ||
        !read_integers(&line, N_("a number of points"), sizes, raw->directions, error))
        return false;
    if (!kw_space_check_size((double)sizes[0] * sizes[1] * sizes[2], error))
        return kw_blame_line(line.line, error);
    raw->count = kw_grid_count(sizes);
    for (int d = 0; d < raw->directions; d++) {
        raw->length[d] = sizes[d] + raw->degree[d] + 1;
        raw->knots[d] = read_row(file, N_("a knot"), raw->length[d], error);
        if (!raw->knots[d])
            return false;
    }
    return true;
}

static bool read_points(KwScanner *file, KwRawSpline *raw, GError **error) {
    for (int c = 0; c < raw->dimension; c++) {
        g_autofree double *row = read_row(file, N_("a coordinate"), raw->count, error);
        if (!row)
            return false;
        if (!raw->points)
            raw->points = g_new0(double, (size_t)raw->count * raw->dimension);
        for (int i = 0; i < raw->count; i++)
            raw->points[(size_t)i * raw->dimension + c] = row[i];
    }
    raw->weights = read_row(file, N_("a weight"), raw->count, error);
    if (raw->weights)
        kw_raw_spline_divide(raw);
    return raw->weights != NULL;
}

// Such as "PATCH 2".
static bool is_numbering(const char *name) {
    if (g_ascii_strncasecmp(name, "PATCH", strlen("PATCH")) != 0)
        return false;
    name += strlen("PATCH");
    return name[strspn(name, " \t0123456789")] == '\0';
}

static bool read_patch(KwScanner *file, Header header, KwModel *model, GError **error) {
    KwScanner line;
    if (!need_line(file, N_("a patch"), &line, error))
        return false;
    const int start = line.line;
    g_autofree char *name = is_name(line) ? kw_scanner_rest(&line) : NULL;
    g_auto(KwRawSpline) raw = {.directions = header.directions, .dimension = header.dimension};
    if ((name && !need_line(file, N_("the degrees"), &line, error)) ||
        !read_space(file, line, &raw, error) || !read_points(file, &raw, error))
        return false;
    g_autoptr(KwSpline) spline = kw_raw_spline_finish(&raw, error);
    if (!spline)
        return kw_blame_line(start, error);
    kw_model_add_read(model, name && is_numbering(name) ? NULL : name, spline, NULL);
    return true;
}

static const char *kind_of(const char *record) {
    static const char *const KINDS[][2] = {{"INTERFACE", N_("interface between patches")},
                                           {"SUBDOMAIN", N_("group of patches (subdomain)")},
                                           {"BOUNDARY", N_("named boundary")}};
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++)
        if (g_ascii_strcasecmp(record, KINDS[i][0]) == 0)
            return _(KINDS[i][1]);
    return record;
}

static KwModel *read_geopdes(const char *text, const KwIo *io, GError **error) {
    KwScanner file = kw_scanner_of(text);
    Header header;
    if (!read_header(&file, &header, error))
        return NULL;
    g_autoptr(KwModel) model = kw_model_new(NULL);
    for (int i = 0; i < header.patches; i++)
        if (!read_patch(&file, header, model, error))
            return NULL;

    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    bool in_record = false;
    for (KwScanner line; next_line(&file, &line);) {
        in_record |= is_name(line);
        g_autofree char *word = is_name(line) ? kw_scanner_word(&line) : NULL;
        if (word || !in_record)
            kw_skipped_add(skipped, word ? kind_of(word) : _("line after the last patch"));
    }
    return kw_skipped_report(skipped, model, io->warnings, error);
}

// GeoPDEs takes the sides of a patch from its outer control points, and so needs clamped knots.
static void write_patch(GString *text, const KwSpline *given, int dimension) {
    g_autoptr(KwSpline) spline = kw_spline_clamped(given);
    const KwSpace *space = spline->space;
    for (int d = 0; d < space->directions; d++)
        g_string_append_printf(text, "%d%c", space->knots[d]->degree,
                               d + 1 < space->directions ? ' ' : '\n');
    for (int d = 0; d < space->directions; d++)
        g_string_append_printf(text, "%d%c", space->size[d],
                               d + 1 < space->directions ? ' ' : '\n');
    for (int d = 0; d < space->directions; d++)
        kw_print_knots(text, space->knots[d]);

    const int count = kw_spline_point_count(spline);
    for (int c = 0; c <= dimension; c++) {
        for (int i = 0; i < count; i++) {
            double point[3];
            const double weight = kw_spline_point(spline, i, point);
            kw_print_number(text, weight * (c < dimension ? point[c] : 1),
                            i + 1 < count ? ' ' : '\n');
        }
    }
}

static bool write_geopdes(const KwModel *model, GString *text, const KwIo *io G_GNUC_UNUSED,
                          GError **error G_GNUC_UNUSED) {
    const int count = kw_model_count(model);
    const int directions = kw_space_directions(kw_model_spline(model, 0)->space);
    int dimension = directions;
    for (int i = 0; i < count; i++)
        dimension = MAX(dimension, kw_model_spline(model, i)->dimension);
    g_string_append_printf(text, "# nurbs mesh v.2.1\n#\n# Written by Knotwork\n#\n%d %d %d 0 0\n",
                           directions, dimension, count);
    for (int i = 0; i < count; i++) {
        g_string_append_printf(text, "PATCH %d\n", i + 1);
        write_patch(text, kw_model_spline(model, i), dimension);
    }
    return true;
}

const KwFormat KW_FORMAT_GEOPDES = {
    .name = "GeoPDEs",
    .extension = "txt",
    .other_extension = "dat",
    .holds = KW_HOLDS_ANY_KIND & ~KW_HOLDS_MIXTURES,
    .recognises = recognises,
    .read = read_geopdes,
    .write = write_geopdes,
};
