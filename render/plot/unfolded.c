#include "render/plot/unfolded.h"

#include "core/base/language.h"
#include "render/plot/graph.h"
#include "render/scene/changes.h"
#include "render/scene/elements.h"

// The samples of the colours: in all, and the most squares along an element.
enum {
    MAP_SAMPLES = 9000,
    MOST_CELLS = 24
};

// In pixels.
static const double VERTEX_REACH = 9;
static const double STAR_RADIUS = 8;

typedef struct {
    const KwCanvas *canvas;
    const KwPattern *pattern;
    const KwUBasis *basis;
    double room; // the side of a usual face, in pixels
} Sheet;

typedef enum {
    EDGE_PLAIN,
    EDGE_REPEATED,
    EDGE_BOUNDARY,
    EDGE_CUT,
    EDGE_KINDS
} EdgeKind;

static KwVec crisp(KwVec pixel) {
    return (KwVec){kw_chart_crisp(pixel.x), kw_chart_crisp(pixel.y), 0};
}

static void trace(cairo_t *cr, KwVec from, KwVec to) {
    if (isnan(from.x))
        return;
    cairo_move_to(cr, crisp(from).x, crisp(from).y);
    cairo_line_to(cr, crisp(to).x, crisp(to).y);
}

static void trace_box(const Sheet *sheet, int face, const KwArea *box) {
    const KwVec a = crisp(kw_pattern_pixel(sheet->pattern, face, box->from));
    const KwVec b = crisp(kw_pattern_pixel(sheet->pattern, face, box->to));
    cairo_rectangle(sheet->canvas->cr, fmin(a.x, b.x), fmin(a.y, b.y), fabs(b.x - a.x),
                    fabs(b.y - a.y));
}

static KwVec pixel_of(const KwPattern *pattern, const KwSpace *space, const double at[2]) {
    double place[2];
    const int face = kw_space_face_place(space, at, place);
    return kw_pattern_pixel(pattern, face, place);
}

// The int of those in view, the farthest first.
static GArray *list_elements(const Sheet *sheet) {
    GArray *elements = kw_found_new();
    for (int i = (int)sheet->pattern->faces->len - 1; i >= 0; i--) {
        const int face = g_array_index(sheet->pattern->faces, KwUnfolded, i).face;
        for (int e = sheet->basis->firsts[face]; e < sheet->basis->firsts[face + 1]; e++)
            g_array_append_val(elements, e);
    }
    return elements;
}

// Each element is an image with a pixel on each of its corners.
static void draw_map(const Sheet *sheet, const GArray *elements, const KwColouring *colouring) {
    cairo_t *cr = sheet->canvas->cr;
    const int cells = CLAMP((int)sqrt((double)MAP_SAMPLES / elements->len) - 1, 2, MOST_CELLS);
    g_auto(KwElementLattice) corners = kw_element_lattice(elements, cells, false);
    g_auto(KwSampling) samples = kw_field_sample(colouring, &corners.lattice);
    const KwRamp ramp = kw_field_ramp(colouring);
    cairo_save(cr);
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE);
    for (guint k = 0; k < elements->len; k++) {
        const KwUElement *element = kw_uelement(sheet->basis, kw_found_at(elements, k));
        const KwArea *box = &element->box;
        const KwVec top = kw_pattern_pixel(sheet->pattern, element->face,
                                           (const double[]){box->from[0], box->to[1]});
        const KwVec u = kw_vec_sub(kw_pattern_pixel(sheet->pattern, element->face, box->to), top);
        const KwVec v = kw_vec_sub(kw_pattern_pixel(sheet->pattern, element->face, box->from), top);
        if (fmin(kw_vec_length(u), kw_vec_length(v)) < 0.5)
            continue;
        cairo_surface_t *image =
            kw_field_image(&ramp, samples.errors[colouring->kind] + (size_t)k * (cells + 1),
                           cells + 1, cells + 1, corners.lattice.count[0]);
        trace_box(sheet, element->face, box);
        cairo_save(cr);
        cairo_transform(cr, &(cairo_matrix_t){u.x / cells, u.y / cells, v.x / cells, v.y / cells,
                                              top.x, top.y});
        kw_field_use_image(cr, image, -0.5);
        cairo_fill(cr);
        cairo_restore(cr);
        cairo_surface_destroy(image);
    }
    cairo_restore(cr);
}

