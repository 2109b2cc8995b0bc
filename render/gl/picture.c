#include "render/gl/picture.h"

#include "core/spline/spline-internal.h"

// The longest usual tooth of a comb, as a fraction of the scene. A scene that turns by less than
// FLAT radians has none.
static const double COMB_LENGTH = 0.1;
static const double FLAT = 1e-6;

KwRect kw_picture_pane(const KwDisplay *display, KwVersion version, int width, int height) {
    const int half = width / 2;
    if (display->overlay)
        return (KwRect){0, 0, width, height};
    return version == KW_ORIGINAL ? (KwRect){0, 0, half, height}
                                  : (KwRect){half, 0, width - half, height};
}

static int directions_of(const KwItem *item) {
    return kw_space_directions(kw_spline_space(item->object->result));
}

static bool is_shaded(const KwPane *pane, const KwItem *item) {
    return directions_of(item) > 1 &&
           kw_pane_shows(pane, directions_of(item) == 2 ? KW_SHOW_SURFACES : KW_SHOW_VOLUMES);
}

static bool is_selected(const KwPane *pane, const KwItem *item) {
    return g_hash_table_contains(pane->picture->selection, GUINT_TO_POINTER(item->object->id));
}

// One object alone gains nothing from being singled out.
static bool stands_out(const KwPane *pane, const KwItem *item) {
    return pane->picture->scene->count > 1 && is_selected(pane, item);
}

// From 0 to 1 as lines this far apart become easy to tell from one another.
static double clarity_of(const KwPane *pane, double gap) {
    return CLAMP((gap * pane->scale - 1.5) / 14, 0, 1);
}

static double clarity(const KwPane *pane, const KwDrawable *shape) {
    return clarity_of(pane, shape->line_gap);
}

// `colour` fades with this power of their clarity.
static void draw_knot_lines(const KwPane *pane, const KwDrawable *shape, KwColour colour,
                            double power, double lift) {
    for (int dense = 0; dense < 2; dense++) {
        const double share =
            pow(clarity_of(pane, dense ? shape->dense_gap : shape->line_gap), power);
        kw_painter_layer(
            pane->painter, shape, dense ? KW_LAYER_DENSE_LINES : KW_LAYER_KNOT_LINES,
            &(KwStyle){.colour = kw_colour_faded(colour, share), .width = 1, .lift = lift});
    }
}

// An original has colours by shape, but none at equal parameters.
static bool is_coloured(const KwPane *pane, const KwItem *item) {
    const KwDrawable *shape = item->shapes[pane->version];
    return kw_pane_shows_error(pane) &&
           (shape->has_errors || shape->finding || item->measured->deviation.exact);
}

static void draw_surface(const KwPane *pane, const KwItem *item) {
    if (!is_shaded(pane, item))
        return;
    const KwPaintMode plain =
        pane->picture->scene->lens.kind == KW_LENS_ZEBRA ? KW_PAINT_ZEBRA : KW_PAINT_PLAIN;
    const KwStyle style = {
        .paint = is_coloured(pane, item) ? KW_PAINT_ERROR : plain,
        .colour = stands_out(pane, item) ? pane->theme->selected_surface : pane->theme->surface,
    };
    kw_painter_surface(pane->painter, item->shapes[pane->version], &style);
}

// The original's surface, in the overlay.
static void draw_glass(const KwPane *pane, const KwItem *item) {
    if (!item->measured->deviation.exact && is_shaded(pane, item))
        kw_painter_surface(
            pane->painter, item->shapes[KW_ORIGINAL],
            &(KwStyle){.colour = kw_colour_faded(pane->theme->accent, 0.35), .through = true});
}

