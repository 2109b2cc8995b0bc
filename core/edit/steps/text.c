#include "core/edit/steps/text.h"

#include "core/base/fail.h"
#include "core/base/length.h"
#include "core/base/number.h"
#include "core/basis/knots-private.h"

#include <math.h>
#include <string.h>

// Each letter of `arguments` is one word: d a direction, D that or "all"; t a knot, T that or
// "all"; m where it moves; n an optional change of degree; p a degree; s a number of spans;
// L an optional "from A to B"; R an optional "in A to B by C to D"; c the kind of caps;
// o an optional "uncut"; and g all the words of a goal. "on PATCH" may follow L and R.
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
    [KW_STEP_TO_TSPLINE] = {"to-tspline", "o", "to-tspline [uncut]"},
    [KW_STEP_TO_TENSOR] = {"to-tensor", "", "to-tensor"},
    [KW_STEP_SIMPLIFY] = {"simplify", "g", "simplify T [tspline]"},
    [KW_STEP_CAPS] = {"caps", "c", "caps smooth|creased"},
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
    return kw_number_parse(word, value) ||
           kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a finite number such as 0.25 or 1/3", word);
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
    case 'c':
        step->smooth = g_str_equal(word, "smooth");
        return step->smooth || g_str_equal(word, "creased") ||
               kw_fail(error, KW_ERROR_SYNTAX, "“%s” is no kind of caps", word);
    case 'o':
        step->uncut = g_str_equal(word, "uncut");
        return step->uncut || kw_fail(error, KW_ERROR_SYNTAX, "“%s” is one word too many", word);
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

// Takes a final "on PATCH" off the words.
static bool parse_patch(char **words, KwStep *step, GError **error) {
    const guint count = g_strv_length(words);
    if (count < 2 || !g_str_equal(words[count - 2], "on"))
        return true;
    guint64 patch = 0;
    if (!g_ascii_string_to_unsigned(words[count - 1], 10, 0, G_MAXINT, &patch, NULL))
        return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not the number of a patch",
                       words[count - 1]);
    step->patch = (int)patch;
    step->on_patch = true;
    g_clear_pointer(&words[count - 1], g_free);
    g_clear_pointer(&words[count - 2], g_free);
    return true;
}

static bool parse_arguments(char **words, KwStep *step, GError **error) {
    const char *argument = GRAMMAR[step->kind].arguments;
    if (strpbrk(argument, "LR") && !parse_patch(words, step, error))
        return false;
    for (; *argument && !strchr("LR", *argument); argument++, words++) {
        if (!*words)
            return strchr("no", *argument) ||
                   kw_fail(error, KW_ERROR_SYNTAX, "the step is incomplete");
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

// `text` follows a `keyword` of a goal, or for the tolerance an empty one.
static bool parse_clause(const char *keyword, const char *text, KwTextOrigin origin, KwStep *step,
                         GError **error) {
    g_autoptr(GError) cause = NULL;
    KwLength length = {0};
    const bool angle = g_str_equal(keyword, "angle");
    if (g_str_equal(keyword, "tspline") && !*text)
        return step->goal.tspline = true;
    if (g_str_equal(keyword, "shape") && !*text)
        return (step->goal.metric = KW_METRIC_SHAPE);
    if (g_str_equal(keyword, "splines") && !*text)
        return step->goal.keep_splines = true;
    if (angle && kw_number_parse(text, &step->goal.angle) && step->goal.angle > 0)
        return true;
    if ((*keyword && !g_str_equal(keyword, "gap")) || !*text ||
        !kw_length_parse(text, &length, &cause) || length.value <= 0)
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "“%s”: %s%swrite “simplify T [shape] [splines] [tspline] [gap G] [angle "
                       "DEGREES]”, with a "
                       "positive tolerance T",
                       step->spelling, cause ? cause->message : "", cause ? "; " : "");
    step->has_unit |= length.unit != NULL;
    if (step->has_unit && origin.kind == KW_TEXT_STORED)
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "“%s”: a history holds the tolerance as a bare number, in the model's unit",
                       step->spelling);
    return kw_length_in(length, origin.units, *keyword ? &step->goal.gap : &step->goal.tolerance,
                        error);
}

