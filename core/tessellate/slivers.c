#include "core/tessellate/slivers.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/tessellate/cracks.h"

enum {
    MOST_SWEEPS = 16,
    MOST_EARS = 256, // that are compared for each triangle of a hole
};

static guint32 *corners_of(const KwMeshSheet *sheet, guint triangle) {
    return &g_array_index(sheet->mesh.cells, guint32, 3 * triangle);
}

static guint triangle_count(const KwMeshSheet *sheet) {
    return sheet->mesh.cells->len / 3;
}

void kw_sheet_drop_collapsed(KwMeshSheet *sheet) {
    guint kept = 0;
    for (guint i = 0; i < triangle_count(sheet); i++) {
        const guint32 *c = corners_of(sheet, i);
        const guint32 ids[] = {kw_sheet_id(sheet, c[0]), kw_sheet_id(sheet, c[1]), kw_sheet_id(sheet, c[2])};
        if (ids[0] != ids[1] && ids[1] != ids[2] && ids[2] != ids[0])
            memmove(corners_of(sheet, kept++), c, 3 * sizeof *c);
    }
    g_array_set_size(sheet->mesh.cells, 3 * kept);
}

// Different for each pair of ids, and well mixed for g_int64_hash().
static guint64 key_of(const KwMeshSheet *sheet, guint32 from, guint32 to) {
    const guint32 start = kw_sheet_id(sheet, from);
    return (guint64)start << 32 | (kw_sheet_id(sheet, to) ^ start * 2654435761U);
}

typedef struct {
    double normal[3]; // of twice its area
    int longest;      // the corner at which that side begins
    double width;
} Shape;

static Shape shape_of(const KwMeshSheet *sheet, const guint32 *corners) {
    Shape shape = {.longest = 0};
    double sides[3][3];
    double most = 0;
    for (int k = 0; k < 3; k++) {
        kw_subtract(kw_sheet_point(sheet, corners[(k + 1) % 3]), kw_sheet_point(sheet, corners[k]), sides[k]);
        const double square = kw_dot(sides[k], sides[k], 3);
        shape.longest = square > most ? k : shape.longest;
        most = MAX(most, square);
    }
    kw_cross(sides[0], sides[1], shape.normal);
    shape.width = most > 0 ? kw_length(shape.normal) / sqrt(most) : 0;
    return shape;
}

// A side between two nodes, counted up in the direction of ascending ids and down in the other.
typedef struct {
    double ids[2];
    KwMeshEdge edge;
    int count;
} Debt;

static int compare_debts(gconstpointer a, gconstpointer b) {
    const int order = kw_ascending(a, b);
    return order ? order : kw_compare(((const Debt *)a)->ids[1], ((const Debt *)b)->ids[1]);
}

static void add_debt(GArray *debts, const KwMeshSheet *sheet, guint32 from, guint32 to, int count) {
    const bool up = kw_sheet_id(sheet, from) < kw_sheet_id(sheet, to);
    const KwMeshEdge edge = {up ? from : to, up ? to : from};
    const Debt debt = {{kw_sheet_id(sheet, edge.from), kw_sheet_id(sheet, edge.to)}, edge, up ? count : -count};
    if (debt.ids[0] != debt.ids[1])
        g_array_append_val(debts, debt);
}

// The sides that triangles must still supply. They form closed paths.
static GArray *missing_sides(const KwMeshSheet *sheet, guint32 first_node, const GArray *outline) {
    g_autoptr(GArray) debts = g_array_new(false, false, sizeof(Debt));
    for (guint i = 0; i < outline->len; i++)
        add_debt(debts, sheet, g_array_index(outline, KwMeshEdge, i).from,
                 g_array_index(outline, KwMeshEdge, i).to, 1);
    for (guint i = 0; i < sheet->mesh.cells->len; i++) {
        const guint32 *c = corners_of(sheet, i / 3);
        if (MIN(kw_sheet_id(sheet, c[i % 3]), kw_sheet_id(sheet, c[(i + 1) % 3])) >= first_node)
            add_debt(debts, sheet, c[i % 3], c[(i + 1) % 3], -1);
    }
    g_array_sort(debts, compare_debts);
    const Debt *all = (gconstpointer)debts->data;
    GArray *missing = g_array_new(false, false, sizeof(KwMeshEdge));
    for (guint first = 0, end = 0; first < debts->len; first = end) {
        int count = 0;
        for (; end < debts->len && compare_debts(&all[first], &all[end]) == 0; end++)
            count += all[end].count;
        const KwMeshEdge edge = all[first].edge;
        for (int k = 0; k < abs(count); k++)
            g_array_append_vals(missing, count > 0 ? &edge : &(KwMeshEdge){edge.to, edge.from}, 1);
    }
    return missing;
}