// The original's lines, in the overlay.
static void draw_ghost(const KwPane *pane, const KwItem *item) {
    const KwDrawable *shape = item->shapes[KW_ORIGINAL];
    if (item->measured->deviation.exact)
        return;
    KwStyle style = {.colour = pane->theme->accent, .width = 1.5, .lift = KW_LINE_LIFT};
    kw_painter_layer(pane->painter, shape, KW_LAYER_EDGES, &style);
    if (kw_pane_shows(pane, KW_SHOW_CURVES))
        kw_painter_layer(pane->painter, shape, KW_LAYER_CURVE, &style);
    if (kw_pane_shows(pane, KW_SHOW_ELEMENTS))
        draw_knot_lines(pane, shape, kw_colour_faded(style.colour, 0.45),
                        kw_pane_shows_error(pane) ? 2 : 1, KW_LINE_LIFT);
}

static void draw_lines(const KwPane *pane, const KwItem *item) {
    const KwDrawable *shape = item->shapes[pane->version];
    const KwColour ink = is_shaded(pane, item) ? pane->theme->edge : pane->theme->curve;
    KwStyle style = {.colour = kw_colour_faded(ink, 0.55 * clarity(pane, shape)),
                     .width = 2.4,
                     .lift = KW_LINE_LIFT};
    if (!kw_pane_shows(pane, KW_SHOW_ELEMENTS))
        return;
    draw_knot_lines(pane, shape, kw_colour_faded(ink, 0.55), 1, KW_LINE_LIFT);
    kw_painter_layer(pane->painter, shape, KW_LAYER_REPEATS, &style);
    if (kw_pane_shows(pane, KW_SHOW_BEZIER_MESH))
        kw_painter_layer(pane->painter, shape, KW_LAYER_EXTENSIONS,
                         &(KwStyle){.colour = kw_colour_faded(pane->theme->face_extension,
                                                              0.8 * clarity(pane, shape)),
                                    .width = 1,
                                    .lift = KW_LINE_LIFT});
    if (directions_of(item) == 2)
        kw_painter_layer(pane->painter, shape, KW_LAYER_KNOT_DOTS,
                         &(KwStyle){.colour = kw_colour_faded(ink, clarity(pane, shape)),
                                    .width = 3.5,
                                    .round = true,
                                    .lift = KW_DOT_LIFT / 2});
    kw_painter_layer(pane->painter, shape, KW_LAYER_STARS,
                     &(KwStyle){.colour = pane->theme->star,
                                .width = 3 + 4 * clarity(pane, shape),
                                .round = true,
                                .border = ink,
                                .border_width = 1,
                                .lift = KW_DOT_LIFT / 2});
    style.colour = kw_colour_faded(ink, 0.85);
    style.width = 1.2;
    kw_painter_layer(pane->painter, shape, KW_LAYER_EDGES, &style);
}

static void draw_outline(const KwPane *pane, const KwItem *item) {
    const KwHighlight *highlight = pane->picture->highlight;
    const bool hovered = pane->picture->scene->count > 1 && highlight->object == item->object->id;
    if (stands_out(pane, item) || hovered)
        kw_painter_layer(pane->painter, item->shapes[pane->version], KW_LAYER_EDGES,
                         &(KwStyle){.colour = pane->theme->accent,
                                    .width = stands_out(pane, item) ? 2.5 : 1.6,
                                    .round = true,
                                    .lift = 2 * KW_LINE_LIFT});
}