// `words` follow the verb.
static bool parse_goal(char **words, KwTextOrigin origin, KwStep *step, GError **error) {
    if (origin.kind == KW_TEXT_FOR_SPACE)
        return kw_fail(error, KW_ERROR_UNSUPPORTED,
                       "simplifying needs the shape, and cannot be done on a space alone; use the "
                       "window or knotwork-cli");
    g_autoptr(GString) clause = g_string_new(NULL);
    for (const char *keyword = ""; keyword; words++) {
        if (*words &&
            !g_strv_contains((const char *[]){"shape", "splines", "tspline", "gap", "angle", NULL},
                             *words)) {
            g_string_append_printf(clause, clause->len ? " %s" : "%s", *words);
            continue;
        }
        if (!parse_clause(keyword, clause->str, origin, step, error))
            return false;
        keyword = *words;
        g_string_truncate(clause, 0);
    }
    return true;
}

bool kw_step_parse(const char *text, KwTextOrigin origin, KwStep *step, GError **error) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *lower = g_ascii_strdown(valid, -1);
    g_auto(GStrv) words = g_regex_split_simple("\\s+", g_strstrip(lower), 0, 0);
    *step = (KwStep){.direction = KW_ALL_DIRECTIONS, .degree = 1, .spelling = text};
    if (!words[0])
        return kw_fail(error, KW_ERROR_SYNTAX, "the step is empty");

    g_autoptr(GString) verbs = g_string_new(NULL);
    for (KwStepKind kind = 0; kind < KW_STEP_KINDS; kind++) {
        g_string_append_printf(verbs, kind ? ", %s" : "%s", GRAMMAR[kind].verb);
        if (!g_str_equal(words[0], GRAMMAR[kind].verb))
            continue;
        step->kind = kind;
        if (kind == KW_STEP_SIMPLIFY)
            return parse_goal(words + 1, origin, step, error);
        g_autoptr(GError) cause = NULL;
        if (parse_arguments(words + 1, step, &cause))
            return true;
        if (cause->code != KW_ERROR_SYNTAX)
            return kw_fail(error, cause->code, "%s", cause->message);
        return kw_fail(error, cause->code, "%s; write “%s”", cause->message, GRAMMAR[kind].usage);
    }
    return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a step; the steps are %s", words[0],
                   verbs->str);
}

bool kw_steps_parse(const char *const *texts, KwTextOrigin origin, KwSteps *steps, GError **error) {
    for (; *texts; texts++) {
        KwStep step;
        if (!kw_step_parse(*texts, origin, &step, error)) {
            // The refusal of a goal quotes it already.
            if (step.kind != KW_STEP_SIMPLIFY || origin.kind == KW_TEXT_FOR_SPACE)
                kw_step_blame(&step, error);
            return false;
        }
        kw_steps_append(steps, &step);
    }
    return true;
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
    case 'c':
        g_string_append(text, step->smooth ? " smooth" : " creased");
        break;
    case 'o':
        g_string_append(text, step->uncut ? " uncut" : "");
        break;
    case 'g':
        g_string_append_printf(text, " %s%s", kw_number(step->goal.tolerance).text,
                               kw_goal_words(step->goal));
        if (step->goal.gap > 0)
            g_string_append_printf(text, " gap %s", kw_number(step->goal.gap).text);
        if (step->goal.angle > 0)
            g_string_append_printf(text, " angle %s", kw_number(step->goal.angle).text);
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
    if (step->spelling)
        return g_strdup(step->spelling);
    GString *text = g_string_new(GRAMMAR[step->kind].verb);
    for (const char *argument = GRAMMAR[step->kind].arguments; *argument; argument++)
        append_argument(text, *argument, step);
    if (step->on_patch)
        g_string_append_printf(text, " on %d", step->patch);
    return g_string_free(text, false);
}

void kw_step_blame(const KwStep *step, GError **error) {
    g_autofree char *text = kw_step_to_text(step);
    g_prefix_error(error, "“%s”: ", text);
}
