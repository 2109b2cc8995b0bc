// Steps to and from text.
#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/basis/knots-private.h"
#include "core/edit/steps/step-private.h"

#include <math.h>
#include <string.h>

// Each letter of `arguments` is one word: d a direction, D that or "all"; t a knot, T that or
// "all"; m where it moves; n an optional change of degree; p a degree; s a number of spans;
// L an optional "from A to B"; and R an optional "in A to B by C to D".
static const struct {
    const char *verb, *arguments, *usage;
} GRAMMAR[KW_STEP_KINDS] = {
    [KW_STEP_INSERT] = {"insert", "dtL", "insert u|v|w T"},
    [KW_STEP_REMOVE] = {"remove", "dtL", "remove u|v|w T"},
    [KW_STEP_SUBDIVIDE] = {"subdivide", "DR", "subdivide u|v|w|all"},
    [KW_STEP_MERGE] = {"merge", "DR", "merge u|v|w|all"},
    [KW_STEP_ELEVATE] = {"elevate", "Dn", "elevate u|v|w|all [N]"},
    [KW_STEP_REDUCE] = {"reduce", "Dn", "reduce u|v|w|all [N]"},
    [KW_STEP_ROUGHEN] = {"roughen", "DTL", "roughen u|v|w T|all"},
    [KW_STEP_SMOOTH] = {"smooth", "DTL", "smooth u|v|w T|all"},
    [KW_STEP_MOVE] = {"move", "dtmL", "move u|v|w T NEW"},
    [KW_STEP_REBUILD] = {"rebuild", "Dps", "rebuild u|v|w|all DEGREE SPANS"},
    [KW_STEP_TO_TSPLINE] = {"to-tspline", "", "to-tspline"},
    [KW_STEP_TO_TENSOR] = {"to-tensor", "", "to-tensor"},
};

static bool parse_direction(const char *word, bool allow_all, int *direction, GError **error) {
    for (*direction = 0; *direction < KW_MAX_DIRECTIONS; ++*direction)
        if (g_str_equal(word, kw_direction_name(*direction)))
            return true;
    *direction = KW_ALL_DIRECTIONS;
    if (allow_all && g_str_equal(word, "all"))
        return true;
    return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a direction for this step", word);
}

static bool parse_real(const char *word, double *value, GError **error) {
    if (kw_number_parse(word, value))
        return true;
    return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a finite number such as 0.25 or 1/3", word);
}

static bool parse_count(const char *word, int *count, GError **error) {
    double value = 0;
    if (!kw_number_parse(word, &value) || value < 1 || value != floor(value))
        return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a whole number of 1 or more", word);
    if (value > KW_MAX_POINTS)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "%s is too large: the limits are degree %d and %d control points", word,
                       KW_MAX_DEGREE, KW_MAX_POINTS);
    *count = (int)value;
    return true;
}

static bool parse_word(char argument, const char *word, KwStep *step, GError **error) {
    switch (argument) {
    case 'd':
    case 'D':
        return parse_direction(word, argument == 'D', &step->direction, error);
    case 't':
    case 'T':
        step->all_knots = argument == 'T' && g_str_equal(word, "all");
        if (!step->all_knots && step->direction == KW_ALL_DIRECTIONS)
            return kw_fail(error, KW_ERROR_SYNTAX, "a single knot needs a single direction");
        return step->all_knots || parse_real(word, &step->knot, error);
    case 'm':
        return parse_real(word, &step->destination, error);
    case 's':
        return parse_count(word, &step->spans, error);
    default:
        return parse_count(word, &step->degree, error);
    }
}

// Reads `opening` A to B, and moves on.
static bool parse_range(char ***words, const char *opening, double range[2], GError **error) {
    char **word = *words;
    if (*word && !g_str_equal(*word, opening))
        return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is one word too many", *word);
    if (g_strv_length(word) < 4 || !g_str_equal(word[2], "to"))
        return kw_fail(error, KW_ERROR_SYNTAX, "expected “%s A to B”", opening);
    *words += 4;
    return parse_real(word[1], &range[0], error) && parse_real(word[3], &range[1], error);
}

