// Reading the free-form statements of Wavefront OBJ.
#include "core/formats/obj/read.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/obj/cages.h"
#include "core/formats/obj/trims.h"
#include "core/formats/raw-spline.h"
#include "core/formats/skipped.h"
#include "core/formats/text/scanner.h"
#include "core/region/trim-curve.h"

typedef struct {
    double at[3], weight;
} Vertex;

typedef struct {
    KwModel *model;
    KwSkipped *skipped;
    GArray *vertices[2];    // of "v" and of "vp"
    GPtrArray *trim_curves; // of "curv2"; NULL for one that was skipped
    GArray *cages;          // NULL beside splines, of which polygons are only pictures
    char *name, *type;
    bool rational;
    int degree[2];

    // The element from its first line, 0 outside one, up to "end".
    int line;
    KwRawSpline raw;
    double range[4];
    GArray *borders;
    bool lost_trims;
} Reader;

static void drop_curve(gpointer curve) {
    if (curve)
        kw_spline_unref(curve);
}

static void clear_reader(Reader *reader) {
    kw_model_unref(reader->model);
    kw_skipped_free(reader->skipped);
    g_array_unref(reader->vertices[0]);
    g_array_unref(reader->vertices[1]);
    g_ptr_array_unref(reader->trim_curves);
    g_clear_pointer(&reader->cages, g_array_unref);
    g_free(reader->name);
    g_free(reader->type);
    kw_raw_spline_clear(&reader->raw);
    g_array_unref(reader->borders);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, clear_reader)

static bool read_vertex(Reader *reader, KwScanner *line, int planar, GError **error) {
    double values[4];
    int count = 0;
    for (double surplus = 0; !kw_scanner_at_end(line); count++)
        if (!kw_scanner_real(line, N_("a coordinate"), count < 4 ? &values[count] : &surplus,
                             error))
            return false;
    const int dimension = 3 - planar;
    if (count < dimension - 1)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: a vertex has too few coordinates",
                       line->line);
    // Three more numbers are a colour.
    Vertex vertex = {.weight = count == dimension + 1 ? values[dimension] : 1};
    memcpy(vertex.at, values, MIN(count, dimension) * sizeof *values);
    g_array_append_val(reader->vertices[planar], vertex);
    return true;
}

static void read_type(Reader *reader, KwScanner *line) {
    g_autofree char *first = kw_scanner_word(line);
    reader->rational = g_str_equal(first, "rat");
    g_free(reader->type);
    reader->type = reader->rational ? kw_scanner_word(line) : g_steal_pointer(&first);
}

static bool read_degrees(Reader *reader, KwScanner *line, GError **error) {
    return kw_scanner_integer(line, N_("a degree"), &reader->degree[0], error) &&
           (kw_scanner_at_end(line) ||
            kw_scanner_integer(line, N_("a degree"), &reader->degree[1], error));
}

// From 1, or backwards from -1. Texture and normal numbers after a slash are passed over.
static bool read_index(KwScanner *line, const char *what, guint count, guint *index,
                       GError **error) {
    g_autofree char *word = kw_scanner_word(line);
    word[strcspn(word, "/")] = '\0';
    gint64 number = 0;
    if (!g_ascii_string_to_signed(word, 10, -(gint64)count, count, &number, NULL) || number == 0)
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "line %d: there is no %s “%.40s”; there are %u so far", line->line, _(what),
                       g_str_is_ascii(word) ? word : "…", count);
    *index = (guint)(number > 0 ? number - 1 : count + number);
    return true;
}