// Those elements on which `function` is not zero, or all for -1.
static void fill_elements(const Sheet *sheet, const GArray *elements, int function,
                          KwColour colour) {
    for (guint k = 0; k < elements->len; k++) {
        const KwExtractedElement *functions = kw_uoperator(sheet->basis, kw_found_at(elements, k));
        const KwUElement *element = kw_uelement(sheet->basis, kw_found_at(elements, k));
        bool has = function < 0;
        for (int a = 0; !has && a < functions->count; a++)
            has = functions->functions[a] == function;
        if (has)
            trace_box(sheet, element->face, &element->box);
    }
    kw_canvas_colour(sheet->canvas, colour);
    cairo_fill(sheet->canvas->cr);
}

static void draw_extensions(const Sheet *sheet, const GArray *elements) {
    const KwUMesh *mesh = sheet->basis->mesh;
    for (guint k = 0; k < 2 * elements->len; k++) {
        const KwUElement *element = kw_uelement(sheet->basis, kw_found_at(elements, k / 2));
        const guint d = k % 2;
        double from[] = {element->box.from[0], element->box.from[1]};
        from[d] = element->box.to[d];
        if (from[d] < kw_uface(mesh, element->face)->box.to[d] - mesh->slack)
            trace(sheet->canvas->cr, kw_pattern_pixel(sheet->pattern, element->face, from),
                  kw_pattern_pixel(sheet->pattern, element->face, element->box.to));
    }
    kw_pen_stroke(sheet->canvas, (KwPen){kw_colour_faded(sheet->canvas->theme->face_extension, 0.5),
                                         CLAMP(sheet->room / 12, 1, 3), KW_SOLID});
}

// Adds the int of each link in view to the array of its kind. A join is added from one side.
static void sort_links(const KwPattern *pattern, GArray *const links[EDGE_KINDS]) {
    const KwUMesh *mesh = pattern->mesh;
    const KwRect inner = {pattern->field.x + 1, pattern->field.y + 1, pattern->field.width - 2,
                          pattern->field.height - 2};
    for (guint i = 0; i < pattern->faces->len; i++) {
        const int face = g_array_index(pattern->faces, KwUnfolded, i).face;
        for (int link = kw_uface(mesh, face)->link; link >= 0; link = kw_ulink_after(mesh, link)) {
            const KwUEdge *edge = kw_uedge_of(mesh, link);
            const KwVec a = kw_pattern_pixel(pattern, face, kw_ulink(mesh, link)->at);
            const KwVec b = kw_pattern_pixel(pattern, face, kw_ulink_end(mesh, link));
            const bool seen = kw_rect_holds(inner, a.x, a.y) || kw_rect_holds(inner, b.x, b.y) ||
                              kw_rect_holds(inner, (a.x + b.x) / 2, (a.y + b.y) / 2);
            const bool boundary = kw_ulink_is_boundary(mesh, link);
            const bool joins = !boundary && kw_pattern_joins(pattern, link);
            const bool heavy = edge->multiplicity > 1 || edge->soft;
            if (boundary || (!joins && seen))
                g_array_append_val(links[boundary ? EDGE_BOUNDARY : EDGE_CUT], link);
            if (!boundary && (joins ? link & 1 : heavy || !seen))
                g_array_append_val(links[heavy ? EDGE_REPEATED : EDGE_PLAIN], link);
        }
    }
}

static KwPen cut_pen(const KwTheme *theme) {
    return (KwPen){theme->edge_extension, 2, KW_DASHED};
}

