#include "core/tessellate/slivers.h"

#include "core/base/vector.h"

enum {
    MOST_SWEEPS = 16
};

void kw_sheet_absorb(KwMeshSheet *sheet, guint32 first_node, guint32 first_crack, double reach) {
    bool any = true;
    for (int sweep = 0; any && sweep < MOST_SWEEPS; sweep++) {
        any = false;
        for (guint i = 0; i < sheet->mesh.cells->len; i++) {
            const guint32 *c = kw_sheet_corners(sheet, i / 3);
            const guint32 node = c[i % 3];
            const guint32 own = c[(i + 1) % 3];
            const guint32 id = kw_sheet_id(sheet, own);
            const bool yields =
                id < first_node || (id >= first_crack && id > kw_sheet_id(sheet, node));
            if (kw_sheet_id(sheet, node) < first_node || !yields ||
                !(kw_distance(kw_sheet_point(sheet, node), kw_sheet_point(sheet, own)) < reach))
                continue;
            g_array_index(sheet->ids, guint32, own) = kw_sheet_id(sheet, node);
            memcpy(kw_sheet_point(sheet, own), kw_sheet_point(sheet, node), 3 * sizeof(double));
            any = true;
        }
    }
    kw_sheet_drop_collapsed(sheet);
}

// The triangles near the nodes of a sheet.
typedef struct {
    KwMeshSheet *sheet;
    GArray *triangles;
    guint64 *keys;     // of their sides, three each
    GHashTable *sides; // a set of pointers into those
} Band;

static guint32 *band_corners(const Band *band, guint index) {
    return kw_sheet_corners(band->sheet, g_array_index(band->triangles, guint, index));
}

static void enter(const Band *band, guint index) {
    const guint32 *c = band_corners(band, index);
    for (guint k = 0; k < 3; k++) {
        band->keys[3 * index + k] = kw_sheet_key(band->sheet, c[k], c[(k + 1) % 3]);
        g_hash_table_add(band->sides, &band->keys[3 * index + k]);
    }
}

static const guint64 *find_side(const Band *band, guint32 from, guint32 to) {
    return g_hash_table_lookup(band->sides, &(guint64){kw_sheet_key(band->sheet, from, to)});
}

static bool swap_diagonal(const Band *band, guint index, double widest, double thin) {
    const KwMeshSheet *sheet = band->sheet;
    guint32 *own = band_corners(band, index);
    const KwTriangleShape shape = kw_sheet_shape(sheet, own);
    const guint32 from = own[shape.longest];
    const guint32 to = own[(shape.longest + 1) % 3];
    const guint32 tip = own[(shape.longest + 2) % 3];
    const guint64 *back = shape.width < widest ? find_side(band, to, from) : NULL;
    if (!back)
        return false;
    const guint side = (guint)(back - band->keys);
    guint32 *other = band_corners(band, side / 3);
    const guint32 far = other[(side + 2) % 3];
    const KwTriangleShape beside = kw_sheet_shape(sheet, other);
    const bool folded = kw_dot(shape.normal, beside.normal, 3) <= 0;
    if ((!folded && shape.width >= thin) || kw_sheet_id(sheet, tip) == kw_sheet_id(sheet, far) ||
        find_side(band, tip, far) || find_side(band, far, tip))
        return false;
    const guint32 swapped[2][3] = {{tip, from, far}, {far, to, tip}};
    for (int k = 0; k < 2; k++) {
        const KwTriangleShape next = kw_sheet_shape(sheet, swapped[k]);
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

void kw_sheet_unfold(KwMeshSheet *sheet, guint32 first_node, double widest, double thin) {
    g_autofree bool *near = g_new0(bool, sheet->ids->len + 1);
    for (guint i = 0; i < kw_sheet_triangles(sheet); i++) {
        const guint32 *c = kw_sheet_corners(sheet, i);
        if (kw_sheet_reaches(sheet, c, first_node))
            near[c[0]] = near[c[1]] = near[c[2]] = true;
    }
    g_autoptr(GArray) triangles = g_array_new(false, false, sizeof(guint));
    for (guint i = 0; i < kw_sheet_triangles(sheet); i++) {
        const guint32 *c = kw_sheet_corners(sheet, i);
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
