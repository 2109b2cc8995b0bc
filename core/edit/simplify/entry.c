#include "core/edit/simplify/entry.h"

#include "core/base/fail.h"
#include "core/base/length.h"
#include "core/edit/steps/step-private.h"

bool kw_simplify_is_entry(const char *text) {
    g_auto(GStrv) words = text ? kw_step_words(text) : NULL;
    return words && g_strcmp0(words[0], "simplify") == 0;
}

static bool parse(const char *text, KwLength *tolerance, bool *tspline, GError **error) {
    g_auto(GStrv) words = kw_step_words(text);
    const guint count = g_strv_length(words);
    *tspline = count > 1 && g_str_equal(words[count - 1], "tspline");
    if (*tspline)
        g_clear_pointer(&words[count - 1], g_free);
    g_autofree char *length = g_strjoinv(" ", words + (count > 0));
    g_autoptr(GError) cause = NULL;
    if (*length && kw_length_parse(length, tolerance, &cause) && tolerance->value > 0)
        return true;
    return kw_fail(error, KW_ERROR_SYNTAX,
                   "“%s”: %s%swrite “simplify T [tspline]”, with a positive tolerance T", text,
                   cause ? cause->message : "", cause ? "; " : "");
}

bool kw_simplify_entry_read(const char *text, const char *units, KwSimplifyGoal *goal,
                            GError **error) {
    KwLength tolerance;
    return parse(text, &tolerance, &goal->tspline, error) &&
           kw_length_in(tolerance, units, &goal->tolerance, error);
}

bool kw_simplify_entry_parse(const char *text, KwSimplifyGoal *goal, GError **error) {
    KwLength tolerance;
    if (!parse(text, &tolerance, &goal->tspline, error))
        return false;
    goal->tolerance = tolerance.value;
    return !tolerance.unit ||
           kw_fail(error, KW_ERROR_SYNTAX,
                   "“%s”: a history holds the tolerance as a bare number, in the model's unit",
                   text);
}

char *kw_simplify_entry_text(KwSimplifyGoal goal) {
    return g_strconcat("simplify ", kw_number(goal.tolerance).text, goal.tspline ? " tspline" : "",
                       NULL);
}
