#include "ui/save-name.h"

#include "core/formats/formats-internal.h"
#include "render/plot/sheet.h"

const char *kw_model_format_of(const char *path) {
    const KwFormat *format = kw_format_for_path(path, NULL);
    return format ? format->extension : NULL;
}

const char *kw_picture_format_of(const char *path) {
    return kw_sheet_format(path, NULL);
}

char *kw_name_in_format(const char *path, const char *format, KwFormatOf *format_of) {
    const char *named = format_of(path);
    if (g_strcmp0(named, format) == 0)
        return g_strdup(path);
    g_autofree char *stem = g_strdup(path);
    // An extension can have several parts, as that of an OBJ mesh has.
    for (const char *part = named; part; part = strchr(part + 1, '.'))
        *strrchr(stem, '.') = '\0';
    if (g_str_has_suffix(stem, "."))
        stem[strlen(stem) - 1] = '\0';

    // The stem may end in the first part of one, as "hull.mesh" does.
    const char *last = strrchr(format, '.');
    g_autofree char *completed = g_strconcat(stem, last, NULL);
    if (last && g_strcmp0(format_of(completed), format) == 0)
        return g_steal_pointer(&completed);
    char *name = g_strconcat(stem, ".", format, NULL);
    const char *dot = strrchr(stem, '.');
    if (dot && g_strcmp0(format_of(name), format) != 0)
        name[dot - stem] = '-';
    return name;
}

const char *kw_format_meant(const char *path, const char *offered, const char *chosen,
                            KwFormatOf *format_of) {
    const char *named = format_of(path);
    if (!named)
        return chosen ? chosen : offered;
    if (!chosen || g_str_equal(chosen, offered))
        return named;
    // A mesh that is called "hull.obj" is still a mesh.
    const char *last = strrchr(chosen, '.');
    const bool agree = g_str_equal(named, chosen) || (last && g_str_equal(named, last + 1));
    return agree || g_str_equal(named, offered) ? chosen : NULL;
}
