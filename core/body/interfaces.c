#include "core/body/interfaces.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/body/matching.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// Faces of two volumes that have the same edges are one if they are within this part of their size.
// An edit of one can have moved it; what is further apart encloses a cavity.
static const double SAME_FACE = 0.02;

// Faces are sorted along this vector, which no row of them is likely to be square to.
static const double SKEW[] = {0.4125, 0.5532, 0.7237};

enum {
    MOST_EDGES = 4,
    MOST_RIVALS = 4000, // that one face is compared with
};

// A side with what the joins know it by: the ids of its edges, or of a curve's vertex.
typedef struct {
    KwPatchSide side;
    int count;
    guint ids[MOST_EDGES]; // descending
    bool follows;          // it is paired with an earlier one
} Outline;

typedef struct {
    const KwMember *patches;
    int count, directions;
    const int *slits;
    KwInterfaces found;
} Search;

static void add_id(Outline *outline, guint id) {
    if (outline->count == MOST_EDGES)
        return;
    int at = outline->count++;
    for (; at > 0 && outline->ids[at - 1] < id; at--)
        outline->ids[at] = outline->ids[at - 1];
    outline->ids[at] = id;
}

static void add_outlines(GArray *outlines, const KwMember *patch) {
    const int directions = patch->original->space->directions;
    Outline own[2 * KW_MAX_DIRECTIONS] = {0};
    for (guint k = 0; patch->joins && k < patch->joins->uses->len; k++) {
        const KwUse *use = kw_joins_use(patch->joins, k);
        int ends = 0;
        bool backwards = false;
        const int along = use->edge ? kw_use_side(use, patch->original, &ends, &backwards) : -1;
        for (int side = 0; along >= 0 && side < 2 * directions; side++) {
            if (directions == 1)
                add_id(&own[side], use->edge->vertices[side ^ (backwards != use->reversed)]);
            else if (side / 2 != along && side % 2 == (ends >> side / 2 & 1))
                add_id(&own[side], use->edge->id);
        }
    }
    for (int side = 0; side < 2 * directions; side++) {
        own[side].side = (KwPatchSide){patch->number, side};
        if (own[side].count > 0 && (directions < 3 || kw_side_has_area(patch->original, side)))
            g_array_append_val(outlines, own[side]);
    }
}

static int compare_sides(KwPatchSide a, KwPatchSide b) {
    return a.patch != b.patch ? a.patch - b.patch : a.side - b.side;
}

static int by_ids(gconstpointer a, gconstpointer b) {
    return memcmp(((const Outline *)a)->ids, ((const Outline *)b)->ids,
                  sizeof((const Outline *)a)->ids);
}

static int by_first_side(gconstpointer a, gconstpointer b) {
    return compare_sides(((const KwInterface *)a)->sides[0], ((const KwInterface *)b)->sides[0]);
}

static KwSpline *face_of(const Search *search, KwPatchSide side) {
    return kw_spline_face(search->patches[side.patch].original, side.side / 2, side.side % 2);
}

static bool is_slit(const Search *search, KwPatchSide side) {
    return search->slits && search->slits[side.patch] >> side.side & 1;
}

static bool are_one_face(const Search *search, KwPatchSide a, KwPatchSide b) {
    g_autoptr(KwSpline) own = face_of(search, a);
    g_autoptr(KwSpline) other = face_of(search, b);
    const double part = a.patch == b.patch ? KW_SEWING_TOLERANCE : SAME_FACE;
    return kw_places_in_contact(own, other, part * kw_spline_size(own)) == KW_CONTACT_PLACES;
}

static bool try_to_pair(Search *search, KwPatchSide a, KwPatchSide b) {
    if (is_slit(search, a) && is_slit(search, b))
        return false;
    const KwInterface pair = kw_interface_between(search->patches, a, b);
    if (search->directions == 3 && pair.contact != KW_CONTACT_CONFORMS &&
        !are_one_face(search, a, b))
        return false;
    if (kw_side_is_joined(&search->found, a) && search->found.branch.patch < 0)
        search->found.branch = a;
    search->found.joined[a.patch] |= 1 << a.side;
    search->found.joined[b.patch] |= 1 << b.side;
    g_array_append_val(search->found.pairs, pair);
    return true;
}

