// Convergence on the sine and the quarter cylinder.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/spline/primitives.h"
#include "render/plot/studies.h"
#include "ui/lessons/lesson.h"
#include "ui/worker.h"

enum {
    STUDY,
    DEGREE
};

typedef struct {
    KwStudyTable tables[KW_STUDIES];
    KwRaster *residuals[KW_STUDIES][KW_STUDY_DEGREES][KW_STUDY_MOST_LEVELS];
    int level;
    KwWorker *worker; // runs the cylinder, once that has been chosen
} State;

typedef struct {
    KwPlay *play;
    int degree, level;
    KwStudyRow row;
    KwRaster *residual;
} Job;

static void run_job(gpointer data, GCancellable *cancellable) {
    Job *job = data;
    kw_study_run(KW_STUDY_CYLINDER, &job->row, &job->residual, cancellable);
}

static void finish_job(gpointer data) {
    Job *job = data;
    State *state = job->play->state;
    state->tables[KW_STUDY_CYLINDER].rows[job->degree][job->level] = job->row;
    state->residuals[KW_STUDY_CYLINDER][job->degree][job->level] = g_steal_pointer(&job->residual);
    kw_play_update(job->play, KW_CAUSE_OTHER);
}

static void free_job(gpointer data) {
    g_free(((Job *)data)->residual);
    g_free(data);
}

static void start_cylinder(KwPlay *play) {
    static const KwJobKind kind = {KW_JOB_ORDERED, NULL, run_job, finish_job, free_job};
    State *state = play->state;
    const KwStudyTable *table = &state->tables[KW_STUDY_CYLINDER];
    state->worker = kw_worker_new();
    for (int level = 0; level < table->levels; level++) {
        for (int d = 0; d < KW_STUDY_DEGREES; d++) {
            const Job job = {play, d, level, table->rows[d][level], NULL};
            kw_worker_push(state->worker, &kind, g_memdup2(&job, sizeof job));
        }
    }
}

static void start(State *state) {
    state->level = 1;
    for (int study = 0; study < KW_STUDIES; study++)
        state->tables[study] = kw_study_table(study);
    for (int d = 0; d < KW_STUDY_DEGREES; d++)
        for (int level = 0; level < state->tables[KW_STUDY_SINE].levels; level++)
            kw_study_run(KW_STUDY_SINE, &state->tables[KW_STUDY_SINE].rows[d][level],
                         &state->residuals[KW_STUDY_SINE][d][level], NULL);
}

static const KwStudyRow *chosen_row(const KwPlay *play) {
    const State *state = play->state;
    return &state->tables[play->values[STUDY]].rows[play->values[DEGREE]][state->level];
}

static void update(KwPlay *play, int cause) {
    State *state = play->state;
    if (cause == KW_CAUSE_START)
        start(state);
    if (play->values[STUDY] == KW_STUDY_CYLINDER && !state->worker)
        start_cylinder(play);
    state->level = MIN(state->level, state->tables[play->values[STUDY]].levels - 1);
    const KwStudyRow *row = chosen_row(play);
    g_string_printf(play->figures,
                    kw_plural("Degree %d, %d span: ", "Degree %d, %d spans: ", row->spans),
                    row->degree, row->spans);
    if (row->error[KW_RIVAL_BEZIER] == 0)
        g_string_append(play->figures, _("computing…"));
    else
        g_string_append_printf(play->figures,
                               _("Bézier projection %s, least squares %s, equal weights %s."),
                               kw_number_rounded(row->error[KW_RIVAL_BEZIER], 3).text,
                               kw_number_rounded(row->error[KW_RIVAL_L2], 3).text,
                               kw_number_rounded(row->error[KW_RIVAL_EQUAL], 3).text);
}

