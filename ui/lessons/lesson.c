#include "ui/lessons/lesson.h"

#include "core/base/number.h"

const KwLesson *const *kw_lessons(void) {
    static const KwLesson *const lessons[] = {&KW_LESSON_BASES,
                                              &KW_LESSON_EXTRACTION,
                                              &KW_LESSON_STEPS,
                                              &KW_LESSON_OPERATIONS,
                                              &KW_LESSON_TMESHES,
                                              &KW_LESSON_CONVERGENCE,
                                              &KW_LESSON_NORMALS,
                                              &KW_LESSON_CONE,
                                              &KW_LESSON_LIMITS,
                                              &KW_LESSON_STARS,
                                              NULL};
    return lessons;
}

KwPlay *kw_play_new(const KwLesson *lesson) {
    KwPlay *play = g_new(KwPlay, 1);
    *play = (KwPlay){.lesson = lesson,
                     .state = g_malloc0(lesson->state_size),
                     .figures = g_string_new(NULL),
                     .handles = g_array_new(false, false, sizeof(KwHandle))};
    for (int i = 0; i < KW_MOST_CONTROLS; i++) {
        play->values[i] = lesson->controls[i].start;
        if (lesson->controls[i].kind == KW_CONTROL_ENTRY)
            play->text = g_strdup(lesson->controls[i].options[0]);
    }
    kw_play_update(play, KW_CAUSE_START);
    return play;
}

void kw_play_free(KwPlay *play) {
    play->lesson->clear(play);
    g_free(play->state);
    g_free(play->text);
    g_string_free(play->figures, true);
    g_array_unref(play->handles);
    g_free(play);
}

void kw_play_update(KwPlay *play, int cause) {
    g_string_truncate(play->figures, 0);
    play->troubled = false;
    play->lesson->update(play, cause);
    if (play->changed)
        play->changed(play->owner);
}

void kw_play_draw(const KwCanvas *canvas, KwRect rect, gpointer play) {
    KwPlay *self = play;
    g_array_set_size(self->handles, 0);
    self->lesson->draw(self, canvas, rect);
}

void kw_play_handle(KwPlay *play, const KwGraph *graph, double x, double y, int id) {
    KwHandle handle = {*graph, kw_graph_pixel(graph, x, y), id};
    g_array_append_val(play->handles, handle);
}

void kw_play_point_handles(KwPlay *play, const KwGraph *graph, const KwSpline *curve) {
    const double *point = kw_spline_points(curve);
    for (int i = 0; i < kw_spline_point_count(curve); i++, point += 2)
        kw_play_handle(play, graph, point[0], point[1], i);
}

void kw_play_keep(KwSpline **slot, KwSpline *spline) {
    g_clear_pointer(slot, kw_spline_unref);
    *slot = spline;
}

void kw_play_move_point(KwSpline **curve, int index, KwVec place, double width) {
    g_autofree double *points =
        g_memdup2(kw_spline_points(*curve), sizeof(double) * 2 * kw_spline_point_count(*curve));
    double *point = points + (size_t)2 * index;
    point[0] = CLAMP(place.x, 0, width);
    point[1] = CLAMP(place.y, 0, 1);
    kw_play_keep(curve, kw_study_curve(kw_space_knots(kw_spline_space(*curve), 0), points));
}

void kw_play_move_knot(double *values, int count, int index, double to, int parts) {
    const double before = round(parts * (index > 0 ? values[index - 1] : 0));
    const double after = round(parts * (index + 1 < count ? values[index + 1] : 1));
    values[index] = fmin(fmax(round(parts * to), before + 1), after - 1) / parts;
}

KwObject *kw_play_edited(const char *name, const KwSpline *spline, const char *steps) {
    g_autoptr(KwObject) plain = kw_object_new(name, spline);
    return kw_object_with_script(plain, steps,
                                 &(KwProjectOptions){KW_METHOD_BEZIER, KW_BOUNDARY_FREE}, NULL);
}

KwObject *kw_play_projected(const char *name, const KwSpline *curve, const KwKnots *knots) {
    g_autoptr(GString) steps = g_string_new(NULL);
    g_string_printf(steps, "rebuild u %d 1", kw_knots_degree(knots));
    for (int e = 1; e < kw_knots_element_count(knots); e++) {
        double interval[2];
        kw_knots_element(knots, e, interval);
        g_string_append_printf(steps, ";insert u %s", kw_number(interval[0]).text);
    }
    return kw_play_edited(name, curve, steps->str);
}