static bool parse_arguments(char **words, KwStep *step, GError **error) {
    const char *argument = GRAMMAR[step->kind].arguments;
    for (; *argument && !strchr("LR", *argument); argument++, words++) {
        if (!*words)
            return *argument == 'n' || kw_fail(error, KW_ERROR_SYNTAX, "the step is incomplete");
        if (!parse_word(*argument, *words, step, error))
            return false;
    }
    step->local = *argument && *words;
    if (step->local && *argument == 'L') {
        if (step->direction == KW_ALL_DIRECTIONS)
            return kw_fail(error, KW_ERROR_SYNTAX, "a stretch needs a single direction");
        if (!parse_range(&words, "from", step->stretch, error))
            return false;
    } else if (step->local && (!parse_range(&words, "in", step->region[0], error) ||
                               !parse_range(&words, "by", step->region[1], error))) {
        return false;
    }
    return !*words || kw_fail(error, KW_ERROR_SYNTAX, "“%s” is one word too many", *words);
}

GStrv kw_step_words(const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *lower = g_ascii_strdown(valid, -1);
    return g_regex_split_simple("\\s+", g_strstrip(lower), 0, 0);
}

bool kw_step_parse(const char *text, KwStep *step, GError **error) {
    g_auto(GStrv) words = kw_step_words(text);
    if (!words[0])
        return kw_fail(error, KW_ERROR_SYNTAX, "the step is empty");
    if (g_str_equal(words[0], "simplify"))
        return kw_fail(error, KW_ERROR_UNSUPPORTED,
                       "simplifying needs the shape, and cannot be done on a space alone; use the "
                       "window or knotwork-cli");

    g_autoptr(GString) verbs = g_string_new(NULL);
    for (KwStepKind kind = 0; kind < KW_STEP_KINDS; kind++) {
        g_string_append_printf(verbs, kind ? ", %s" : "%s", GRAMMAR[kind].verb);
        if (!g_str_equal(words[0], GRAMMAR[kind].verb))
            continue;
        *step = (KwStep){.kind = kind, .direction = KW_ALL_DIRECTIONS, .degree = 1};
        g_autoptr(GError) cause = NULL;
        if (parse_arguments(words + 1, step, &cause))
            return true;
        if (cause->code != KW_ERROR_SYNTAX)
            return kw_fail(error, cause->code, "%s", cause->message);
        return kw_fail(error, cause->code, "%s; write “%s”", cause->message, GRAMMAR[kind].usage);
    }
    return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a step; the steps are %s, simplify",
                   words[0], verbs->str);
}

static void append_range(GString *text, const char *opening, const double range[2]) {
    g_string_append_printf(text, " %s %s to %s", opening, kw_number(range[0]).text,
                           kw_number(range[1]).text);
}

static void append_argument(GString *text, char argument, const KwStep *step) {
    switch (argument) {
    case 'd':
    case 'D':
        g_string_append_printf(
            text, " %s",
            step->direction == KW_ALL_DIRECTIONS ? "all" : kw_direction_name(step->direction));
        break;
    case 't':
    case 'T':
        g_string_append_printf(text, " %s", step->all_knots ? "all" : kw_number(step->knot).text);
        break;
    case 'm':
        g_string_append_printf(text, " %s", kw_number(step->destination).text);
        break;
    case 's':
        g_string_append_printf(text, " %d", step->spans);
        break;
    case 'L':
        if (step->local)
            append_range(text, "from", step->stretch);
        break;
    case 'R':
        for (int d = 0; step->local && d < 2; d++)
            append_range(text, d == 0 ? "in" : "by", step->region[d]);
        break;
    default:
        if (argument == 'p' || step->degree != 1)
            g_string_append_printf(text, " %d", step->degree);
    }
}

char *kw_step_to_text(const KwStep *step) {
    GString *text = g_string_new(GRAMMAR[step->kind].verb);
    for (const char *argument = GRAMMAR[step->kind].arguments; *argument; argument++)
        append_argument(text, *argument, step);
    return g_string_free(text, false);
}
