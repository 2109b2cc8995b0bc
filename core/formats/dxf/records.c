#include "core/formats/dxf/records.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/dxf/text.h"

enum {
    COMMENT = 999,
    EXTENDED_TEXT = 1000,
};

static void clear_record(gpointer data) {
    KwDxfRecord *record = data;
    g_free(record->type);
    g_array_unref(record->groups);
}

// A value may be an empty line, so blank lines are passed over only where a code is due.
static bool read_group(KwScanner *file, KwDxfGroup *group, GError **error) {
    KwScanner line;
    double code = 0;
    if (!kw_scanner_line(file, &line) || !kw_scanner_real(&line, N_("a group code"), &code, error))
        return false;
    group->code = (int)CLAMP(code, -COMMENT, 2 * COMMENT);
    if (group->code != code || !kw_scanner_at_end(&line))
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: expected a group code alone on the line",
                       line.line);
    const bool needed = group->code == 0 || (group->code >= 10 && group->code < 100);
    if (needed)
        kw_scanner_at_end(file);
    return kw_scanner_line(file, &group->value) ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d: expected a value, but the file ends",
                   line.line);
}

// Some programs let a note run over several lines. It then ends before the next group code.
static void pass_rest_of_note(KwScanner *file, int code) {
    if (code != 1 && code != 3 && code != COMMENT && code != EXTENDED_TEXT)
        return;
    KwScanner ahead = *file;
    for (KwScanner line; kw_scanner_line(&ahead, &line); *file = ahead) {
        int next = 0;
        if (kw_scanner_integer(&line, "", &next, NULL) && kw_scanner_at_end(&line))
            return;
    }
}

GArray *kw_dxf_parse(const char *text, GError **error) {
    g_autoptr(GArray) records = g_array_new(true, false, sizeof(KwDxfRecord));
    g_array_set_clear_func(records, clear_record);
    KwScanner file = kw_scanner_of(text);
    KwDxfRecord record = {0};
    while (!kw_scanner_at_end(&file) && g_strcmp0(record.type, "EOF") != 0) {
        KwDxfGroup group;
        if (!read_group(&file, &group, error))
            return NULL;
        pass_rest_of_note(&file, group.code);
        if (group.code == 0) {
            record = (KwDxfRecord){kw_scanner_rest(&group.value), group.value.line,
                                   .groups = g_array_new(false, false, sizeof group)};
            g_array_append_val(records, record);
        } else if (record.groups) {
            g_array_append_val(record.groups, group);
        }
    }
    if (g_strcmp0(record.type, "EOF") != 0 && g_strcmp0(record.type, "ENDSEC") != 0)
        return kw_fail_null(error, KW_ERROR_SYNTAX, "line %d: the file ends inside a section",
                            file.line - 1);
    return g_steal_pointer(&records);
}

static bool find(const KwDxfRecord *record, int code, KwScanner *value) {
    for (guint i = 0; i < record->groups->len; i++) {
        const KwDxfGroup *group = &g_array_index(record->groups, KwDxfGroup, i);
        if (group->code == code) {
            *value = group->value;
            return true;
        }
    }
    return false;
}

char *kw_dxf_text(const KwDxfRecord *record, int code) {
    KwScanner value;
    g_autofree char *text = find(record, code, &value) ? kw_scanner_rest(&value) : NULL;
    return text ? kw_dxf_unescape(text) : NULL;
}

bool kw_dxf_number(const KwDxfRecord *record, int code, double *value, GError **error) {
    KwScanner text;
    return !find(record, code, &text) || kw_scanner_real(&text, N_("a number"), value, error);
}

bool kw_dxf_point(const KwDxfRecord *record, int code, double point[3], GError **error) {
    for (int c = 0; c < 3; c++)
        if (!kw_dxf_number(record, code + 10 * c, &point[c], error))
            return false;
    return true;
}

double *kw_dxf_list(const KwDxfRecord *record, int code, int width, int *count, GError **error) {
    g_autoptr(GArray) values = g_array_new(true, true, sizeof(double));
    for (guint i = 0; i < record->groups->len; i++) {
        KwDxfGroup group = g_array_index(record->groups, KwDxfGroup, i);
        const int offset = group.code - code;
        if (offset == 0)
            g_array_set_size(values, values->len + width);
        if (values->len == 0 || offset < 0 || offset % 10 != 0 || offset / 10 >= width)
            continue;
        double *slot = &g_array_index(values, double, values->len - width + offset / 10);
        if (!kw_scanner_real(&group.value, N_("a number"), slot, error))
            return NULL;
    }
    *count = (int)values->len / width;
    return (double *)g_array_free(g_steal_pointer(&values), false);
}