static void draw_curve(const KwPane *pane, const KwItem *item) {
    const KwDrawable *shape = item->shapes[pane->version];
    if (directions_of(item) != 1 || !kw_pane_shows(pane, KW_SHOW_CURVES))
        return;
    const bool coloured = kw_pane_shows_error(pane) &&
                          (shape->finding ? !shape->finding->trouble : shape->has_errors);
    const KwScene *scene = pane->picture->scene;
    if (kw_pane_shows(pane, KW_SHOW_COMBS) && scene->comb_peak * kw_scene_size(scene) > FLAT)
        kw_painter_layer(pane->painter, shape, KW_LAYER_COMB,
                         &(KwStyle){.colour = kw_colour_faded(pane->theme->repair, 0.6),
                                    .width = 1,
                                    .stretch = COMB_LENGTH * kw_scene_size(scene) /
                                               (scene->comb_peak * shape->size * shape->size)});
    const KwColour ink = stands_out(pane, item) ? pane->theme->accent : pane->theme->curve;
    if (pane->version == KW_RESULT && kw_pane_shows(pane, KW_SHOW_HAIRS))
        kw_painter_layer(pane->painter, shape, KW_LAYER_HAIRS,
                         &(KwStyle){.colour = kw_colour_faded(pane->theme->removing, 0.7),
                                    .width = 1,
                                    .stretch = pane->picture->scene->hair_scale});

    KwStyle style = {.colour = ink, .width = coloured ? 5.5 : 2.2, .round = true, .lift = 2};
    kw_painter_layer(pane->painter, shape, KW_LAYER_CURVE, &style);
    if (coloured) {
        style.paint = KW_PAINT_ERROR;
        style.width = 4;
        kw_painter_layer(pane->painter, shape, KW_LAYER_CURVE, &style);
    }
    if (kw_pane_shows(pane, KW_SHOW_ELEMENTS) && clarity(pane, shape) > 0.25)
        kw_painter_layer(pane->painter, shape, KW_LAYER_KNOT_DOTS,
                         &(KwStyle){.colour = pane->theme->paper,
                                    .width = 4,
                                    .round = true,
                                    .border = ink,
                                    .border_width = 1.4,
                                    .lift = KW_DOT_LIFT});
}

// Faintly where it is hidden, and fully where it is not.
static void draw_twice(const KwPane *pane, const KwDrawable *shape, KwLayer layer, KwStyle style) {
    KwStyle faint = style;
    faint.colour.alpha *= (float)KW_HIDDEN;
    faint.border.alpha *= (float)KW_HIDDEN;
    faint.through = true;
    kw_painter_layer(pane->painter, shape, layer, &faint);
    kw_painter_layer(pane->painter, shape, layer, &style);
}

static bool is_target(const KwPane *pane, const KwItem *item) {
    return g_hash_table_size(pane->picture->selection) == 0 || is_selected(pane, item);
}

static void draw_vectors(const KwPane *pane, const KwDrawable *shape, KwLayer layer,
                         KwColour colour, double width) {
    const double length = kw_scene_arrow_length(pane->picture->scene, pane->picture->display);
    const double head = fmin(9, 0.3 * length * pane->scale);
    KwStyle style = {.colour = colour,
                     .width = width,
                     .lift = 2,
                     .stretch = (length - 0.6 * head / pane->scale) / shape->size};
    kw_painter_layer(pane->painter, shape, layer, &style);
    style = (KwStyle){.colour = colour,
                      .width = width + 0.55 * head,
                      .lift = 2,
                      .stretch = length / shape->size,
                      .head = head};
    kw_painter_layer(pane->painter, shape, layer, &style);
}

static void draw_normals(const KwPane *pane, const KwItem *item) {
    const KwDrawable *shape = item->shapes[pane->version];
    if (is_target(pane, item) && kw_pane_shows(pane, KW_SHOW_ARROWS)) {
        draw_vectors(pane, shape, KW_LAYER_EXACT_NORMALS, pane->theme->exact_normal, 3.8);
        draw_vectors(pane, shape, KW_LAYER_LIFTED_NORMALS, pane->theme->lifted_normal, 1.6);
    }
    if (is_target(pane, item) && kw_pane_shows(pane, KW_SHOW_VECTORS))
        draw_vectors(pane, shape, KW_LAYER_CONTROL_VECTORS, pane->theme->control_vector, 1.4);
}

