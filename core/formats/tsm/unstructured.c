#include "core/formats/tsm/unstructured.h"

#include "core/base/language.h"
#include "core/formats/format.h"
#include "core/spline/unstructured.h"
#include "core/umesh/build.h"
#include "core/umesh/cage.h"

typedef struct {
    const KwTsm *tsm;
    int *headings;    // of each link, in the frame of its vertex
    int *links;       // for each of the file's, one more than ours
    int *numbers;     // of the file's vertices among ours
    GArray *vertices; // the other way
    GArray *starts;   // for each face, a link at a corner
    bool quads, plain;
} Reader;

static int arms_across(const Reader *reader, int link) {
    const int *around = kw_tsm_vertex(reader->tsm, kw_tsm_link(reader->tsm, link)->vertex)->around;
    return (around[2 * (size_t)((reader->headings[link] + 1) % 4)] >= 0) +
           (around[2 * (size_t)((reader->headings[link] + 3) % 4)] >= 0);
}

static void list_vertices(Reader *reader) {
    const KwTsm *tsm = reader->tsm;
    for (int v = 0; v < (int)tsm->vertices->len; v++) {
        const KwTsmVertex *vertex = kw_tsm_vertex(tsm, v);
        if (vertex->line == 0)
            continue;
        reader->numbers[v] = (int)reader->vertices->len;
        g_array_append_val(reader->vertices, v);
        int link = vertex->link;
        for (int heading = vertex->heading; heading == vertex->heading || link != vertex->link;) {
            reader->headings[link] = heading % KW_TSM_HEADINGS;
            heading += 1 + kw_tsm_link(tsm, link)->flag;
            link = kw_tsm_link(tsm, kw_tsm_link(tsm, link)->previous)->opposite;
        }
    }
}

static void list_faces(Reader *reader) {
    const KwTsm *tsm = reader->tsm;
    g_autofree bool *seen = g_new0(bool, tsm->links->len + 1);
    reader->quads = true;
    reader->plain = !tsm->star_grips;
    for (int l = 0; l < (int)tsm->links->len; l++) {
        const KwTsmLink *first = kw_tsm_link(tsm, l);
        if (first->line == 0 || first->face == KW_TSM_OUTSIDE || first->flag != 0 || seen[l])
            continue;
        g_array_append_val(reader->starts, l);
        int corners = 0;
        for (int k = l; !seen[k]; k = kw_tsm_link(tsm, k)->next) {
            seen[k] = true;
            corners += kw_tsm_link(tsm, k)->flag == 0;
            reader->plain &= kw_tsm_link(tsm, k)->flag == 0 && arms_across(reader, k) == 0 &&
                             kw_tsm_edge_of(tsm, k)->interval ==
                                 kw_tsm_edge_of(tsm, kw_found_at(reader->starts, 0))->interval;
        }
        reader->quads &= corners == 4;
    }
}

// Only a subdivision surface has a boundary without handles.
static bool check_boundary(const Reader *reader, GError **error) {
    const KwTsm *tsm = reader->tsm;
    for (int l = 0; !tsm->subdivision && l < (int)tsm->links->len; l++) {
        const KwTsmLink *link = kw_tsm_link(tsm, l);
        if (link->line > 0 && link->face == KW_TSM_OUTSIDE &&
            arms_across(reader, l) + arms_across(reader, link->opposite) == 0)
            return kw_tsm_refuse(error, link->line, _("has a boundary that is not clamped"));
    }
    return true;
}

// An edge is as many lines as both its ends have.
static void add_edge(const Reader *reader, KwUMesh *mesh, int link) {
    const KwTsmLink *own = kw_tsm_link(reader->tsm, link);
    const KwTsmLink *other = kw_tsm_link(reader->tsm, own->opposite);
    const KwTsmEdge *edge = kw_tsm_edge_of(reader->tsm, link);
    const bool crease = edge->creased || other->face == KW_TSM_OUTSIDE;
    const int lines = 1 + MIN(arms_across(reader, link), arms_across(reader, own->opposite));
    reader->links[link] =
        1 + kw_umesh_add_edge(
                mesh, (int[]){reader->numbers[own->vertex], reader->numbers[other->vertex]},
                (KwUEdge){edge->interval, crease ? KW_UMESH_DEGREE : lines, crease, false});
    reader->links[own->opposite] = reader->links[link] + 1;
}

static KwUMesh *mesh_of(const Reader *reader, GError **error) {
    const KwTsm *tsm = reader->tsm;
    g_autoptr(KwUMesh) mesh = kw_umesh_new(NULL);
    for (guint v = 0; v < reader->vertices->len; v++) {
        const KwTsmVertex *given = kw_tsm_vertex(tsm, kw_found_at(reader->vertices, v));
        KwUVertex vertex = {.link = -1, .sharp = given->creased};
        for (int k = 0; k < 2 * KW_TSM_HEADINGS; k++)
            vertex.freed |= given->around[k] >= 0;
        g_array_append_val(mesh->vertices, vertex);
    }
    for (guint f = 0; f < reader->starts->len; f++) {
        g_autoptr(GArray) links = kw_found_new();
        int sides[4] = {0};
        const int first = kw_found_at(reader->starts, f);
        for (int l = first, side = -1; side < 0 || l != first; l = kw_tsm_link(tsm, l)->next) {
            if (!reader->links[l])
                add_edge(reader, mesh, l);
            side += kw_tsm_link(tsm, l)->flag == 0;
            sides[side]++;
            g_array_append_vals(links, &(int){reader->links[l] - 1}, 1);
        }
        if (!kw_umesh_add_face(mesh, (const int *)links->data, sides, (KwUFace){0}, error))
            return NULL;
    }
    return kw_umesh_finish(mesh, error) ? g_steal_pointer(&mesh) : NULL;
}

