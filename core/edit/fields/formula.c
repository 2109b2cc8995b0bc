#include "core/edit/fields/formula.h"

#include "core/base/fail.h"
#include "core/base/language.h"

#include <math.h>
#include <muParserDLL.h>
#include <string.h>

struct KwFormula {
    muParserHandle_t parser;
    GMutex turn;
    int width;
    double point[3], at[KW_MAX_DIRECTIONS];
};

// muParser keeps its messages and its locale in static storage.
G_LOCK_DEFINE_STATIC(parsing);

enum {
    LONGEST_FORMULA = 19999, // muParser's own limit
    MOST_COMPONENTS = 100,   // each takes the memory of a whole field
    // A message shows so many characters to either side of a fault, and so many of a word.
    SHOWN_AROUND = 36,
    SHOWN_WORD = 24,
};

// Of muParser's EErrorCodes, which its C header lacks.
enum {
    STRAY_OPERATOR = 0,
    UNKNOWN_TOKEN = 1,
    EARLY_END = 2,
    STRAY_COMMA = 3,
    STRAY_ARGUMENT = 4,
    STRAY_NUMBER = 5,
    STRAY_VARIABLE = 6,
    STRAY_BRACKET = 7,
    MISSING_BRACKET = 11,
    STRAY_FUNCTION = 12,
    TOO_MANY_ARGUMENTS = 14,
    TOO_FEW_ARGUMENTS = 15,
    EMPTY = 25,
    STRAY_CONDITION = 32,
    MISSING_ELSE = 33,
    STRAY_COLON = 34,
};

// All before `place` is ASCII.
static void refuse_at(const char *text, int place, const char *cause, GError **error) {
    const int from = MAX(place - SHOWN_AROUND, 0);
    g_autofree char *rest = g_utf8_make_valid(text + from, -1);
    const bool cut = g_utf8_strlen(rest, -1) > 2 * SHOWN_AROUND;
    if (cut)
        *g_utf8_offset_to_pointer(rest, 2 * SHOWN_AROUND) = '\0';
    for (char *c = rest; *c; c++)
        *c = g_ascii_iscntrl(*c) ? (char)' ' : *c;
    kw_error_set(error, KW_ERROR_SYNTAX,
                 "the formula is wrong at character %d: %s\n  %s%s%s\n  %*s", place + 1, cause,
                 from > 0 ? "…" : "", rest, cut ? "…" : "", (from > 0) + place - from + 1, "^");
}

// What muParser would take in a sense that is hardly meant, or would report by bytes. This and the
// other checks return the cause of a fault, which the caller frees, and set its `place`; or NULL.
static char *check_text(const char *text, int *place) {
    for (int i = 0; text[i]; i++) {
        *place = i;
        if (!g_ascii_isprint(text[i]) && text[i] != '\t')
            return g_strdup(_("only plain ASCII can be used, as in pi, x^2 and 2*x"));
        if (text[i] == '"')
            return g_strdup(_("a formula holds no text in quotes"));
        if (i == LONGEST_FORMULA)
            return g_strdup_printf(_("it can be at most %d characters long"), LONGEST_FORMULA);
        if (text[i] == '=' && text[i + 1] != '=' && (i == 0 || !strchr("<>=!", text[i - 1])))
            return g_strdup(_("give only the right side, and compare with =="));
    }
    return NULL;
}

// "0,5*x" would pass for a vector. Three components, as in "0,0,1", are taken for one.
static char *check_commas(const char *text, int width, int *place) {
    for (int i = 0, depth = 0, commas = 0; text[i]; i++) {
        depth += (text[i] == '(') - (text[i] == ')');
        if (depth != 0 || text[i] != ',')
            continue;
        *place = i;
        if (++commas == MOST_COMPONENTS)
            return g_strdup_printf(_("a vector can have at most %d components"), MOST_COMPONENTS);
        if (width == 2 && i > 0 && g_ascii_isdigit(text[i - 1]) && g_ascii_isdigit(text[i + 1]))
            return g_strdup(
                _("write a decimal point for a number, or a space after the comma for a vector"));
    }
    return NULL;
}

// Of the word or sign that `rest` starts with. The caller frees it.
static char *unknown_token(const char *rest) {
    int length = 0;
    while (g_ascii_isalnum(rest[length]) || rest[length] == '_')
        length++;
    if (g_ascii_isdigit(*rest))
        return g_strdup(_("this number is malformed or too large"));
    if (length == 0 && *rest)
        return g_strdup_printf(_("“%c” cannot be used here"), *rest);
    return g_strdup_printf(
        _("“%.*s%s” is not a variable (x y z u v w) or a function with brackets"),
        MIN(length, SHOWN_WORD), rest, length > SHOWN_WORD ? "…" : "");
}

