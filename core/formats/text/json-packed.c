#include "core/formats/text/json-packed.h"

#include "core/base/digits.h"

#include <string.h>

enum {
    LEAST_PACKED = 8 // entries
};

// Jansson is given a list of only this string in place of a packed one.
#define MARK "\001"
#define ESCAPED_MARK "\\u0001"

static const char *skip_space(const char *text) {
    while (*text == ' ' || *text == '\n' || *text == '\t')
        text++;
    return text;
}

// Appends the list of one or more numbers that `text` begins with, and gives its end; or NULL.
static const char *read_numbers(const char *text, GArray *values) {
    for (char before = '['; text && *text == before; before = ',') {
        double value = 0;
        text = kw_digits_read(skip_space(text + 1), &value);
        g_array_append_val(values, value);
        text = text ? skip_space(text) : NULL;
        if (text && *text == ']')
            return text + 1;
    }
    return NULL;
}

// The same for a list of such lists, which must be equally long.
static const char *read_rows(const char *text, GArray *values, guint *width) {
    for (char before = '['; *text == before; before = ',') {
        const guint start = values->len;
        text = read_numbers(skip_space(text + 1), values);
        *width = start == 0 ? values->len : *width;
        if (!text || values->len - start != *width)
            return NULL;
        text = skip_space(text);
        if (*text == ']')
            return text + 1;
    }
    return NULL;
}

// Adds the packed form of the list at `text` to `packs`, and gives its end; or NULL.
static const char *pack(const char *text, bool keyed, GArray *values, json_t *packs) {
    guint width = 0;
    g_array_set_size(values, 0);
    const char *end = keyed && *skip_space(text + 1) == '[' ? read_rows(text, values, &width)
                                                            : read_numbers(text, values);
    const guint count = values->len / MAX(width, 1);
    if (!end || count < LEAST_PACKED)
        return NULL;
    json_array_append_new(
        packs, json_pack("[iio]", (int)count, (int)width,
                         json_stringn_nocheck(values->data, values->len * sizeof(double))));
    return end;
}

static const char *skip_string(const char *text) {
    for (text++; *text && *text != '"'; text++)
        text += text[0] == '\\' && text[1];
    return text + (*text == '"');
}

// `text` with marks for the lists that are added to `packs`.
static GString *with_marks(const char *text, json_t *packs) {
    GString *marked = g_string_new(NULL);
    g_autoptr(GArray) values = g_array_new(false, false, sizeof(double));
    const char *copied = text;
    for (bool keyed = false; *text; text = skip_space(text)) {
        const char *end = *text == '[' ? pack(text, keyed, values, packs) : NULL;
        keyed = *text == ':';
        if (end) {
            g_string_append_len(marked, copied, text - copied);
            g_string_append(marked, "[\"" ESCAPED_MARK "\"]");
            text = copied = end;
        } else {
            text = *text == '"' ? skip_string(text) : text + 1;
        }
    }
    return g_string_append(marked, copied);
}

// Jansson keeps keys in their order, so the marks are met in that of the packs.
static void replace_marks(json_t *node, const json_t *packs, size_t *next) {
    if (g_strcmp0(json_string_value(json_array_get(node, 0)), MARK) == 0) {
        json_array_clear(node);
        json_array_extend(node, json_array_get(packs, (*next)++));
        return;
    }
    for (size_t i = 0; i < json_array_size(node); i++)
        replace_marks(json_array_get(node, i), packs, next);
    for (void *at = json_object_iter(node); at; at = json_object_iter_next(node, at))
        replace_marks(json_object_iter_value(at), packs, next);
}

json_t *kw_json_load_packed(const char *text, size_t flags) {
    if (strstr(text, ESCAPED_MARK))
        return NULL;
    json_t *packs = json_array();
    g_autoptr(GString) marked = with_marks(text, packs);
    json_t *root = json_loads(marked->str, flags | JSON_DECODE_INT_AS_REAL, NULL);
    if (root)
        replace_marks(root, packs, &(size_t){0});
    json_decref(packs);
    return root;
}

// All numbers from the text are reals.
KwJsonPacked kw_json_packed(const json_t *list) {
    if (!json_is_integer(json_array_get(list, 0)))
        return (KwJsonPacked){0};
    return (KwJsonPacked){(int)json_integer_value(json_array_get(list, 0)),
                          (int)json_integer_value(json_array_get(list, 1)),
                          json_string_value(json_array_get(list, 2))};
}