// "curv2" has no range.
static bool begin_element(Reader *reader, KwScanner *line, int ranges, GError **error) {
    if (reader->line)
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: the element of line %d has no “end”",
                       line->line, reader->line);
    if (!kw_scanner_fill(line, N_("a parameter"), reader->range, 2 * ranges, error))
        return false;
    KwRawSpline *raw = &reader->raw;
    *raw = (KwRawSpline){.directions = MAX(ranges, 1),
                         .degree = {reader->degree[0], reader->degree[1]},
                         .dimension = ranges ? 3 : 2};
    const GArray *vertices = reader->vertices[ranges == 0];
    const size_t most = (line->end - line->next) / 2 + 1;
    raw->points = g_new(double, most * raw->dimension);
    raw->weights = g_new(double, most);
    for (guint index = 0; !kw_scanner_at_end(line); raw->count++) {
        if (!read_index(line, N_("vertex"), vertices->len, &index, error))
            return false;
        const Vertex *vertex = &g_array_index(vertices, Vertex, index);
        memcpy(raw->points + (size_t)raw->count * raw->dimension, vertex->at,
               raw->dimension * sizeof(double));
        raw->weights[raw->count] = reader->rational ? vertex->weight : 1;
    }
    reader->line = line->line;
    return true;
}

static bool check_in_element(const Reader *reader, const KwScanner *line, int directions,
                             GError **error) {
    return (reader->line && reader->raw.directions >= directions) ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d: this belongs between “%s” and “end”",
                   line->line, directions > 1 ? "surf" : "curv” or “surf");
}

static bool read_knots(Reader *reader, KwScanner *line, GError **error) {
    g_autofree char *direction = kw_scanner_word(line);
    const int d = g_str_equal(direction, "v");
    if (!d && !g_str_equal(direction, "u"))
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: expected u or v after “parm”", line->line);
    if (!check_in_element(reader, line, d + 1, error))
        return false;
    g_free(reader->raw.knots[d]);
    reader->raw.knots[d] = kw_scanner_list(line, N_("a knot"), &reader->raw.length[d], error);
    return reader->raw.knots[d] != NULL;
}

static bool read_loop(Reader *reader, KwScanner *line, bool hole, GError **error) {
    if (!check_in_element(reader, line, 2, error))
        return false;
    g_autoptr(GPtrArray) curves = kw_curve_list_new();
    while (!kw_scanner_at_end(line)) {
        double range[2];
        guint index = 0;
        if (!kw_scanner_fill(line, N_("a parameter"), range, 2, error) ||
            !read_index(line, N_("trim curve"), reader->trim_curves->len, &index, error))
            return false;
        const KwSpline *curve = reader->trim_curves->pdata[index];
        reader->lost_trims |= !curve;
        if (!curve)
            continue;
        KwSpline *part = kw_curve_part(curve, range[0], range[1], error);
        if (!part)
            return kw_blame_line(line->line, error);
        g_ptr_array_add(curves, part);
    }
    kw_border_list_add(reader->borders, curves, hole, 0);
    return true;
}

// A Bézier element lists only the ends of its pieces.
static void repeat_knots(KwRawSpline *raw, int d) {
    const int p = raw->degree[d];
    const int ends = raw->length[d];
    if (ends < 2 || p > KW_MAX_DEGREE || ends > raw->count)
        return;
    g_autofree double *given = raw->knots[d];
    raw->length[d] = p * ends + 2;
    raw->knots[d] = g_new(double, raw->length[d]);
    for (int i = 0; i < raw->length[d]; i++)
        raw->knots[d][i] = given[MIN(MAX(i - 1, 0) / MAX(p, 1), ends - 1)];
}

static bool add_surface(Reader *reader, const KwSpline *surface, GError **error) {
    if (reader->lost_trims) {
        kw_skipped_add(reader->skipped, _("trims with a curve that is not read"));
        g_array_set_size(reader->borders, 0);
    }
    g_autoptr(GPtrArray) loops = kw_obj_trims(reader->borders, surface, reader->range, error);
    if (loops)
        kw_model_add_read(reader->model, reader->name, surface, loops);
    return loops != NULL;
}

