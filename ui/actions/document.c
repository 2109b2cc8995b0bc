// Actions on the document as a whole: files, undo and redo.
#include "ui/actions/catalogue.h"
#include "ui/files.h"

static void start_new(KwWindow *window, const char *word) {
    const KwExample *example = kw_examples();
    while (example->id && !g_str_equal(example->id, word))
        example++;
    kw_files_start(window, example->id ? example : NULL);
}

static void use_file(KwWindow *window, const char *word) {
    if (g_str_equal(word, "open"))
        kw_files_open(window);
    else if (g_str_equal(word, "export"))
        kw_files_save(window, KW_EXPORT);
    else
        kw_files_save(window, g_str_equal(word, "save") ? KW_SAVE : KW_SAVE_AS);
}

static void travel(KwWindow *window, const char *word) {
    (g_str_equal(word, "undo") ? kw_editor_undo : kw_editor_redo)(kw_window_editor(window));
}

static void on_editor_changed(KwWindow *window, KwChanged changed G_GNUC_UNUSED) {
    KwEditor *editor = kw_window_editor(window);
    const KwDocument *document = kw_editor_document(editor);
    kw_action_set_enabled(window, "undo",
                          kw_document_undo_label(document) || kw_editor_is_editing(editor));
    kw_action_set_enabled(window, "redo",
                          kw_document_redo_label(document) || kw_editor_is_editing(editor));
}

void kw_document_actions_attach(KwWindow *window) {
    static const KwAction actions[] = {
        {"new", KW_ACTION_PLAIN, start_new},
        {"example", KW_ACTION_WITH_WORD, start_new},
        {"open", KW_ACTION_PLAIN, use_file},
        {"save", KW_ACTION_PLAIN, use_file},
        {"save-as", KW_ACTION_PLAIN, use_file},
        {"export", KW_ACTION_PLAIN, use_file},
        {"undo", KW_ACTION_PLAIN, travel},
        {"redo", KW_ACTION_PLAIN, travel},
        {0},
    };
    kw_actions_add(window, actions);
    kw_editor_watch(kw_window_editor(window), window, G_CALLBACK(on_editor_changed));
}
