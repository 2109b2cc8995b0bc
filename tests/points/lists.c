#include "tests/points/lists.h"

#include "core/base/number.h"

static char *describe_lists(const char *text, GPtrArray *warnings, GError **error) {
    g_autoptr(GPtrArray) lists = kw_points_load(scratch_file("a.csv", text), warnings, error);
    if (!lists)
        return NULL;
    GString *words = g_string_new(NULL);
    for (guint i = 0; i < lists->len; i++) {
        const KwPoints *list = lists->pdata[i];
        g_string_append_printf(words, "%s%s", i > 0 ? " | " : "", list->name);
        if (list->units)
            g_string_append_printf(words, " (%s)", list->units);
        g_string_append_c(words, ':');
        for (int k = 0; k < list->count * list->dimension; k++)
            g_string_append_printf(words, "%c%s", k % list->dimension ? ',' : ' ',
                                   kw_number(list->points[k]).text);
    }
    return g_string_free(words, false);
}

void assert_lists(const ListCase *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        g_test_message("case %zu", i);
        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(GError) error = NULL;
        g_autofree char *lists = describe_lists(cases[i].text, warnings, &error);
        g_assert_no_error(error);
        g_assert_cmpstr(lists, ==, cases[i].lists);
        g_ptr_array_add(warnings, NULL);
        g_autofree char *all = g_strjoinv(" ", (GStrv)warnings->pdata);
        if (cases[i].warning)
            assert_contains(all, cases[i].warning);
        else
            g_assert_cmpstr(all, ==, "");
    }
}

void assert_lists_refused(const char *const (*cases)[2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *lists = describe_lists(cases[i][0], NULL, &error);
        g_assert_cmpstr(lists, ==, NULL);
        assert_refused(&error, cases[i][1]);
    }
}