static bool add_element(Reader *reader, GError **error) {
    KwRawSpline *raw = &reader->raw;
    if (raw->dimension == 2) // it has a number even if it is not read
        g_ptr_array_add(reader->trim_curves, NULL);
    const bool bezier = g_str_equal(reader->type, "bezier");
    if (!bezier && !g_str_equal(reader->type, "bspline")) {
        g_autofree char *kind = g_strdup_printf(_("spline of type “%s”"), reader->type);
        kw_skipped_add(reader->skipped, kind);
        return true;
    }
    for (int d = 0; bezier && d < raw->directions; d++)
        repeat_knots(raw, d);
    g_autoptr(KwSpline) spline = kw_raw_spline_finish(raw, error);
    if (!spline)
        return false;
    if (raw->dimension == 2) {
        reader->trim_curves->pdata[reader->trim_curves->len - 1] = g_steal_pointer(&spline);
    } else if (raw->directions == 2) {
        return add_surface(reader, spline, error);
    } else {
        g_autoptr(KwSpline) part = kw_curve_part(spline, reader->range[0], reader->range[1], error);
        if (!part)
            return false;
        kw_model_add_read(reader->model, reader->name, part, NULL);
    }
    return true;
}

static bool end_element(Reader *reader, KwScanner *line, GError **error) {
    if (!check_in_element(reader, line, 1, error))
        return false;
    GError *fault = NULL;
    if (!add_element(reader, &fault)) {
        kw_blame_line(reader->line, &fault);
        kw_skipped_add_fault(reader->skipped, &fault);
    }
    kw_raw_spline_clear(&reader->raw);
    g_array_set_size(reader->borders, 0);
    reader->line = 0;
    reader->lost_trims = false;
    return true;
}

static bool read_face(Reader *reader, KwScanner *line, GError **error) {
    g_autoptr(GArray) corners = kw_found_new();
    for (guint index = 0; !kw_scanner_at_end(line); g_array_append_val(corners, index))
        if (!read_index(line, N_("vertex"), reader->vertices[0]->len, &index, error))
            return false;
    if (!kw_obj_cages_add(reader->cages, corners))
        kw_skipped_add(reader->skipped, _("face that is no simple polygon"));
    return true;
}

// What a statement that is not read would have made.
static const char *kind_of(const char *word) {
    static const char *const KINDS[][2] = {{"f", N_("mesh face")},
                                           {"l", N_("polyline")},
                                           {"p", N_("point")},
                                           {"usemtl", N_("material")},
                                           {"con", N_("join between surfaces")},
                                           {"scrv", N_("curve on a surface")},
                                           {"sp", N_("point on a spline")}};
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++)
        if (g_str_equal(word, KINDS[i][0]))
            return _(KINDS[i][1]);
    return word;
}

static bool read_statement(Reader *reader, KwScanner *line, GError **error) {
    static const char *const FOR_DRAWING[] = {"",       "s",     "vn",    "vt", "mg",
                                              "mtllib", "ctech", "stech", NULL};
    g_autofree char *word = kw_scanner_word(line);
    if (g_str_equal(word, "v") || g_str_equal(word, "vp"))
        return read_vertex(reader, line, g_str_equal(word, "vp"), error);
    if (g_str_equal(word, "f") && reader->cages)
        return read_face(reader, line, error);
    if (g_str_equal(word, "deg"))
        return read_degrees(reader, line, error);
    if (g_str_equal(word, "curv2"))
        return begin_element(reader, line, 0, error);
    if (g_str_equal(word, "curv") || g_str_equal(word, "surf"))
        return begin_element(reader, line, g_str_equal(word, "surf") ? 2 : 1, error);
    if (g_str_equal(word, "parm"))
        return read_knots(reader, line, error);
    if (g_str_equal(word, "trim") || g_str_equal(word, "hole"))
        return read_loop(reader, line, g_str_equal(word, "hole"), error);
    if (g_str_equal(word, "end"))
        return end_element(reader, line, error);
    if (g_str_equal(word, "cstype")) {
        read_type(reader, line);
    } else if (g_str_equal(word, "o") || g_str_equal(word, "g")) {
        g_free(reader->name);
        reader->name = kw_scanner_rest(line);
        // Groups are parts of one cage, such as those of its materials.
        if (reader->cages && (*word == 'o' || reader->cages->len == 0))
            kw_obj_cages_begin(reader->cages, g_strdup(reader->name));
    } else if (!g_strv_contains(FOR_DRAWING, word)) {
        kw_skipped_add(reader->skipped, kind_of(word));
    }
    return true;
}

