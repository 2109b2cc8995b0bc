#include "core/formats/cad/step-text.h"

#include "core/base/digits.h"

#include <float.h>
#include <math.h>

enum {
    LINE = 72 // columns, after which a list goes on in the next line
};

KwStepText kw_step_text_of(GString *text) {
    return (KwStepText){text, 0, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

void kw_step_text_clear(KwStepText *step) {
    g_hash_table_unref(step->shared);
}

// Takes `entity`.
static int add(KwStepText *step, char *entity, bool shared) {
    g_autofree char *own = entity;
    const int known = shared ? GPOINTER_TO_INT(g_hash_table_lookup(step->shared, entity)) : 0;
    if (known)
        return known;
    g_string_append_printf(step->text, "#%d=%s;\n", ++step->count, entity);
    if (shared)
        g_hash_table_insert(step->shared, g_steal_pointer(&own), GINT_TO_POINTER(step->count));
    return step->count;
}

int kw_step_add(KwStepText *step, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int number = add(step, g_strdup_vprintf(format, arguments), false);
    va_end(arguments);
    return number;
}

int kw_step_share(KwStepText *step, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int number = add(step, g_strdup_vprintf(format, arguments), true);
    va_end(arguments);
    return number;
}

// A real has a point, and a capital E.
KwStepReal kw_step_real(double value, double noise) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (fabs(value) <= noise)
        g_string_append_c(text, '0');
    else if (noise > 0)
        kw_digits_append_rounded(text, value, (int)fmin(ceil(log10(fabs(value) / noise)), DBL_DIG));
    else
        kw_digits_append(text, value);
    const gssize mantissa = (gssize)strcspn(text->str, "e");
    if (text->str[mantissa])
        text->str[mantissa] = 'E';
    if (!strchr(text->str, '.'))
        g_string_insert_c(text, mantissa, '.');
    KwStepReal real;
    g_strlcpy(real.text, text->str, sizeof real.text);
    return real;
}

void kw_step_list_add(GString *list, const char *entry) {
    if (list->len > 0 && list->str[list->len - 1] != '(')
        g_string_append_c(list, ',');
    if (list->len >= LINE && !memchr(list->str + list->len - LINE, '\n', LINE))
        g_string_append_c(list, '\n');
    g_string_append(list, entry);
}

void kw_step_list_refer(GString *list, int entity) {
    char entry[16];
    g_snprintf(entry, sizeof entry, "#%d", entity);
    kw_step_list_add(list, entry);
}

// An apostrophe is escaped too, since programs built on Open CASCADE misread a doubled one.
char *kw_step_quoted(const char *text) {
    GString *quoted = g_string_new("'");
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    for (const char *c = valid; *c; c = g_utf8_next_char(c)) {
        const gunichar code = g_utf8_get_char(c);
        const int bytes = code > G_MAXUINT16 ? 4 : 2;
        if (code == '\\')
            g_string_append(quoted, "\\\\");
        else if (code >= ' ' && code <= '~' && code != '\'')
            g_string_append_c(quoted, *c);
        else
            g_string_append_printf(quoted, "\\X%d\\%0*X\\X0\\", bytes, 2 * bytes, code);
    }
    return g_string_free(g_string_append_c(quoted, '\''), false);
}