static KwUMesh *cage_of(const Reader *reader, GArray *points, GError **error) {
    const KwTsm *tsm = reader->tsm;
    g_autoptr(GArray) sizes = kw_found_new();
    g_autoptr(GArray) corners = kw_found_new();
    g_autoptr(GArray) creases = kw_found_new();
    g_autoptr(GArray) sharp = kw_found_new();
    for (guint f = 0; f < reader->starts->len; f++) {
        int size = 0;
        const int first = kw_found_at(reader->starts, f);
        for (int l = first; size == 0 || l != first; l = kw_tsm_link(tsm, l)->next, size++) {
            const int ends[] = {kw_tsm_link(tsm, l)->vertex,
                                kw_tsm_link(tsm, kw_tsm_link(tsm, l)->next)->vertex};
            g_array_append_vals(corners, ends, 1);
            g_array_append_vals(creases, ends, kw_tsm_edge_of(tsm, l)->creased ? 2 : 0);
            g_array_append_vals(sharp, ends, kw_tsm_vertex(tsm, ends[0])->creased);
        }
        if (size < 3) {
            kw_tsm_refuse(error, kw_tsm_link(tsm, first)->line,
                          _("has a face of under three sides"));
            return NULL;
        }
        g_array_append_val(sizes, size);
    }
    return kw_umesh_of_polygons(&(KwPolygons){sizes, corners, creases, sharp}, points, &(int){0},
                                error);
}

// The grip of a function, or -1.
static int grip_of(const Reader *reader, const KwUBasis *basis, int function) {
    static const int EIGHTHS[3][3] = {{5, 6, 7}, {4, -1, 0}, {3, 2, 1}};
    const KwTsmVertex *vertex =
        kw_tsm_vertex(reader->tsm, kw_found_at(reader->vertices, basis->vertices[function]));
    const KwBlockPlace member = kw_ubasis_member(basis, function, reader->links[vertex->link] - 1);
    int offsets[2];
    for (int d = 0; d < 2; d++) {
        // Of two lines, the main grip is on the one away from the arm.
        const bool behind = vertex->around[2 * (size_t)((vertex->heading + d + 2) % 4)] >= 0;
        offsets[d] = member.index[d] - (member.count[d] == 2 ? behind : member.count[d] / 2);
    }
    const int eighth = EIGHTHS[offsets[1] + 1][offsets[0] + 1];
    return eighth < 0 ? vertex->grip : vertex->around[(eighth + 2 * vertex->heading) % 8];
}

// Returns whether they are just those that the mesh needs.
static bool pick_grips(const Reader *reader, const KwUBasis *basis, GArray *grips) {
    const KwTsm *tsm = reader->tsm;
    g_autofree bool *picked = g_new0(bool, tsm->grips->len);
    bool fitting = !tsm->star_grips;
    for (int i = 0; i < basis->count; i++) {
        int grip = grip_of(reader, basis, i);
        fitting &= grip >= 0;
        if (grip < 0)
            grip = kw_tsm_vertex(tsm, kw_found_at(reader->vertices, basis->vertices[i]))->grip;
        picked[grip] = true;
        g_array_append_val(grips, grip);
    }
    for (guint k = 0; k < KW_TSM_HEADINGS * reader->vertices->len; k++) {
        const int arm = kw_tsm_vertex(tsm, kw_found_at(reader->vertices, k / KW_TSM_HEADINGS))
                            ->around[2 * (size_t)(k % KW_TSM_HEADINGS)];
        fitting &= arm < 0 || picked[arm];
    }
    return fitting;
}

KwSpline *kw_tsm_unstructured(const KwTsm *tsm, GArray *grips, GPtrArray *warnings,
                              GError **error) {
    g_autofree int *headings = g_new0(int, 2 * tsm->links->len + tsm->vertices->len + 1);
    g_autoptr(GArray) vertices = kw_found_new();
    g_autoptr(GArray) starts = kw_found_new();
    Reader reader = {tsm,
                     headings,
                     headings + tsm->links->len,
                     headings + 2 * (size_t)tsm->links->len,
                     vertices,
                     .starts = starts};
    list_vertices(&reader);
    list_faces(&reader);
    if (!check_boundary(&reader, error))
        return NULL;
    g_autoptr(KwUMesh) mesh =
        reader.quads ? mesh_of(&reader, error) : cage_of(&reader, grips, error);
    if (!mesh)
        return NULL;
    mesh->smooth = tsm->smooth_caps;
    g_autoptr(KwSpace) space = kw_space_new_unstructured(mesh, error);
    if (!space)
        return NULL;
    for (guint i = 0; i < grips->len; i++)
        g_array_index(grips, int, i) = kw_tsm_vertex(tsm, kw_found_at(grips, i))->grip;
    if (!reader.quads && !reader.plain)
        kw_warn(warnings,
                "The T-mesh has faces of other than four sides, and is read as a cage "
                "with equal knot intervals and no T-junctions; its shape is approximate.");
    if (reader.quads && !pick_grips(&reader, kw_space_ubasis(space), grips))
        kw_warn(warnings, "Some vertices have other grips than their edges ask for; the shape is "
                          "approximate around them.");
    g_autofree double *points = g_new0(double, 4 * (size_t)grips->len);
    double *weights = points + 3 * (size_t)grips->len;
    for (size_t i = 0; i < 3 * (size_t)grips->len; i++) {
        const double *point =
            g_array_index(tsm->grips, KwTsmGrip, kw_found_at(grips, (guint)(i / 3))).point;
        points[i] = point[i % 3] / (weights[i / 3] = point[3]);
    }
    return kw_spline_new(space, 3, (int)grips->len, points, weights, error);
}