// Sorting is stable, so sides with the same ids stay in their order.
static void pair_up(Search *search, GArray *sorted) {
    g_array_sort(sorted, by_ids);
    Outline *outlines = (Outline *)sorted->data;
    for (guint i = 0, first = 0; i < sorted->len; i++) {
        first = by_ids(&outlines[first], &outlines[i]) == 0 ? first : i;
        for (guint k = first; k < MIN(i, first + MOST_RIVALS) && !outlines[i].follows; k++)
            outlines[i].follows =
                !outlines[k].follows && try_to_pair(search, outlines[k].side, outlines[i].side);
    }
    g_array_sort(search->found.pairs, by_first_side);
}

static void note_junction(Search *search, int a, int b) {
    search->found.junction[0] = MIN(a, b);
    search->found.junction[1] = MAX(a, b);
}

// Sewing has cut the sides of surfaces where others end along them.
static void find_partial_edge(Search *search) {
    g_autoptr(KwBrep) brep = kw_brep_new(search->patches, search->count);
    for (const KwJoin *join = brep->joins; join < brep->joins + brep->join_count; join++) {
        for (int k = 0; join->count > 1 && k < join->count; k++) {
            const KwCoedge own = join->coedges[k];
            if (kw_use_side(own.use, own.member->original, &(int){0}, &(bool){false}) < 0) {
                note_junction(search, own.member->number, join->coedges[!k].member->number);
                return;
            }
        }
    }
}

typedef struct {
    double from, to; // along SKEW
    double low[3], high[3], reach;
    int patch;
    KwSpline *face;
} FreeFace;

static void clear_face(gpointer face) {
    kw_spline_unref(((FreeFace *)face)->face);
}

static bool overlap(const FreeFace *a, const FreeFace *b) {
    const double reach = fmin(a->reach, b->reach);
    for (int c = 0; c < 3; c++)
        if (a->low[c] > b->high[c] + reach || b->low[c] > a->high[c] + reach)
            return false;
    return kw_places_in_contact(a->face, b->face, reach) > 0 ||
           kw_places_in_contact(b->face, a->face, reach) > 0;
}

// Volumes that touch in a part of a face need have no edge in common.
static void find_partial_face(Search *search, const GArray *outlines) {
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(FreeFace));
    g_array_set_clear_func(sorted, clear_face);
    for (guint i = 0; i < outlines->len; i++) {
        const KwPatchSide side = g_array_index(outlines, Outline, i).side;
        if (kw_side_is_joined(&search->found, side) || is_slit(search, side))
            continue;
        FreeFace own = {.patch = side.patch, .face = face_of(search, side)};
        kw_spline_bounds(own.face, own.low, own.high);
        own.reach = KW_SEWING_TOLERANCE * kw_distance(own.low, own.high);
        own.from = kw_dot(own.low, SKEW, 3);
        own.to = kw_dot(own.high, SKEW, 3);
        g_array_append_val(sorted, own);
    }
    g_array_sort(sorted, kw_ascending);
    const FreeFace *faces = (const FreeFace *)sorted->data;
    for (guint i = 0; i < sorted->len; i++) {
        for (guint k = i + 1; k < MIN(sorted->len, i + MOST_RIVALS) && faces[k].from <= faces[i].to;
             k++) {
            if (faces[i].patch != faces[k].patch && overlap(&faces[i], &faces[k])) {
                note_junction(search, faces[i].patch, faces[k].patch);
                return;
            }
        }
    }
}

KwInterfaces kw_interfaces_find(const KwMember *patches, int count, const int *slits) {
    Search search = {patches,
                     count,
                     count > 0 ? patches[0].original->space->directions : 0,
                     slits,
                     {.pairs = g_array_new(false, false, sizeof(KwInterface)),
                      .joined = g_new0(int, count + 1),
                      .branch = {-1, 0},
                      .junction = {-1, -1}}};
    g_autoptr(GArray) outlines = g_array_new(false, false, sizeof(Outline));
    for (int i = 0; i < count; i++)
        add_outlines(outlines, &patches[i]);
    pair_up(&search, outlines);
    if (search.directions == 2)
        find_partial_edge(&search);
    if (search.directions == 3)
        find_partial_face(&search, outlines);
    return search.found;
}

void kw_interfaces_clear(KwInterfaces *interfaces) {
    g_clear_pointer(&interfaces->pairs, g_array_unref);
    g_clear_pointer(&interfaces->joined, g_free);
}
