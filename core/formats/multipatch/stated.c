#include "core/formats/multipatch/stated.h"

#include "core/base/arrays.h"
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/document/bodies.h"
#include "core/spline/spline-private.h"

enum {
    SIDES = 2 * KW_MAX_DIRECTIONS
};

struct KwStated {
    KwModel *model;
    GArray *pairs;       // of two places each
    bool *outer, *inner; // for each place, whether it is in a boundary, and in an interface
};

static int place_of(int object, int side) {
    return SIDES * object + side;
}

KwStated *kw_stated_new(KwModel *model) {
    const int places = place_of(kw_model_count(model), 1);
    KwStated *stated = g_new(KwStated, 1);
    *stated = (KwStated){model, g_array_new(false, false, sizeof(int)), g_new0(bool, places),
                         g_new0(bool, places)};
    return stated;
}

void kw_stated_free(KwStated *stated) {
    g_array_unref(stated->pairs);
    g_free(stated->outer);
    g_free(stated->inner);
    g_free(stated);
}

static int directions_of(const KwModel *model, int object) {
    return kw_space_directions(kw_model_spline(model, object)->space);
}

bool kw_stated_side(const KwStated *stated, int patch, int number, KwPatchSide *side,
                    GError **error) {
    const int directions = directions_of(stated->model, patch);
    *side = (KwPatchSide){patch, number - 1};
    return (number >= 1 && number <= 2 * directions) ||
           kw_fail(error, KW_ERROR_INVALID, "a %s has the sides 1 to %d, and no side %d",
                   _(kw_directions_noun(directions)), 2 * directions, number);
}

void kw_stated_add_interface(KwStated *stated, KwPatchSide a, KwPatchSide b) {
    const int places[] = {place_of(a.patch, a.side), place_of(b.patch, b.side)};
    g_array_append_vals(stated->pairs, places, 2);
    stated->inner[places[0]] = stated->inner[places[1]] = true;
}

// Nothing but the reader refers to the objects yet.
static KwAttributes *attributes_of(const KwModel *model, int object) {
    return &((KwObject *)kw_model_object(model, object))->attributes;
}

void kw_stated_add_group(KwStated *stated, int patch, KwGrouping grouping) {
    if (grouping.side >= 0)
        stated->outer[place_of(patch, grouping.side)] = true;
    if (grouping.number > 0 && grouping.number <= KW_MOST_GROUPS)
        kw_attributes_add_group(attributes_of(stated->model, patch), grouping);
}

// Marks the slits, and unites in `sets` the places that sewing has joined.
static void compare(const KwStated *stated, const KwModel *sewn, int directions, int *sets) {
    g_auto(KwMultipatch) multipatch = kw_multipatch_of(sewn, directions);
    for (guint i = 0; i < multipatch.interfaces.pairs->len; i++) {
        const KwPatchSide *sides = g_array_index(multipatch.interfaces.pairs, KwInterface, i).sides;
        int places[2];
        bool slit = true;
        for (int k = 0; k < 2; k++) {
            places[k] = place_of(multipatch.objects[sides[k].patch], sides[k].side);
            slit &= stated->outer[places[k]] && !stated->inner[places[k]];
        }
        for (int k = 0; slit && k < 2; k++)
            attributes_of(sewn, places[k] / SIDES)->slits |= 1 << sides[k].side;
        const int root = kw_root_of(sets, places[0]);
        sets[kw_root_of(sets, places[1])] = root;
    }
}

KwModel *kw_stated_finish(const KwStated *stated, GPtrArray *warnings) {
    KwModel *sewn = kw_model_sewn(stated->model);
    const int places = place_of(kw_model_count(sewn), 0);
    g_autofree int *sets = g_new0(int, places + 1);
    bool listed[KW_MAX_DIRECTIONS + 1] = {false};
    for (int i = 0; i < places; i++) {
        sets[i] = i;
        listed[directions_of(sewn, i / SIDES)] |= stated->outer[i] || stated->inner[i];
    }
    for (int directions = 1; directions <= KW_MAX_DIRECTIONS; directions++)
        if (listed[directions])
            compare(stated, sewn, directions, sets);

    const int *first = NULL;
    int lost = 0;
    for (guint i = 0; i < stated->pairs->len; i += 2) {
        const int *pair = &g_array_index(stated->pairs, int, i);
        if (kw_root_of(sets, pair[0]) != kw_root_of(sets, pair[1]) && lost++ == 0)
            first = pair;
    }
    if (first)
        kw_warn(warnings,
                "The sides do not lie on each other at %d of the file's %d interfaces, as between "
                "objects %d and %d. They are not joined, and would be saved as boundaries.",
                lost, (int)stated->pairs->len / 2, first[0] / SIDES, first[1] / SIDES);
    return sewn;
}