// Cuts off the corner with the shortest diagonal, again and again.
static double fill_hole(KwMeshSheet *sheet, const guint32 *around, guint count) {
    g_autoptr(GArray) left = g_array_new(false, false, sizeof(guint32));
    g_array_append_vals(left, around, count);
    double widest = 0;
    for (guint best = 0; count >= 3; count--) {
        const guint32 *at = (gconstpointer)left->data;
        const guint start = best + count - MIN(count, MOST_EARS) / 2;
        double least = INFINITY;
        for (guint i = start; i < start + MIN(count, MOST_EARS); i++) {
            const double diagonal = kw_distance(kw_sheet_point(sheet, at[i % count]),
                                                kw_sheet_point(sheet, at[(i + 2) % count]));
            best = diagonal < least ? i % count : best;
            least = fmin(least, diagonal);
        }
        const guint32 ear[] = {at[best % count], at[(best + 1) % count], at[(best + 2) % count]};
        g_array_append_vals(sheet->mesh.cells, ear, 3);
        widest = fmax(widest, shape_of(sheet, ear).width);
        g_array_remove_index(left, (best + 1) % count);
    }
    return widest;
}

static int compare_starts(gconstpointer a, gconstpointer b, gpointer sheet) {
    return kw_compare(kw_sheet_id(sheet, ((const KwMeshEdge *)a)->from),
                      kw_sheet_id(sheet, ((const KwMeshEdge *)b)->from));
}

static gpointer id_key(const KwMeshSheet *sheet, guint32 vertex) {
    return GUINT_TO_POINTER(kw_sheet_id(sheet, vertex));
}

double kw_sheet_fill(KwMeshSheet *sheet, guint32 first_node, const GArray *outline) {
    g_autoptr(GArray) missing = missing_sides(sheet, first_node, outline);
    g_array_sort_with_data(missing, compare_starts, sheet);
    const KwMeshEdge *sides = (gconstpointer)missing->data;
    // For each id, the next side from it, and its place on the path plus 1.
    g_autoptr(GHashTable) next = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    for (guint i = missing->len; i-- > 0;)
        g_hash_table_insert(next, id_key(sheet, sides[i].from), GUINT_TO_POINTER(i));
    g_autofree guint32 *path = g_new0(guint32, missing->len + 1);
    double widest = 0;
    for (guint i = 0; i < missing->len; i++) {
        g_hash_table_remove_all(places);
        guint length = 0;
        for (guint32 at = sides[i].from;;) {
            gpointer id = id_key(sheet, at);
            const guint place = GPOINTER_TO_UINT(g_hash_table_lookup(places, id));
            if (place > 0)
                widest = fmax(widest, fill_hole(sheet, path + place - 1, length - place + 1));
            while (place > 0 && length >= place)
                g_hash_table_remove(places, id_key(sheet, path[--length]));
            const guint side = GPOINTER_TO_UINT(g_hash_table_lookup(next, id));
            if (side == missing->len || id_key(sheet, sides[side].from) != id)
                break;
            path[length++] = at;
            g_hash_table_insert(places, id, GUINT_TO_POINTER(length));
            g_hash_table_insert(next, id, GUINT_TO_POINTER(side + 1));
            at = sides[side].to;
        }
    }
    return widest;
}

// The triangles near the nodes of a sheet.
typedef struct {
    KwMeshSheet *sheet;
    GArray *triangles;
    guint64 *keys;     // of their sides, three each
    GHashTable *sides; // a set of pointers into those
} Band;

static guint32 *band_corners(const Band *band, guint index) {
    return corners_of(band->sheet, g_array_index(band->triangles, guint, index));
}

static void enter(const Band *band, guint index) {
    const guint32 *c = band_corners(band, index);
    for (guint k = 0; k < 3; k++) {
        band->keys[3 * index + k] = key_of(band->sheet, c[k], c[(k + 1) % 3]);
        g_hash_table_add(band->sides, &band->keys[3 * index + k]);
    }
}

static const guint64 *find_side(const Band *band, guint32 from, guint32 to) {
    return g_hash_table_lookup(band->sides, &(guint64){key_of(band->sheet, from, to)});
}

static bool swap_diagonal(const Band *band, guint index, double widest, double thin) {
    const KwMeshSheet *sheet = band->sheet;
    guint32 *own = band_corners(band, index);
    const Shape shape = shape_of(sheet, own);
    const guint32 from = own[shape.longest];
    const guint32 to = own[(shape.longest + 1) % 3];
    const guint32 tip = own[(shape.longest + 2) % 3];
    const guint64 *back = shape.width < widest ? find_side(band, to, from) : NULL;
    if (!back)
        return false;
    const guint side = (guint)(back - band->keys);
    guint32 *other = band_corners(band, side / 3);
    const guint32 far = other[(side + 2) % 3];
    const Shape beside = shape_of(sheet, other);
    const bool folded = kw_dot(shape.normal, beside.normal, 3) <= 0;
    // A seam runs between different vertices with the same ids.
    if ((!folded && shape.width >= thin) || other[side % 3] != to || other[(side + 1) % 3] != from ||
        kw_sheet_id(sheet, tip) == kw_sheet_id(sheet, far) || find_side(band, tip, far) ||
        find_side(band, far, tip))
        return false;
    const guint32 swapped[2][3] = {{tip, from, far}, {far, to, tip}};
    for (int k = 0; k < 2; k++) {
        const Shape next = shape_of(sheet, swapped[k]);
        if (!(kw_dot(next.normal, shape.normal, 3) + kw_dot(next.normal, beside.normal, 3) > 0) ||
            (!folded && next.width <= fmin(shape.width, beside.width)))
            return false;
    }
    for (guint k = 0; k < 6; k++)
        g_hash_table_remove(band->sides, &band->keys[(k < 3 ? index : side / 3) * 3 + k % 3]);
    memcpy(own, swapped[0], sizeof *swapped);
    memcpy(other, swapped[1], sizeof *swapped);
    enter(band, index);
    enter(band, side / 3);
    return true;
}

