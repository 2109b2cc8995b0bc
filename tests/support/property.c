#include "tests/support/property.h"

typedef struct {
    Property *property;
    int rounds;
} Entry;

static char description[1024];
static GHashTable *largest; // from a name to a double, while a property runs

void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_strlcat(description, text, sizeof description);
}

void check_at_most(const char *name, double value, double limit) {
    if (!(value <= limit)) {
        g_test_message("%s is %.3g, above %.3g; %s", name, value, limit, description);
        g_test_fail();
    }
    const double *known = largest ? g_hash_table_lookup(largest, name) : NULL;
    if (largest && (!known || value > *known))
        g_hash_table_insert(largest, (gpointer)name, g_memdup2(&value, sizeof value));
}

static int setting(const char *name, int fallback) {
    const char *text = g_getenv(name);
    return text ? (int)g_ascii_strtoll(text, NULL, 10) : fallback;
}

static void print_largest(gpointer name, gpointer value, gpointer data G_GNUC_UNUSED) {
    g_test_message("largest %s: %.3g", (const char *)name, *(double *)value);
}

static void run(gconstpointer data) {
    const Entry *entry = data;
    const int only = setting("KNOTWORK_ROUND", -1);
    const int end = only < 0 ? entry->rounds * setting("KNOTWORK_ROUNDS", 1) : only + 1;
    largest = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    for (int round = MAX(only, 0); round < end; round++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(round);
        g_snprintf(description, sizeof description, "round %d:", round);
        entry->property(rand);
    }
    g_assert_cmpuint(g_hash_table_size(largest), >, 0);
    g_hash_table_foreach(largest, print_largest, NULL);
    g_clear_pointer(&largest, g_hash_table_unref);
    description[0] = '\0';
}

void add_property(const char *path, Property *property, int rounds) {
    const Entry entry = {property, rounds};
    g_test_add_data_func_full(path, g_memdup2(&entry, sizeof entry), run, g_free);
}
