// knotwork: the editor.
#include "core/base/memory.h"
#include "ui/application.h"

int main(int argc, char **argv) {
    kw_keep_freed_memory();
    g_autoptr(GtkApplication) application = kw_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