// muParser is never asked for its message or its token: its C interface copies them, whatever their
// length, into a buffer of 2 kB. `rest` starts at the fault. The caller frees the result.
static char *cause_of(int code, const char *rest) {
    static const char *const CAUSES[] = {
        [STRAY_OPERATOR] = N_("an operator is not expected here"),
        [EARLY_END] = N_("it ends too early"),
        [STRAY_COMMA] = N_("a comma is not expected here"),
        [STRAY_ARGUMENT] = N_("only the brackets of a function can hold commas"),
        [STRAY_NUMBER] = N_("a number is not expected here"),
        [STRAY_VARIABLE] = N_("a variable is not expected here"),
        [STRAY_BRACKET] = N_("a bracket is not expected here"),
        [MISSING_BRACKET] = N_("a closing bracket is missing"),
        [STRAY_FUNCTION] = N_("a function is not expected here"),
        [TOO_MANY_ARGUMENTS] = N_("the function has too many arguments"),
        [TOO_FEW_ARGUMENTS] = N_("the function has too few arguments"),
        [EMPTY] = N_("it is empty"),
        [STRAY_CONDITION] = N_("a condition is written as in x > 0 ? 1 : 2"),
        [MISSING_ELSE] = N_("a “?” lacks its “:”"),
        [STRAY_COLON] = N_("a “:” lacks its “?”"),
    };
    if (code == UNKNOWN_TOKEN)
        return unknown_token(rest);
    const bool known = code >= 0 && code < (int)G_N_ELEMENTS(CAUSES) && CAUSES[code];
    return g_strdup(known ? _(CAUSES[code]) : _("it cannot be understood"));
}

static char *parse(KwFormula *formula, const char *text, int *place) {
    static const char *const NAMES[] = {"x", "y", "z", "u", "v", "w"};
    muParserHandle_t parser = formula->parser = mupCreate(muBASETYPE_FLOAT);
    for (int k = 0; k < 3; k++) {
        mupDefineVar(parser, NAMES[k], &formula->point[k]);
        mupDefineVar(parser, NAMES[3 + k], &formula->at[k]);
    }
    mupDefineConst(parser, "pi", G_PI);
    mupDefineConst(parser, "_pi", G_PI); // its own has only 13 digits
    mupDefineConst(parser, "e", G_E);
    mupDefineFun2(parser, "pow", pow, true);
    mupDefineFun2(parser, "hypot", hypot, true);
    mupDefineFun1(parser, "floor", floor, true);
    mupSetExpr(parser, text);
    if (!mupError(parser)) {
        mupEvalMulti(parser, &formula->width);
        if (!mupError(parser))
            return check_commas(text, formula->width, place);
    }
    // A fault that shows only at the end has no place.
    const int found = mupGetErrorPos(parser);
    *place = MIN(found < 0 ? G_MAXINT : found, (int)strlen(text));
    return cause_of(mupGetErrorCode(parser), text + *place);
}

KwFormula *kw_formula_new(const char *text, int *position, GError **error) {
    g_autoptr(KwFormula) formula = g_new0(KwFormula, 1);
    g_mutex_init(&formula->turn);
    int place = 0;
    g_autofree char *cause = check_text(text, &place);
    if (!cause) {
        G_LOCK(parsing);
        cause = parse(formula, text, &place);
        G_UNLOCK(parsing);
    }
    if (!cause)
        return g_steal_pointer(&formula);
    if (position)
        *position = place;
    refuse_at(text, place, cause, error);
    return NULL;
}

void kw_formula_free(KwFormula *formula) {
    g_clear_pointer(&formula->parser, mupRelease);
    g_mutex_clear(&formula->turn);
    g_free(formula);
}

static void evaluate(const KwSamples *samples, double *values, gpointer data) {
    KwFormula *formula = data;
    const double *points = kw_samples_points(samples);
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&formula->turn);
    for (int i = 0; i < samples->count; i++) {
        memcpy(formula->point, points + (size_t)i * samples->probe->stride, sizeof formula->point);
        kw_samples_parameters(samples, i, formula->at);
        int count = 0;
        const double *results = mupEvalMulti(formula->parser, &count);
        for (int c = 0; c < formula->width; c++)
            *values++ = results && c < count ? results[c] : NAN;
    }
}

KwFunction kw_formula_function(KwFormula *formula) {
    return (KwFunction){formula->width, evaluate, formula};
}
