#include "core/formats/obj/trims.h"

#include "core/region/trim-loop.h"

#include <math.h>

static bool surrounds(const KwLoop *outer, const KwLoop *inner) {
    for (int i = 0; i < inner->count; i++)
        if (!kw_loop_encloses(outer, inner->points[i]))
            return false;
    return true;
}

// The smallest loop before `index` that surrounds it, or NULL.
static const KwBorder *parent_of(const KwBorder *borders, int index) {
    const KwBorder *parent = NULL;
    for (const KwBorder *other = borders; other < borders + index; other++)
        if (surrounds(&other->loop, &borders[index].loop) &&
            (!parent || fabs(kw_loop_area(&other->loop)) < fabs(kw_loop_area(&parent->loop))))
            parent = other;
    return parent;
}

// Some programs list the holes after all trims, and some write each loop as a trim. A loop that
// lies directly in an earlier trim can only be meant as a hole in that.
static void assign_regions(GArray *list) {
    KwBorder *borders = (KwBorder *)list->data;
    int region = 0;
    for (int i = 0; i < (int)list->len; i++) {
        const KwBorder *parent = parent_of(borders, i);
        if (parent && !parent->loop.hole) {
            borders[i].loop.hole = true;
            borders[i].region = parent->region;
        } else {
            region += !borders[i].loop.hole;
            borders[i].region = region;
        }
    }
}

GPtrArray *kw_obj_trims(GArray *borders, const KwSpline *surface, const double range[4],
                        GError **error) {
    KwUv start;
    KwUv end;
    kw_surface_domain(surface, &start, &end);
    KwUv low = {fmax(start.u, range[0]), fmax(start.v, range[2])};
    KwUv high = {fmin(end.u, range[1]), fmin(end.v, range[3])};
    if (!(low.u < high.u && low.v < high.v)) {
        low = start;
        high = end;
    }
    const bool whole = low.u == start.u && low.v == start.v && high.u == end.u && high.v == end.v;
    if (borders->len == 0 && whole)
        return kw_loop_list_new();
    const bool outlined = borders->len > 0 && !g_array_index(borders, KwBorder, 0).loop.hole;
    assign_regions(borders);
    if (outlined)
        return kw_borders_combine(borders, start, end, error);
    kw_border_list_add_box(borders, low, high, 0);
    return kw_borders_combine(borders, low, high, error);
}
