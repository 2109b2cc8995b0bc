#include "core/edit/formula.h"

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

// Of muParser's EErrorCodes, which its C header lacks.
enum {
    UNKNOWN_TOKEN = 1,
    EARLY_END = 2,
    MISSING_BRACKET = 11,
};

static bool refuse_at(const char *text, int place, const char *cause, int *position,
                      GError **error) {
    place = CLAMP(place, 0, (int)strlen(text));
    if (position)
        *position = place;
    g_autofree char *shown = g_utf8_make_valid(text, -1);
    return kw_fail(error, KW_ERROR_SYNTAX, "the formula is wrong at character %d: %s\n  %s\n  %*s",
                   place + 1, cause, shown, place + 1, "^");
}

// What muParser would take in a sense that is hardly meant, or would report by bytes.
static bool check_text(const char *text, int *position, GError **error) {
    for (int i = 0; text[i]; i++) {
        if (!g_ascii_isprint(text[i]) && text[i] != '\t')
            return refuse_at(text, i, _("only plain ASCII can be used, as in pi, x^2 and 2*x"),
                             position, error);
        if (text[i] == '=' && text[i + 1] != '=' && (i == 0 || !strchr("<>=!", text[i - 1])))
            return refuse_at(text, i, _("give only the right side, and compare with =="), position,
                             error);
    }
    return true;
}

// "0,5*x" would pass for a vector. Three components, as in "0,0,1", are taken for one.
static bool check_commas(const char *text, int width, int *position, GError **error) {
    for (int i = 0, depth = 0; width == 2 && text[i]; i++) {
        depth += (text[i] == '(') - (text[i] == ')');
        if (i > 0 && depth == 0 && text[i] == ',' && g_ascii_isdigit(text[i - 1]) &&
            g_ascii_isdigit(text[i + 1]))
            return refuse_at(text, i,
                             _("write a decimal point for a number, or a space after the comma for "
                               "a vector"),
                             position, error);
    }
    return true;
}

// The caller frees it.
static char *cause_of(muParserHandle_t parser) {
    const int code = mupGetErrorCode(parser);
    if (code == EARLY_END)
        return g_strdup(_("it ends too early"));
    if (code == MISSING_BRACKET)
        return g_strdup(_("a closing bracket is missing"));
    if (code == UNKNOWN_TOKEN) {
        g_autofree char *token = g_strdup(mupGetErrorToken(parser));
        return g_strdup_printf(
            _("“%s” is not a variable (x y z u v w) or a function with brackets"),
            g_strstrip(token));
    }
    // Its own messages count places from 0.
    char *message = g_strdup(mupGetErrorMsg(parser));
    static const char *const TAILS[] = {" found at", " at position", " at expression position"};
    for (size_t i = 0; i < G_N_ELEMENTS(TAILS); i++) {
        char *tail = strstr(message, TAILS[i]);
        if (tail)
            *tail = '\0';
    }
    message[0] = g_ascii_tolower(message[0]);
    return message;
}

static bool parse(KwFormula *formula, const char *text, int *position, GError **error) {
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
            return true;
    }
    g_autofree char *cause = cause_of(parser);
    return refuse_at(text, mupGetErrorPos(parser), cause, position, error);
}

KwFormula *kw_formula_new(const char *text, int *position, GError **error) {
    if (!check_text(text, position, error))
        return NULL;
    g_autoptr(KwFormula) formula = g_new0(KwFormula, 1);
    g_mutex_init(&formula->turn);
    G_LOCK(parsing);
    const bool parsed = parse(formula, text, position, error);
    G_UNLOCK(parsing);
    return parsed && check_commas(text, formula->width, position, error) ? g_steal_pointer(&formula)
                                                                         : NULL;
}

void kw_formula_free(KwFormula *formula) {
    mupRelease(formula->parser);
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
