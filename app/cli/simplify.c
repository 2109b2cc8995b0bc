// apply, and simplify, which is one of its steps.
#include "app/cli/commands.h"

#include "app/cli/report.h"
#include "core/base/length.h"
#include "core/document/steps.h"
#include "core/edit/steps/text.h"
#include "core/formats/text/json.h"

// Every object as the shape that the file has for it, with the options of the request.
static KwModel *sources_of(const KwModel *model, const KwRequest *request) {
    KwModel *sources = kw_model_copy(model);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *stored = kw_model_object(model, i);
        g_autoptr(KwObject) source = kw_object_with_original(stored, stored->result);
        source->options = request->options;
        kw_model_put(sources, source);
    }
    return sources;
}

static int number_of(const KwModel *model, guint id) {
    int index = 0;
    while (kw_model_object(model, index)->id != id)
        index++;
    return index;
}

static void describe_gap(const KwModel *model, const KwGap *gap, GString *json, GString *lines) {
    g_string_append(json, "\"gap\": {\"width\": ");
    kw_json_write_number(json, gap->width);
    if (gap->width > 0) {
        const int first = number_of(model, MIN(gap->ids[0], gap->ids[1]));
        const int second = number_of(model, MAX(gap->ids[0], gap->ids[1]));
        g_string_append_printf(json, ", \"objects\": [%d, %d], \"at\": ", first, second);
        kw_json_write_numbers(json, gap->at, 3);
        g_string_append_printf(
            lines, "The largest gap that opened is %s, between %s and %s.\n",
            kw_length_text(kw_number_rounded_up(gap->width, 3), kw_model_units(model)).text,
            kw_model_name(model, first), kw_model_name(model, second));
    } else if (kw_model_count(model) > 1) {
        g_string_append(lines, "No gap opened.\n");
    }
    g_string_append_c(json, '}');
}

static void conclude(KwReport *report, const KwModel *model, const KwSimplifySummary *summary) {
    g_autoptr(GString) json = g_string_new(NULL);
    g_autoptr(GString) lines = g_string_new(NULL);
    if (kw_model_count(model) > 1)
        g_string_printf(lines, "In all, %d → %d control points.\n", summary->points_before,
                        summary->points);
    describe_gap(model, &summary->gap, json, lines);
    g_string_append_printf(json, ", \"held\": %d", summary->held);
    if (summary->held > 0)
        g_string_append_printf(lines, "%d of the objects kept knots so that an edge stays shut.\n",
                               summary->held);
    kw_report_conclude(report, json->str, lines->str);
}

static void tell(const KwModel *sources, const KwModel *found, const KwStepsOutcome *outcome,
                 guint chosen) {
    if (outcome->replaced > 0)
        kw_print_message("simplifying starts from the shape in the file, so the steps before it "
                         "have no effect");
    if (outcome->passed_over > 0)
        kw_print_message("left out of a step, for lack of its direction: %d of %u objects",
                         outcome->passed_over, chosen);
    g_autofree char *note = kw_model_seam_note(sources, found);
    if (note)
        kw_print_message("%s", note);
}

// The source is the shape in the file, and the output a finished one: neither has a history,
// unless the format shows the error.
static bool apply_steps(KwRequest *request, KwModel *model, const char *const *steps,
                        GError **error) {
    g_autoptr(GArray) picks = kw_cli_pick(model, request, error);
    if (!picks)
        return false;
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    for (guint i = 0; i < picks->len; i++)
        g_array_append_vals(ids, &kw_model_object(model, g_array_index(picks, int, i))->id, 1);

    g_autoptr(KwModel) sources = sources_of(model, request);
    KwStepsOutcome outcome;
    g_autoptr(KwModel) found = kw_model_apply_steps(sources, ids, steps, &outcome, NULL, error);
    if (!found)
        return outcome.refusing &&
               kw_cli_blame(model, number_of(model, outcome.refusing->id), error);
    tell(sources, found, &outcome, ids->len);

    g_autoptr(KwReport) report = kw_report_new(KW_REPORT_PROJECTIONS);
    for (guint i = 0; i < picks->len; i++) {
        const int index = g_array_index(picks, int, i);
        kw_report_add(report, index, kw_model_object(found, index));
        kw_cli_finish(model, kw_model_object(model, index), kw_model_object(found, index), request);
    }
    if (outcome.simplified) {
        request->tolerance = outcome.tolerance;
        conclude(report, found, &outcome.summary);
    }
    return kw_cli_save(model, request, kw_report_largest_error(report), error) &&
           kw_report_print(report, request, error);
}

bool kw_command_apply(KwRequest *request, GError **error) {
    g_autoptr(KwModel) model = kw_cli_open(request, request->arguments[0], error);
    return model && apply_steps(request, model, (const char *const *)request->arguments + 1, error);
}

bool kw_command_simplify(KwRequest *request, GError **error) {
    g_autoptr(KwModel) model = kw_cli_open(request, request->arguments[0], error);
    g_autofree char *entry = kw_step_to_text(
        &(KwStep){.kind = KW_STEP_SIMPLIFY, .goal = {request->tolerance, request->tspline}});
    return model && apply_steps(request, model, (const char *const[]){entry, NULL}, error);
}