static void draw_residual(const KwCanvas *canvas, KwRect rect, const KwRaster *residual) {
    const double peak = residual->peak;
    g_autofree char *note =
        g_strdup_printf(_("Projection minus function, up to ±%s"), kw_number_rounded(peak, 2).text);
    KwRect box = kw_sketch_panel(canvas, rect, _("Where the error lies"));
    box.height = fmin(box.height - 24, box.width);
    if (residual->count[1] > 1) {
        kw_raster_draw(canvas, box, residual, -peak, peak);
    } else {
        const KwGraph graph = {.rect = box, .from = {0, -peak}, .to = {1, peak}};
        kw_sketch_polygon(canvas, &graph, (const double[]){0, 0, 1, 0}, 2,
                          (KwPen){kw_colour_faded(canvas->theme->ink, 0.35), 1, KW_SOLID});
        kw_graph_row(canvas, &graph, residual, 0, (KwPen){canvas->theme->curve, 1.3, KW_SOLID});
    }
    kw_canvas_ink(canvas, 0.75);
    kw_canvas_text(canvas, note, box.x, box.y + box.height + 8, 0, 0);
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    const State *state = play->state;
    const int study = play->values[STUDY];
    const KwRaster *residual = state->residuals[study][play->values[DEGREE]][state->level];
    const KwGraph graph = kw_convergence_draw(canvas, kw_rect_part(rect, 0, 0, 0.64, 1),
                                              &state->tables[study], play->values[DEGREE]);
    if (!residual)
        return;
    draw_residual(canvas, kw_rect_part(rect, 0.63, 0, 1, 1), residual);
    kw_play_handle(play, &graph, chosen_row(play)->spans, chosen_row(play)->error[KW_RIVAL_BEZIER],
                   0);
}

static void drag(KwPlay *play, int handle G_GNUC_UNUSED, KwVec place) {
    ((State *)play->state)->level = (int)lround(fmax(log2(place.x / 4), 0));
}

static KwObject *object(KwPlay *play) {
    const KwStudyRow *row = chosen_row(play);
    if (play->values[STUDY] == KW_STUDY_CYLINDER) {
        g_autoptr(KwSpline) cylinder = kw_study_geometry(KW_STUDY_CYLINDER, row);
        return kw_object_new("Quarter cylinder", cylinder);
    }
    g_autoptr(KwKnots) fine = kw_knots_uniform(7, 128);
    g_autoptr(KwProjectionStages) sine = kw_projection_stages_new("u, sin(2*pi*u)", fine, NULL);
    g_autofree char *step = g_strdup_printf("rebuild u %d %d", row->degree, row->spans);
    return kw_play_edited("Sine", sine->result, step);
}

static void clear(KwPlay *play) {
    State *state = play->state;
    g_clear_pointer(&state->worker, kw_worker_free);
    for (int study = 0; study < KW_STUDIES; study++)
        for (int d = 0; d < KW_STUDY_DEGREES; d++)
            for (int level = 0; level < KW_STUDY_MOST_LEVELS; level++)
                g_free(state->residuals[study][d][level]);
}

const KwLesson KW_LESSON_CONVERGENCE = {
    .id = "convergence",
    .title = N_("Convergence"),
    .summary = N_("How fast the error falls, against least squares"),
    .text =
        N_("Least squares is the best that a spline space can do, but it solves one system for "
           "all points at once. How much does working locally give away?\n\n"
           "Very little: the solid lines hug the dashed ones. At degree p, halving the elements "
           "divides the error by 2 to the power p + 1, a slope of p + 1 here.\n\n"
           "The weights matter. With a plain average (dotted), the error can be hundreds of times "
           "larger."),
    .challenge =
        N_("Drag the ring along its line: at degree 3, each stop divides the error by about "
           "16. Predict the factor for degree 5, then check."),
    .controls = {{.label = N_("Function"), .options = {N_("Sine"), N_("Quarter cylinder")}},
                 {.label = N_("Degree"), .options = {"2", "3", "4", "5"}, .start = 1}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
};