static void draw_edges(const Sheet *sheet) {
    const KwTheme *theme = sheet->canvas->theme;
    const KwUMesh *mesh = sheet->basis->mesh;
    const KwColour ink = kw_colour_faded(theme->edge, CLAMP(sheet->room / 16, 0.15, 0.7));
    const KwPen pens[EDGE_KINDS] = {
        {ink, 1, KW_SOLID}, {ink, 3, KW_SOLID}, {theme->ink, 2, KW_SOLID}, cut_pen(theme)};
    GArray *const links[] = {kw_found_new(), kw_found_new(), kw_found_new(), kw_found_new()};
    sort_links(sheet->pattern, links);
    for (EdgeKind kind = 0; kind < EDGE_KINDS; kind++) {
        for (guint i = 0; i < links[kind]->len; i++) {
            const int link = kw_found_at(links[kind], i);
            const int face = kw_ulink(mesh, link)->face;
            trace(sheet->canvas->cr,
                  kw_pattern_pixel(sheet->pattern, face, kw_ulink(mesh, link)->at),
                  kw_pattern_pixel(sheet->pattern, face, kw_ulink_end(mesh, link)));
        }
        kw_pen_stroke(sheet->canvas, pens[kind]);
        g_array_unref(links[kind]);
    }
}

static void draw_disc(const KwCanvas *canvas, KwVec pixel, double radius, KwColour fill,
                      KwColour border) {
    kw_canvas_colour(canvas, border);
    kw_canvas_dot(canvas, pixel.x, pixel.y, radius + 1.2);
    kw_canvas_colour(canvas, fill);
    kw_canvas_dot(canvas, pixel.x, pixel.y, radius);
}

// With its valence, where there is room.
static void draw_star(const KwCanvas *canvas, KwVec pixel, double radius, int valence) {
    draw_disc(canvas, pixel, radius, canvas->theme->star, (KwColour){1, 1, 1, 1});
    g_autofree char *text = g_strdup_printf("%d", valence);
    kw_canvas_colour(canvas, KW_WORST_COLOUR);
    if (radius >= STAR_RADIUS)
        kw_canvas_text(canvas, text, pixel.x, pixel.y, 0.5, 0.5);
}

// T-junctions, star points, and the vertex `chosen`.
static void draw_vertices(const Sheet *sheet, int chosen) {
    const KwUMesh *mesh = sheet->basis->mesh;
    const KwTheme *theme = sheet->canvas->theme;
    const KwColour white = {1, 1, 1, 1};
    for (guint i = 0; i < sheet->pattern->faces->len; i++) {
        const int face = g_array_index(sheet->pattern->faces, KwUnfolded, i).face;
        for (int link = kw_uface(mesh, face)->link; link >= 0; link = kw_ulink_after(mesh, link)) {
            const KwUVertex *vertex = kw_uvertex_of(mesh, link);
            const KwVec pixel =
                crisp(kw_pattern_pixel(sheet->pattern, face, kw_ulink(mesh, link)->at));
            const bool star = kw_uvertex_is_star(vertex);
            const double radius = star ? CLAMP(sheet->room / 2, 3, STAR_RADIUS) : 2;
            if (kw_ulink(mesh, link)->vertex == chosen)
                draw_disc(sheet->canvas, pixel, radius + 3, theme->accent, white);
            if (star)
                draw_star(sheet->canvas, pixel, radius, vertex->angle + vertex->boundary);
            else if (!vertex->boundary && kw_ulink_angle(mesh, link) == 2)
                draw_disc(sheet->canvas, pixel, CLAMP(sheet->room / 12, 1, 2.8), white,
                          theme->edge);
        }
    }
}

static void draw_key(const Sheet *sheet) {
    const KwCanvas *canvas = sheet->canvas;
    const KwRect field = sheet->pattern->field;
    const double y = field.y + field.height + KW_KEY_DEPTH / 2.0;
    const char *star = _("Star point, with its number of edges");
    draw_star(canvas, (KwVec){field.x + 14, y, 0}, 4, 0);
    kw_canvas_ink(canvas, 1);
    const KwRect box = kw_canvas_place_text(canvas, star, field.x + 25, y, 0, 0.5);
    kw_canvas_show_text(canvas, box);
    kw_canvas_key(canvas, cut_pen(canvas->theme),
                  sheet->pattern->covered > 0
                      ? _("Cut open to lie flat; faces that would overlap are left out")
                      : _("Cut open to lie flat"),
                  box.x + box.width + 20, y);
}

