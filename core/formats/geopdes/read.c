// Reading the text format of GeoPDEs and Bembel, in the versions 0.6 to 2.1.
#include "core/formats/geopdes/read.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/multipatch/stated.h"
#include "core/formats/raw-spline.h"
#include "core/formats/skipped.h"
#include "core/formats/text/scanner.h"
#include "core/spline/spline-private.h"

typedef struct {
    int directions, dimension, patches, interfaces, subdomains;
} Header;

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
    int numbers[5] = {0, 1, -1};
    if (!need_line(file, N_("a header"), &line, error))
        return false;
    for (int i = 0; i < 5 && !kw_scanner_at_end(&line) && *line.next != '#'; i++)
        if (!kw_scanner_integer(&line, N_("a number of a GeoPDEs header"), &numbers[i], error))
            return false;
    g_autofree char *comments = g_strndup(text, line.next - text);
    const bool old =
        g_regex_match_simple("nurbs\\s+\\w+\\s+v\\.?\\s*0", comments, G_REGEX_CASELESS, 0) ||
        numbers[1] < numbers[0] || numbers[1] > 3;
    if (numbers[2] < 0)
        numbers[2] = !old;
    const int *counts = numbers + 1 + !old;
    *header = (Header){numbers[0], numbers[!old], counts[0], counts[1], counts[2]};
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

// The name in a title such as "BOUNDARY 2 inlet" or "inlet"; NULL in "BOUNDARY 2". It is interned.
static const char *name_in(const char *title, const char *word) {
    if (g_ascii_strncasecmp(title, word, strlen(word)) == 0) {
        const char *number = title + strlen(word) + strspn(title + strlen(word), " \t");
        const char *rest = number + strspn(number, "0123456789");
        if (!*rest || (rest > number && g_ascii_isspace(*rest)))
            title = rest + strspn(rest, " \t");
    }
    return *title ? g_intern_string(title) : NULL;
}

// What follows the patches.
typedef struct {
    KwScanner file;
    Header header;
    KwStated *stated;
} Records;

static bool read_patch_number(const Records *records, KwScanner *line, int *patch, GError **error) {
    int number = 0;
    if (!kw_scanner_integer(line, N_("the number of a patch"), &number, error))
        return false;
    *patch = number - 1;
    return (number >= 1 && number <= records->header.patches) ||
           kw_fail(error, KW_ERROR_INVALID, "line %d: there is no patch %d", line->line, number);
}

static bool read_side(Records *records, KwPatchSide *side, GError **error) {
    KwScanner line;
    int patch = 0;
    int number = 0;
    return need_line(&records->file, N_("a patch and its side"), &line, error) &&
           read_patch_number(records, &line, &patch, error) &&
           kw_scanner_integer(&line, N_("a side"), &number, error) &&
           check_used_up(&line, 2, error) &&
           (kw_stated_side(records->stated, patch, number, side, error) ||
            kw_blame_line(line.line, error));
}

static bool read_interface(Records *records, GError **error) {
    KwPatchSide sides[2];
    KwScanner line;
    if (!read_side(records, &sides[0], error) || !read_side(records, &sides[1], error) ||
        (records->header.directions > 1 &&
         !need_line(&records->file, N_("an orientation"), &line, error)))
        return false;
    kw_stated_add_interface(records->stated, sides[0], sides[1]);
    return true;
}

// One without patches has a blank line.
static bool read_subdomain(Records *records, KwGrouping grouping, GError **error) {
    KwScanner rest = records->file;
    KwScanner line;
    if (!next_line(&rest, &line) || is_name(line))
        return true;
    records->file = rest;
    while (!kw_scanner_at_end(&line) && *line.next != '#') {
        int patch = 0;
        if (!read_patch_number(records, &line, &patch, error))
            return false;
        kw_stated_add_group(records->stated, patch, grouping);
    }
    return true;
}

static bool read_boundary(Records *records, KwGrouping grouping, GError **error) {
    KwScanner line;
    int count = 0;
    if (!need_line(&records->file, N_("the number of sides"), &line, error) ||
        !read_integers(&line, N_("the number of sides"), &count, 1, error))
        return false;
    for (int i = 0; i < count; i++) {
        KwPatchSide side = {0};
        if (!read_side(records, &side, error))
            return false;
        grouping.side = side.side;
        kw_stated_add_group(records->stated, side.patch, grouping);
    }
    return true;
}

// GeoPDEs knows a record by its place. So it is here, unless its title says what it is.
static bool read_records(Records *records, KwSkipped *skipped, GError **error) {
    int interfaces = 0;
    int subdomains = 0;
    int boundaries = 0;
    const Header *header = &records->header;
    for (KwScanner line; next_line(&records->file, &line);) {
        const bool counted = interfaces < header->interfaces || subdomains < header->subdomains;
        if (!is_name(line) && interfaces + subdomains + boundaries == 0 && !counted) {
            kw_skipped_add(skipped, _("line after the last patch"));
            continue;
        }
        g_autofree char *title = kw_scanner_rest(&line);
        const bool boundary = g_str_has_prefix(title, "BOUNDARY");
        const bool subdomain = g_str_has_prefix(title, "SUBDOMAIN");
        bool read = false;
        if (g_str_has_prefix(title, "INTERFACE") ||
            (interfaces < header->interfaces && !boundary && !subdomain)) {
            interfaces++;
            read = read_interface(records, error);
        } else if (subdomain || (subdomains < header->subdomains && !boundary)) {
            read = read_subdomain(
                records, (KwGrouping){-1, ++subdomains, name_in(title, "SUBDOMAIN")}, error);
        } else {
            read = read_boundary(records, (KwGrouping){0, ++boundaries, name_in(title, "BOUNDARY")},
                                 error);
        }
        if (!read)
            return false;
    }
    return true;
}

KwModel *kw_geopdes_read(const char *text, const KwIo *io, GError **error) {
    Records records = {.file = kw_scanner_of(text)};
    if (!read_header(&records.file, &records.header, error))
        return NULL;
    g_autoptr(KwModel) model = kw_model_new(NULL);
    for (int i = 0; i < records.header.patches; i++)
        if (!read_patch(&records.file, records.header, model, error))
            return NULL;

    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    g_autoptr(KwStated) stated = records.stated = kw_stated_new(model);
    g_autoptr(GError) fault = NULL;
    if (!read_records(&records, skipped, &fault))
        kw_warn(io->warnings, "Interfaces and boundaries are read only up to a fault (%s).",
                fault->message);
    g_autoptr(KwModel) sewn = kw_stated_finish(stated, io->warnings);
    return kw_skipped_report(skipped, sewn, io->warnings, error);
}
