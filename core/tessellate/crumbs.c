#include "core/tessellate/crumbs.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"

typedef struct {
    const KwMember *member;
    KwMeshSheet *sheet;
    guint32 *corners;
    guint64 keys[3]; // of its sides, as seen from outside
    guint64 backs[3];
} Facet;

typedef struct {
    double volume;   // six times
    double bound;    // for that, if it is flat
    guint64 balance; // 0 if it is closed
    const KwMember *member;
    guint count; // of its triangles in that member
    bool whole;  // it holds all of some member
} Piece;

static bool is_turned(const Facet *facet) {
    return facet->member->joins->reversed && !facet->sheet->mesh.hollow;
}

static void add_facets(GArray *facets, const KwMeshNetwork *network, const KwMember *member) {
    KwMeshSheet *sheet = &network->sheets[member->number];
    for (guint i = 0; i < kw_sheet_triangles(sheet); i++) {
        guint32 *c = kw_sheet_corners(sheet, i);
        if (MIN(kw_sheet_id(sheet, c[0]), MIN(kw_sheet_id(sheet, c[1]), kw_sheet_id(sheet, c[2]))) <
            network->first_id)
            continue;
        Facet facet = {.member = member, .sheet = sheet, .corners = c};
        const int turned = is_turned(&facet);
        for (int k = 0; k < 3; k++) {
            facet.keys[k] = kw_sheet_key(sheet, c[(k + turned) % 3], c[(k + !turned) % 3]);
            facet.backs[k] = kw_sheet_key(sheet, c[(k + !turned) % 3], c[(k + turned) % 3]);
        }
        g_array_append_val(facets, facet);
    }
}

// A forest of the facets that hang together by their sides.
static int *find_pieces(const Facet *facets, int count) {
    int *parents = g_new0(int, count + 1);
    g_autoptr(GHashTable) sides = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (int i = 0; i < count; i++) {
        parents[i] = i;
        for (int k = 0; k < 3; k++) {
            const Facet *other = g_hash_table_lookup(sides, &facets[i].backs[k]);
            const int root = kw_root_of(parents, other ? (int)(other - facets) : i);
            parents[kw_root_of(parents, i)] = root;
            g_hash_table_insert(sides, (gpointer)&facets[i].keys[k], (gpointer)&facets[i]);
        }
    }
    return parents;
}

static void add_to_piece(Piece *piece, const KwMeshNetwork *network, const Facet *facet,
                         const Facet *root) {
    const KwTriangleShape shape = kw_sheet_shape(facet->sheet, facet->corners);
    double offset[3];
    kw_subtract(kw_sheet_point(facet->sheet, facet->corners[0]),
                kw_sheet_point(root->sheet, root->corners[0]), offset);
    piece->volume += kw_dot(shape.normal, offset, 3) * (is_turned(facet) ? -1 : 1);
    piece->bound +=
        kw_length(shape.normal) * kw_mesh_merged_within(kw_network_layout(network, facet->member));
    for (int k = 0; k < 3; k++)
        piece->balance += facet->keys[k] * facet->keys[k] - facet->backs[k] * facet->backs[k];
    piece->count = piece->member == facet->member ? piece->count + 1 : 1;
    piece->member = facet->member;
    piece->whole |= piece->count == kw_sheet_triangles(facet->sheet);
}

void kw_network_drop_crumbs(const KwMeshNetwork *network) {
    const KwBrep *brep = network->brep;
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(Facet));
    for (int i = 0; i < brep->member_count; i++)
        add_facets(all, network, &brep->members[i]);
    const Facet *facets = (gconstpointer)all->data;
    const int count = (int)all->len;
    g_autofree int *parents = find_pieces(facets, count);
    g_autofree Piece *pieces = g_new0(Piece, count + 1);
    for (int i = 0; i < count; i++) {
        const int root = kw_root_of(parents, i);
        add_to_piece(&pieces[root], network, &facets[i], &facets[root]);
    }
    for (int i = 0; i < count; i++) {
        const Piece *piece = &pieces[kw_root_of(parents, i)];
        if (piece->balance == 0 && !piece->whole && fabs(piece->volume) <= piece->bound)
            facets[i].corners[1] = facets[i].corners[0];
    }
    for (int i = 0; i < brep->member_count; i++)
        kw_sheet_drop_collapsed(&network->sheets[brep->members[i].number]);
}
