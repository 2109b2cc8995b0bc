#include "core/tessellate/holes.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/tessellate/cracks.h"

enum {
    MOST_EARS = 256 // that are compared for each triangle of a hole
};

static void add_length(const KwMeshSheet *sheet, GHashTable *sides, const guint64 *keys,
                       int *pieces, KwMeshEdge edge, int sign, double *lengths) {
    const guint64 *key =
        g_hash_table_lookup(sides, &(guint64){kw_sheet_key(sheet, edge.from, edge.to)});
    if (key)
        lengths[kw_root_of(pieces, (int)((key - keys) / 3))] +=
            sign * kw_distance(kw_sheet_point(sheet, edge.from), kw_sheet_point(sheet, edge.to));
}

void kw_sheet_drop_lobes(KwMeshSheet *sheet, const KwMeshBorder *border) {
    const guint count = kw_sheet_triangles(sheet);
    if (border->backwards->len == 0)
        return;
    g_autofree guint64 *keys = g_new0(guint64, 3 * (size_t)count + 1);
    g_autofree int *pieces = g_new0(int, count + 1);
    g_autoptr(GHashTable) sides = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < 3 * count; i++) {
        const guint32 *c = kw_sheet_corners(sheet, i / 3);
        if (i % 3 == 0)
            pieces[i / 3] = (int)i / 3;
        keys[i] = kw_sheet_key(sheet, c[i % 3], c[(i + 1) % 3]);
        g_hash_table_add(sides, &keys[i]);
        const guint64 *back =
            g_hash_table_lookup(sides, &(guint64){kw_sheet_key(sheet, c[(i + 1) % 3], c[i % 3])});
        if (back) {
            const int root = kw_root_of(pieces, (int)((back - keys) / 3));
            pieces[kw_root_of(pieces, (int)i / 3)] = root;
        }
    }
    g_autofree double *lengths = g_new0(double, count + 1);
    for (guint i = 0; i < border->strides->len; i++) {
        const guint *marks = g_array_index(border->strides, KwMeshStride, i).marks;
        const KwMeshEdge edge = {kw_border_mark(border, marks[0])->vertex,
                                 kw_border_mark(border, marks[1])->vertex};
        add_length(sheet, sides, keys, pieces, edge, 1, lengths);
    }
    for (guint i = 0; i < border->backwards->len; i++)
        add_length(sheet, sides, keys, pieces, g_array_index(border->backwards, KwMeshEdge, i), -1,
                   lengths);
    for (guint i = 0; i < count; i++)
        if (lengths[kw_root_of(pieces, (int)i)] < 0)
            kw_sheet_corners(sheet, i)[1] = kw_sheet_corners(sheet, i)[0];
    kw_sheet_drop_collapsed(sheet);
}

// A side at the border, counted up in the direction of ascending ids and down in the other.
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
    const Debt debt = {
        {kw_sheet_id(sheet, edge.from), kw_sheet_id(sheet, edge.to)}, edge, up ? count : -count};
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
        const guint32 *c = kw_sheet_corners(sheet, i / 3);
        const guint32 from = c[i % 3];
        const guint32 to = c[(i + 1) % 3];
        if (kw_sheet_id(sheet, from) >= first_node && kw_sheet_id(sheet, to) >= first_node)
            add_debt(debts, sheet, from, to, -1);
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
        widest = fmax(widest, kw_sheet_shape(sheet, ear).width);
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