static bool has_node(const KwMeshSheet *sheet, const guint32 *c, guint32 first_node) {
    return MAX(kw_sheet_id(sheet, c[0]), MAX(kw_sheet_id(sheet, c[1]), kw_sheet_id(sheet, c[2]))) >=
           first_node;
}

void kw_sheet_unfold(KwMeshSheet *sheet, guint32 first_node, double widest, double thin) {
    g_autofree bool *near = g_new0(bool, sheet->ids->len + 1);
    for (guint i = 0; i < triangle_count(sheet); i++) {
        const guint32 *c = corners_of(sheet, i);
        if (has_node(sheet, c, first_node))
            near[c[0]] = near[c[1]] = near[c[2]] = true;
    }
    g_autoptr(GArray) triangles = g_array_new(false, false, sizeof(guint));
    for (guint i = 0; i < triangle_count(sheet); i++) {
        const guint32 *c = corners_of(sheet, i);
        if (near[c[0]] + near[c[1]] + near[c[2]] >= 2)
            g_array_append_val(triangles, i);
    }
    g_autofree guint64 *keys = g_new0(guint64, 3 * (size_t)triangles->len + 1);
    g_autoptr(GHashTable) sides = g_hash_table_new(g_int64_hash, g_int64_equal);
    const Band band = {sheet, triangles, keys, sides};
    for (guint i = 0; i < triangles->len; i++)
        enter(&band, i);
    bool any = true;
    for (int sweep = 0; any && sweep < MOST_SWEEPS; sweep++) {
        any = false;
        for (guint i = 0; i < triangles->len; i++)
            any |= swap_diagonal(&band, i, widest, thin);
    }
}

// A triangle, by its ids from the lowest, and in the order of its body's outside.
typedef struct {
    guint32 ids[3];
    const KwBody *body;
    guint32 *corners;
} Facet;

static guint hash_facet(gconstpointer key) {
    const guint32 *ids = ((const Facet *)key)->ids;
    return (ids[0] * 2654435761U + ids[1]) * 2654435761U + ids[2];
}

static gboolean equal_facets(gconstpointer first, gconstpointer second) {
    const Facet *a = first;
    const Facet *b = second;
    return a->body == b->body && memcmp(a->ids, b->ids, sizeof a->ids) == 0;
}

static void add_facets(GArray *facets, const KwMeshSheet *sheet, const KwJoins *joins,
                       guint32 first_node) {
    const int step = joins->reversed && !sheet->mesh.hollow ? 2 : 1;
    for (guint i = 0; i < triangle_count(sheet); i++) {
        Facet facet = {.body = joins->body, .corners = corners_of(sheet, i)};
        if (!has_node(sheet, facet.corners, first_node))
            continue;
        int lowest = 0;
        for (int k = 1; k < 3; k++)
            if (kw_sheet_id(sheet, facet.corners[k]) < kw_sheet_id(sheet, facet.corners[lowest]))
                lowest = k;
        for (int k = 0; k < 3; k++)
            facet.ids[k] = kw_sheet_id(sheet, facet.corners[(lowest + k * step) % 3]);
        g_array_append_val(facets, facet);
    }
}

void kw_sheets_cancel_doubles(KwMeshSheet *sheets, const KwBrep *brep, guint32 first_node) {
    g_autoptr(GArray) facets = g_array_new(false, false, sizeof(Facet));
    for (int i = 0; i < brep->member_count; i++)
        add_facets(facets, &sheets[brep->members[i].number], brep->members[i].joins, first_node);
    g_autoptr(GHashTable) known = g_hash_table_new(hash_facet, equal_facets);
    for (guint i = 0; i < facets->len; i++) {
        Facet *own = &g_array_index(facets, Facet, i);
        const Facet back = {{own->ids[0], own->ids[2], own->ids[1]}, own->body, NULL};
        const Facet *other = g_hash_table_lookup(known, &back);
        if (!other) {
            g_hash_table_add(known, own);
            continue;
        }
        own->corners[1] = own->corners[0];
        other->corners[1] = other->corners[0];
        g_hash_table_remove(known, &back);
    }
    for (int i = 0; i < brep->member_count; i++)
        kw_sheet_drop_collapsed(&sheets[brep->members[i].number]);
}
