#include "ui/panels/entry.h"

#include "core/base/fail.h"
#include "core/base/length.h"
#include "ui/words.h"

#include <string.h>

enum {
    SIZE_DIGITS = 6,
    DIGITS = 7
};

struct _KwNumberEntry {
    GtkEntry parent;
    KwEntryKind kind;
    double value;
    KwLengthText shown;
};

G_DEFINE_FINAL_TYPE(KwNumberEntry, kw_number_entry, GTK_TYPE_ENTRY)

KwNumberEntry *kw_number_entry_new(KwEntryKind kind) {
    KwNumberEntry *self = g_object_new(KW_TYPE_NUMBER_ENTRY, NULL);
    self->kind = kind;
    return self;
}

void kw_number_entry_show(KwNumberEntry *self, KwEditor *editor, double value) {
    self->value = value;
    self->shown =
        self->kind == KW_ENTRY_SIZE
            ? kw_length_text(kw_number_rounded(value, SIZE_DIGITS), kw_editor_units(editor))
            : kw_length_text(kw_number_rounded(value, DIGITS), NULL);
    gtk_editable_set_text(GTK_EDITABLE(self), self->shown.text);
    gtk_widget_remove_css_class(GTK_WIDGET(self), "error");
}

static bool parse_angle(const char *text, double *value, GError **error) {
    g_autofree char *number = g_strstrip(g_strdup(text));
    if (g_str_has_suffix(number, "°"))
        number[strlen(number) - strlen("°")] = '\0';
    return kw_words_parse_number(g_strchomp(number), value, error) &&
           (*value > 0 || kw_fail(error, KW_ERROR_REFUSED, "this angle must be greater than zero"));
}

static bool parse(KwEntryKind kind, const char *text, const char *units, double *value,
                  GError **error) {
    if (kind == KW_ENTRY_ANGLE)
        return parse_angle(text, value, error);
    if (kind == KW_ENTRY_NUMBER)
        return kw_words_parse_number(text, value, error);
    return kw_words_parse_length(text, units, value, error) &&
           (kind != KW_ENTRY_SIZE || *value > 0 ||
            kw_fail(error, KW_ERROR_REFUSED, "this length must be greater than zero"));
}

bool kw_number_entry_read(KwNumberEntry *self, KwEditor *editor, double *value) {
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self));
    g_autoptr(GError) error = NULL;
    *value = self->value;
    if (g_str_equal(text, self->shown.text) ||
        parse(self->kind, text, kw_editor_units(editor), value, &error))
        return true;
    gtk_widget_add_css_class(GTK_WIDGET(self), "error");
    kw_editor_notify(editor, error->message);
    return false;
}

static void on_changed(GtkWidget *self) {
    gtk_widget_remove_css_class(self, "error");
}

static void kw_number_entry_class_init(KwNumberEntryClass *class G_GNUC_UNUSED) {
}

static void kw_number_entry_init(KwNumberEntry *self) {
    g_signal_connect(self, "changed", G_CALLBACK(on_changed), NULL);
}
