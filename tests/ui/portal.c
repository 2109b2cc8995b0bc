// Saving through a portal's dialog, which is played here on a session bus of the test's own.
#include "tests/ui/support/harness.h"

static const char INTERFACE[] =
    "<node><interface name='org.freedesktop.portal.FileChooser'><method name='SaveFile'>"
    "<arg type='s'/><arg type='s'/><arg type='a{sv}'/><arg type='o' direction='out'/>"
    "</method></interface></node>";

static GDBusConnection *bus;
static GDBusMethodInvocation *asked;

static void on_call(GDBusConnection *connection G_GNUC_UNUSED, const char *sender G_GNUC_UNUSED,
                    const char *path G_GNUC_UNUSED, const char *interface G_GNUC_UNUSED,
                    const char *method G_GNUC_UNUSED, GVariant *parameters G_GNUC_UNUSED,
                    GDBusMethodInvocation *invocation, gpointer data G_GNUC_UNUSED) {
    asked = invocation;
}

static void start_portal(const char *address) {
    bus = g_dbus_connection_new_for_address_sync(address,
                                                 G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                                                     G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                                 NULL, NULL, NULL);
    g_autoptr(GDBusNodeInfo) node = g_dbus_node_info_new_for_xml(INTERFACE, NULL);
    g_dbus_connection_register_object(bus, "/org/freedesktop/portal/desktop", node->interfaces[0],
                                      &(GDBusInterfaceVTable){.method_call = on_call}, NULL, NULL,
                                      NULL);
    g_autoptr(GVariant) reply = g_dbus_connection_call_sync(
        bus, "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus", "RequestName",
        g_variant_new("(su)", "org.freedesktop.portal.Desktop", 0), NULL, 0, -1, NULL, NULL);
    g_assert_nonnull(reply);
}

static GVariant *filter_named(GVariant *options, const char *words) {
    g_autoptr(GVariant) filters = g_variant_lookup_value(options, "filters", NULL);
    for (gsize i = 0; i < g_variant_n_children(filters); i++) {
        g_autoptr(GVariant) filter = g_variant_get_child_value(filters, i);
        const char *name = NULL;
        g_variant_get_child(filter, 0, "&s", &name);
        if (strstr(name, words))
            return g_steal_pointer(&filter);
    }
    g_error("there is no filter “%s”", words);
}

// With the scratch file `name`, or the suggested one for NULL, and the filter that has `words` in
// its name. Some portals report none.
static void respond(const char *name, const char *words) {
    AWAIT(asked);
    g_autoptr(GVariant) options =
        g_variant_get_child_value(g_dbus_method_invocation_get_parameters(asked), 2);
    const char *token = NULL;
    g_assert_true(g_variant_lookup(options, "handle_token", "&s", &token));
    g_assert_true(name || g_variant_lookup(options, "current_name", "&s", &name));
    g_autofree char *sender = g_strdup(g_dbus_method_invocation_get_sender(asked));
    g_autofree char *caller = g_strdelimit(g_strdup(sender + 1), ".", '_');
    g_autofree char *handle =
        g_strdup_printf("/org/freedesktop/portal/desktop/request/%s/%s", caller, token);
    g_dbus_method_invocation_return_value(g_steal_pointer(&asked), g_variant_new("(o)", handle));

    g_autofree char *uri = g_filename_to_uri(scratch_path(name), NULL, NULL);
    g_autoptr(GVariant) filter = words ? filter_named(options, words) : NULL;
    g_autoptr(GVariantDict) results = g_variant_dict_new(NULL);
    g_variant_dict_insert(results, "uris", "^as", (const char *[]){uri, NULL});
    if (filter)
        g_variant_dict_insert_value(results, "current_filter", filter);
    g_dbus_connection_emit_signal(bus, sender, handle, "org.freedesktop.portal.Request", "Response",
                                  g_variant_new("(u@a{sv})", 0, g_variant_dict_end(results)), NULL);
}

static void export_as(const char *name, const char *filter) {
    gtk_widget_activate_action(GTK_WIDGET(window), "win.export", NULL);
    respond(name, filter);
}

static void assert_written(const char *name, const char *words) {
    await_label(window, name);
    g_autofree char *text = file_text(scratch_path(name));
    assert_contains(text, words);
}

static bool exists(const char *name) {
    return g_file_test(scratch_path(name), G_FILE_TEST_EXISTS);
}

static void test_filter(void) {
    open_example("torus");
    export_as(NULL, "(.obj)");
    assert_written("Rational Torus.obj", "cstype");
    g_assert_false(exists("Rational Torus.g2"));
    export_as("ring.obj", "(.mesh.obj)");
    assert_written("ring.mesh.obj", "\nf ");
    export_as("bare", "(.vtu)");
    assert_written("bare.vtu", "<VTKFile");
    export_as("typed.xml", "(.g2)");
    assert_written("typed.xml", "<Geometry");
    export_as("unreported.vtu", NULL);
    assert_written("unreported.vtu", "<VTKFile");

    gtk_widget_activate_action(GTK_WIDGET(window), "win.picture", "s", "parameters");
    respond(NULL, "(.pdf)");
    assert_written("parameters.pdf", "%PDF");
    g_assert_false(exists("parameters.png"));
}

static void test_questions(void) {
    open_example("torus");
    const char *path = scratch_file("ring.vtu", "precious");
    export_as("ring.g2", "(.vtu)");
    await_label(await_dialog(), "“ring.vtu”");
    answer("Cancel");
    settle();
    g_autofree char *kept = file_text(path);
    g_assert_cmpstr(kept, ==, "precious");
    export_as("ring.g2", "(.vtu)");
    answer("Replace");
    assert_written("ring.vtu", "<VTKFile");

    export_as("first.xml", "(.vtu)");
    answer("Write .xml");
    assert_written("first.xml", "<Geometry");
    scratch_file("second.vtu", "precious");
    export_as("second.xml", "(.vtu)");
    answer("Write .vtu");
    answer("Replace");
    assert_written("second.vtu", "<VTKFile");
    g_assert_false(exists("second.xml"));
}

int main(int argc, char **argv) {
    // The bus takes the display out of the environment.
    g_autofree char *display = g_strdup(g_getenv("DISPLAY"));
    GTestDBus *session = g_test_dbus_new(G_TEST_DBUS_NONE);
    g_test_dbus_up(session);
    g_setenv("DISPLAY", display, true);
    harness_init(&argc, &argv);
    start_portal(g_test_dbus_get_bus_address(session));
    add_window_test("/portal/filter", test_filter);
    add_window_test("/portal/questions", test_questions);
    const int status = g_test_run();
    // GTK keeps its connection, for which g_test_dbus_down() would wait.
    g_test_dbus_stop(session);
    return status;
}
