// Writing the text format of GeoPDEs and Bembel, in version 2.1.
#include "core/formats/geopdes/read.h"
#include "core/formats/multipatch/multipatch.h"
#include "core/formats/text/printer.h"
#include "core/formats/text/text.h"
#include "core/spline/spline-private.h"

static bool recognises(const char *text) {
    return *text == '#' &&
           kw_text_begins_like(text, "(?:\\s*#.*\\n)*?\\s*#\\s*nurbs\\s+(mesh|geometry)\\s+v",
                               G_REGEX_CASELESS);
}

// GeoPDEs takes the sides of a patch from its outer control points, and so needs clamped knots.
static void write_patch(GString *text, const KwSpline *spline, int dimension) {
    const KwSpace *space = spline->space;
    for (int d = 0; d < space->directions; d++)
        g_string_append_printf(text, "%d%c", space->knots[d]->degree,
                               d + 1 < space->directions ? ' ' : '\n');
    for (int d = 0; d < space->directions; d++)
        g_string_append_printf(text, "%d%c", space->size[d],
                               d + 1 < space->directions ? ' ' : '\n');
    for (int d = 0; d < space->directions; d++)
        kw_print_knots(text, space->knots[d]);

    const int count = kw_spline_point_count(spline);
    for (int c = 0; c <= dimension; c++) {
        for (int i = 0; i < count; i++) {
            double point[3];
            const double weight = kw_spline_point(spline, i, point);
            kw_print_number(text, weight * (c < dimension ? point[c] : 1),
                            i + 1 < count ? ' ' : '\n');
        }
    }
}

static void write_side(GString *text, KwPatchSide side) {
    g_string_append_printf(text, "%d %d\n", side.patch + 1, side.side + 1);
}

// The faces of volumes have a flag, which is -1 if their directions are swapped. Then each
// direction along the first side has -1 if the second runs against it.
static void write_interface(GString *text, const KwInterface *pair, int directions) {
    write_side(text, pair->sides[0]);
    write_side(text, pair->sides[1]);
    const int across = pair->sides[0].side / 2;
    const int along[] = {across == 0, across == 2 ? 1 : 2};
    if (directions == 3)
        g_string_append(text,
                        pair->directions[along[0]] < pair->directions[along[1]] ? "1 " : "-1 ");
    for (int k = 0; k < 2 && k < directions - 1; k++)
        g_string_append_printf(text, "%d%c", pair->reversed[along[k]] ? -1 : 1,
                               k < directions - 2 ? ' ' : '\n');
}

static void write_title(GString *text, const char *word, const KwSideGroup *group) {
    g_autofree char *name = kw_name_on_one_line(group->name ? group->name : "");
    g_string_append_printf(text, "%s %d%s%s\n", word, group->number, *name ? " " : "", name);
}

static void write_records(GString *text, const KwMultipatch *multipatch, GPtrArray *warnings) {
    for (guint i = 0; i < multipatch->interfaces.pairs->len; i++) {
        const KwInterface *pair = &g_array_index(multipatch->interfaces.pairs, KwInterface, i);
        g_string_append_printf(text, "INTERFACE %u\n", i + 1);
        write_interface(text, pair, multipatch->directions);
        if (pair->sides[0].patch == pair->sides[1].patch)
            kw_warn(warnings,
                    "A closed patch has an interface with itself. The multipatch solvers of "
                    "GeoPDEs may need it cut in two.");
    }
    for (guint i = 0; i < multipatch->subdomains->len; i++) {
        const KwSideGroup *group = &g_array_index(multipatch->subdomains, KwSideGroup, i);
        write_title(text, "SUBDOMAIN", group);
        for (guint k = 0; k < group->sides->len; k++)
            g_string_append_printf(text, "%s%d", k ? " " : "",
                                   g_array_index(group->sides, KwPatchSide, k).patch + 1);
        // GeoPDEs stops at an empty line.
        g_string_append(text, group->sides->len > 0 ? "\n" : " \n");
    }
    for (guint i = 0; i < multipatch->boundaries->len; i++) {
        const KwSideGroup *group = &g_array_index(multipatch->boundaries, KwSideGroup, i);
        write_title(text, "BOUNDARY", group);
        g_string_append_printf(text, "%u\n", group->sides->len);
        for (guint k = 0; k < group->sides->len; k++)
            write_side(text, g_array_index(group->sides, KwPatchSide, k));
    }
    for (guint i = 0; i < multipatch->others->len; i++) {
        g_string_append_printf(text, "BOUNDARY %u\n1\n", multipatch->boundaries->len + i + 1);
        write_side(text, g_array_index(multipatch->others, KwPatchSide, i));
    }
}

static bool write_geopdes(const KwModel *model, GString *text, const KwIo *io,
                          GError **error G_GNUC_UNUSED) {
    const int directions = kw_space_directions(kw_model_spline(model, 0)->space);
    g_auto(KwMultipatch) multipatch = kw_multipatch_of(model, directions);
    int dimension = directions;
    for (int i = 0; i < multipatch.count; i++)
        dimension = MAX(dimension, kw_model_spline(model, i)->dimension);
    g_string_append_printf(
        text, "# nurbs mesh v.2.1\n#\n# Written by Knotwork\n#\n%d %d %d %u %u\n", directions,
        dimension, multipatch.count, multipatch.interfaces.pairs->len, multipatch.subdomains->len);
    for (int i = 0; i < multipatch.count; i++) {
        g_string_append_printf(text, "PATCH %d\n", i + 1);
        write_patch(text, multipatch.clamped->pdata[i], dimension);
    }
    kw_multipatch_warn(&multipatch, io->warnings);
    write_records(text, &multipatch, io->warnings);
    return true;
}

const KwFormat KW_FORMAT_GEOPDES = {
    .name = "GeoPDEs",
    .extension = "txt",
    .other_extension = "dat",
    .holds = (KW_HOLDS_ANY_KIND & ~KW_HOLDS_MIXTURES) | KW_HOLDS_BOUNDARIES | KW_HOLDS_SUBDOMAINS,
    .recognises = recognises,
    .read = kw_geopdes_read,
    .write = write_geopdes,
};
