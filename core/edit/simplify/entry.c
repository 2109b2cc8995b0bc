#include "core/edit/simplify/entry.h"

#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/edit/step-private.h"

bool kw_simplify_is_entry(const char *text) {
    g_auto(GStrv) words = text ? kw_step_words(text) : NULL;
    return words && g_strcmp0(words[0], "simplify") == 0;
}

bool kw_simplify_entry_parse(const char *text, KwSimplifyGoal *goal, GError **error) {
    g_auto(GStrv) words = kw_step_words(text);
    const guint count = g_strv_length(words);
    goal->tspline = count == 3 && g_str_equal(words[2], "tspline");
    if (count == 2U + goal->tspline && kw_number_parse(words[1], &goal->tolerance) &&
        goal->tolerance > 0)
        return true;
    return kw_fail(error, KW_ERROR_SYNTAX,
                   "“%s”: write “simplify T [tspline]”, with a positive tolerance T", text);
}

char *kw_simplify_entry_text(KwSimplifyGoal goal) {
    return g_strconcat("simplify ", kw_number(goal.tolerance).text, goal.tspline ? " tspline" : "",
                       NULL);
}