static bool gives_name(const char *line) {
    static const char *const WORDS[] = {"o", "g", "usemtl", "mtllib"};
    for (size_t i = 0; i < G_N_ELEMENTS(WORDS); i++)
        if (strncmp(line, WORDS[i], strlen(WORDS[i])) == 0 &&
            g_ascii_isspace(line[strlen(WORDS[i])]))
            return true;
    return false;
}

// Before the comment and the space that end a line. A name may have a # in it.
static const char *end_of_words(const KwScanner *line) {
    const char *start = line->next;
    const char *end = gives_name(start) ? NULL : memchr(start, '#', line->end - start);
    end = end ? end : line->end;
    while (end > start && g_ascii_isspace(end[-1]))
        end--;
    return end;
}

// The next line without its comment, joined to those that a backslash continues it with.
static bool next_statement(KwScanner *file, GString *statement) {
    g_string_truncate(statement, 0);
    for (KwScanner line; kw_scanner_line(file, &line);) {
        if (!kw_scanner_at_end(&line))
            line.end = end_of_words(&line);
        g_string_append_len(statement, line.next, line.end - line.next);
        // A name may end in one: a folder does, and so do letters in East Asian code pages.
        if (line.next == line.end || line.end[-1] != '\\' ||
            (gives_name(line.next) && !g_ascii_isspace(line.end[-2])))
            return true;
        statement->str[statement->len - 1] = ' ';
    }
    return statement->len > 0;
}

bool kw_obj_has_splines(const char *text) {
    static const char WORD[] = "cstype";
    for (const char *at = strstr(text, WORD); at; at = strstr(at + 1, WORD)) {
        const char *start = at;
        while (start > text && (start[-1] == ' ' || start[-1] == '\t'))
            start--;
        if ((start == text || start[-1] == '\n') && strspn(at + strlen(WORD), " \t") > 0)
            return true;
    }
    return false;
}

KwModel *kw_obj_read(const char *text, const KwIo *io, GError **error) {
    g_auto(Reader) reader = {
        .model = kw_model_new(NULL),
        .skipped = kw_skipped_new(),
        .vertices = {g_array_new(false, false, sizeof(Vertex)),
                     g_array_new(false, false, sizeof(Vertex))},
        .trim_curves = g_ptr_array_new_with_free_func(drop_curve),
        .cages = kw_obj_has_splines(text) ? NULL : kw_obj_cages_new(),
        .type = g_strdup("bspline"),
        .borders = kw_border_list_new(),
    };
    g_autoptr(GString) statement = g_string_new(NULL);
    KwScanner file = kw_scanner_of(text);
    for (int start = 1; next_statement(&file, statement); start = file.line) {
        KwScanner line = {statement->str, statement->str + statement->len, start, "line", false};
        if (!read_statement(&reader, &line, error))
            return NULL;
    }
    if (reader.line)
        return kw_fail_null(error, KW_ERROR_SYNTAX, "line %d: this element has no “end”",
                            reader.line);
    if (reader.cages &&
        !kw_obj_cages_finish(reader.cages, (const double(*)[4])reader.vertices[0]->data,
                             reader.model, io->warnings, error))
        return NULL;
    return kw_skipped_report(reader.skipped, reader.model, io->warnings, error);
}