void kw_unfolded_draw(const KwCanvas *canvas, const KwChart *chart, const KwColouring *colouring,
                      const KwDisplay *display, int point) {
    const KwSpace *space = kw_spline_space(colouring->object->result);
    const KwUBasis *basis = kw_space_ubasis(space);
    g_auto(KwPattern) pattern = kw_pattern_of(basis->mesh, &chart->focus, chart->field);
    const Sheet sheet = {canvas, &pattern, basis,
                         sqrt(chart->field.width * chart->field.height / (pattern.faces->len + 1))};
    g_autoptr(GArray) elements = list_elements(&sheet);
    draw_key(&sheet);
    cairo_save(canvas->cr);
    kw_canvas_clip(canvas, chart->field);
    const bool coloured = kw_colouring_shows(colouring, display) && elements->len > 0;
    if (coloured)
        draw_map(&sheet, elements, colouring);
    else
        fill_elements(&sheet, elements, -1, kw_colour_faded(canvas->theme->surface, 0.6));
    if (point >= 0)
        fill_elements(&sheet, elements, point, kw_colour_faded(canvas->theme->accent, 0.22));
    if (display->show & (KW_SHOW_EXTENSIONS | KW_SHOW_BEZIER_MESH))
        draw_extensions(&sheet, elements);
    draw_edges(&sheet);
    draw_vertices(&sheet, point >= 0 ? basis->vertices[point] : -1);
    const double *worst = coloured ? kw_colouring_worst(colouring, &(double){0}) : NULL;
    const KwVec pixel = worst ? pixel_of(&pattern, space, worst) : (KwVec){NAN, NAN, 0};
    if (!isnan(pixel.x))
        kw_canvas_worst(canvas, pixel.x, pixel.y);
    cairo_restore(canvas->cr);
}

static void mark(const KwCanvas *canvas, const KwPattern *pattern, const KwSpace *space,
                 const GArray *segments, KwColour colour) {
    for (guint i = 0; i < segments->len; i++) {
        const KwSegment *segment = &g_array_index(segments, KwSegment, i);
        double ends[2][2] = {{segment->from, segment->from}, {segment->to, segment->to}};
        ends[0][segment->d] = ends[1][segment->d] = segment->value;
        trace(canvas->cr, pixel_of(pattern, space, ends[0]), pixel_of(pattern, space, ends[1]));
    }
    kw_canvas_mark(canvas, colour);
}

void kw_unfolded_draw_highlight(const KwCanvas *canvas, const KwChart *chart, const KwScene *scene,
                                const KwHighlight *highlight) {
    const KwSpace *space = kw_spline_space(kw_model_find(scene->model, highlight->object)->result);
    g_auto(KwPattern) pattern = kw_pattern_of(kw_space_umesh(space), &chart->focus, chart->field);
    kw_canvas_clip(canvas, chart->field);
    const KwVec pixel = highlight->placed
                            ? kw_pattern_place(&pattern, highlight->patch, highlight->at)
                            : (KwVec){NAN, NAN, 0};
    if (!isnan(pixel.x))
        draw_disc(canvas, pixel, 3, canvas->theme->accent, (KwColour){1, 1, 1, 1});
    if (highlight->intent == KW_INTENT_NONE)
        return;
    g_auto(KwMarks) marks = kw_marks_of(scene, highlight, space);
    mark(canvas, &pattern, space, marks.repaired, canvas->theme->repair);
    mark(canvas, &pattern, space, marks.asked, kw_intent_colour(canvas->theme, highlight->intent));
}

int kw_unfolded_pick(const KwPattern *pattern, const KwUBasis *basis, double x, double y) {
    const KwUMesh *mesh = pattern->mesh;
    int vertex = -1;
    double nearest = VERTEX_REACH;
    for (guint i = 0; i < pattern->faces->len; i++) {
        const int face = g_array_index(pattern->faces, KwUnfolded, i).face;
        for (int link = kw_uface(mesh, face)->link; link >= 0; link = kw_ulink_after(mesh, link)) {
            const KwVec pixel = kw_pattern_pixel(pattern, face, kw_ulink(mesh, link)->at);
            const double distance = hypot(pixel.x - x, pixel.y - y);
            vertex = distance < nearest ? kw_ulink(mesh, link)->vertex : vertex;
            nearest = fmin(nearest, distance);
        }
    }
    for (int function = 0; vertex >= 0 && function < basis->count; function++)
        if (basis->vertices[function] == vertex)
            return function;
    return -1;
}