static void draw_shell(const KwPane *pane, const KwItem *item) {
    for (guint i = 0; item->shell && pane->version == KW_RESULT && is_target(pane, item) &&
                      i < item->shell->shapes->len;
         i++) {
        const KwDrawable *shape = g_ptr_array_index(item->shell->shapes, i);
        kw_painter_surface(pane->painter, shape,
                           &(KwStyle){.colour = kw_colour_faded(pane->theme->shell, 0.9)});
        kw_painter_layer(
            pane->painter, shape, KW_LAYER_EDGES,
            &(KwStyle){.colour = pane->theme->bezier, .width = 1.6, .lift = KW_LINE_LIFT});
        draw_knot_lines(pane, shape, kw_colour_faded(pane->theme->bezier, 0.4), 1, 0);
    }
}

static void draw_nets(const KwPane *pane, const KwItem *item) {
    if (!is_target(pane, item))
        return;
    const KwDrawable *shape = item->shapes[pane->version];
    const double gap = shape->size * pane->scale /
                       pow(kw_spline_point_count(shape->spline), 1.0 / MIN(directions_of(item), 2));
    const double dot = 2 + 4 * CLAMP(gap / (directions_of(item) == 1 ? 15 : 70), 0, 1);
    if (kw_pane_shows(pane, KW_SHOW_BEZIER)) {
        const KwColour colour = pane->theme->bezier;
        draw_twice(pane, shape, KW_LAYER_BEZIER_LINES,
                   (KwStyle){.colour = kw_colour_faded(colour, 0.6), .width = 1, .lift = 2});
        draw_twice(pane, shape, KW_LAYER_BEZIER_POINTS,
                   (KwStyle){.colour = colour,
                             .width = 0.9 * dot,
                             .round = true,
                             .square = true,
                             .lift = KW_DOT_LIFT});
    }
    if (kw_pane_shows(pane, KW_SHOW_NET)) {
        draw_twice(
            pane, shape, KW_LAYER_NET_LINES,
            (KwStyle){.colour = kw_colour_faded(pane->theme->curve, 0.4), .width = 1, .lift = 2});
        draw_twice(pane, shape, KW_LAYER_NET_POINTS,
                   (KwStyle){.paint = KW_PAINT_OWN,
                             .colour = KW_WHITE,
                             .width = directions_of(item) == 1 ? 1.5 * dot : dot,
                             .round = true,
                             .border = pane->theme->paper,
                             .border_width = dot / 4,
                             .lift = KW_DOT_LIFT});
    }
}

static void draw_all(const KwPane *pane, void (*draw)(const KwPane *, const KwItem *)) {
    for (int i = 0; i < pane->picture->scene->count; i++)
        draw(pane, &pane->picture->scene->items[i]);
}

void kw_picture_draw(const KwPicture *picture, KwPainter *painter, int width, int height) {
    const KwDisplay *display = picture->display;
    const KwScale colours = kw_scene_scale(picture->scene, display);
    kw_painter_set_error_scale(painter, colours.ramp, colours.peak);
    for (KwVersion version = display->overlay ? KW_RESULT : KW_ORIGINAL; version < KW_VERSIONS;
         version++) {
        const KwView view =
            kw_camera_view(picture->camera, kw_picture_pane(display, version, width, height));
        const KwPane pane = {picture, picture->theme, painter, version, view.scale, colours};
        kw_painter_pane(painter, &view, picture->scene->box, picture->theme);
        // Glass over error colours would falsify them, so then it shows only beyond the result.
        if (display->overlay && kw_pane_shows_error(&pane))
            draw_all(&pane, draw_glass);
        draw_all(&pane, draw_surface);
        if (display->overlay && !kw_pane_shows_error(&pane))
            draw_all(&pane, draw_glass);
        if (display->overlay)
            draw_all(&pane, draw_ghost);
        draw_all(&pane, draw_lines);
        draw_all(&pane, draw_outline);
        draw_all(&pane, draw_curve);
        draw_all(&pane, draw_shell);
        draw_all(&pane, draw_nets);
        draw_all(&pane, draw_normals);
        kw_pane_draw_marks(&pane);
    }
}
