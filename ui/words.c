#include "ui/words.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/length.h"
#include "core/edit/steps/text.h"

#include <locale.h>

char *kw_words_count(gint64 count) {
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%" G_GINT64_FORMAT, count);
    for (gssize at = (gssize)text->len - 3; count >= 10000 && at > 0; at -= 3)
        g_string_insert(text, at, "\u202F");
    return g_string_free(text, false);
}

char *kw_words_points(gint64 count) {
    g_autofree char *number = kw_words_count(count);
    return g_strdup_printf(kw_plural("%s point", "%s points", count), number);
}

char *kw_capitalised(const char *message) {
    g_autofree char *text = g_utf8_make_valid(message, -1);
    // A direction's name stays in lower case.
    if (!text[0] || (strchr("uvw", text[0]) && text[1] == ' '))
        return g_steal_pointer(&text);
    char first[8] = {0};
    g_unichar_to_utf8(g_unichar_totitle(g_utf8_get_char(text)), first);
    return g_strconcat(first, g_utf8_next_char(text), NULL);
}

char *kw_words_length(double length, bool bound, const char *units) {
    const KwNumberText number = (bound ? kw_number_rounded_up : kw_number_rounded)(length, 3);
    return g_strconcat(bound ? "≤ " : "", kw_length_text(number, units).text, NULL);
}

char *kw_words_heading(const char *heading, const char *units) {
    return g_strjoin(", ", heading, units, NULL);
}

char *kw_words_units(const char *units) {
    static const char *const spelled[][2] = {{"mm", N_("Lengths in millimetres")},
                                             {"cm", N_("Lengths in centimetres")},
                                             {"m", N_("Lengths in metres")},
                                             {"in", N_("Lengths in inches")},
                                             {"ft", N_("Lengths in feet")}};
    const KwUnit *unit = kw_unit_named(units);
    for (size_t i = 0; unit && i < G_N_ELEMENTS(spelled); i++)
        if (g_str_equal(unit->name, spelled[i][0]))
            return g_strdup(_(spelled[i][1]));
    // Translators: %s is the symbol of a unit, such as µm.
    return units ? g_strdup_printf(_("Lengths in %s"), units) : g_strdup(_("No unit of length"));
}

char *kw_words_step(const KwStep *step, int digits, const char *units) {
    if (step->kind != KW_STEP_SIMPLIFY || step->has_unit)
        return kw_step_to_text(step);
    const KwSimplifyGoal *goal = &step->goal;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "simplify %s%s",
                    kw_length_text(kw_number_rounded(goal->tolerance, digits), units).text,
                    kw_goal_words(*goal));
    if (goal->gap > 0)
        g_string_append_printf(text, " gap %s",
                               kw_length_text(kw_number_rounded(goal->gap, digits), units).text);
    if (goal->angle > 0)
        g_string_append_printf(text, " angle %s", kw_number_rounded(goal->angle, digits).text);
    return g_string_free(text, false);
}

char *kw_words_with_points(const char *text, GError **error) {
    const bool grouped =
        g_regex_match_simple("[0-9][.,][0-9]+,[0-9]|[0-9],[0-9]+\\.[0-9]", text, 0, 0) ||
        (!g_str_equal(localeconv()->decimal_point, ",") &&
         g_regex_match_simple("(?<![0-9])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", text, 0, 0));
    if (grouped)
        return kw_fail_null(error, KW_ERROR_SYNTAX,
                            "“%s” can be read in two ways; write decimals with a point, and "
                            "nothing between thousands",
                            text);
    return g_strstrip(g_strdelimit(g_strdup(text), ",", '.'));
}

bool kw_words_parse_number(const char *text, double *value, GError **error) {
    g_autofree char *plain = kw_words_with_points(text, error);
    return plain && (kw_number_parse(plain, value) ||
                     kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a finite number", text));
}

bool kw_words_parse_length(const char *text, const char *units, double *value, GError **error) {
    g_autofree char *plain = kw_words_with_points(text, error);
    // A model's own unit is shown after its lengths even if it is none that can be converted.
    if (plain && units && !kw_unit_named(units) && g_str_has_suffix(plain, units))
        plain[strlen(plain) - strlen(units)] = '\0';
    return plain && kw_length_parse_in(plain, units, value, error);
}
