// An unstructured T-mesh: rectangular faces, glued along edges in any way, with T-junctions on
// their sides. It is changed only until it is shared. docs/star-points.md has the method.
//
// It has no one parameter plane. Places are given on its atlas: the mesh as it was first opened,
// whose faces are called patches. Each face is a box in the coordinates of a patch that it
// overlaps.
#pragma once

#include "core/umesh/motion.h"

enum {
    KW_UMESH_DEGREE = 3, // also the multiplicity of a crease, and of the boundary
    KW_MOST_SPOKES = 256,
    KW_MAX_UMESH_FACES = 1000000,
};

// One side of an edge. Link l belongs to edge l / 2, whose other side is link l ^ 1.
typedef struct {
    int vertex; // at its start; -1 once it is removed
    int face;   // on its left; -1 outside
    int spoke;  // its heading in the frame of its vertex

    // Only with a face:
    int next, previous;
    int heading; // in the coordinates of the face
    double at[2];

    // During an edit, for a junction at its start that points away from it: how far its extension
    // must go on reaching, with how many repeats of the last knot to spare; and whether its line is
    // being taken away.
    double reach;
    int spare;
    bool retreating;
} KwULink;

typedef struct {
    double length;    // its knot interval
    int multiplicity; // from 1 to 3
    bool soft;        // a crease as in a subdivision surface, which has no control points beside it
    bool doomed;      // during an edit: it is to go
} KwUEdge;

typedef struct {
    int link;   // spoke 0; on the boundary the first that has a face. -1 once it is removed
    bool sharp; // a soft crease has a corner here
    bool freed; // a soft crease has control points beside it here after all
    int origin; // in a copy, one more than its number in the mesh that was copied; 0 if it is new

    // From kw_umesh_refresh():
    int angle; // of its faces, in right angles
    bool boundary;
    // A star point, or a vertex at which soft creases end or turn: its faces form a cap.
    bool capped;
    // Unless it is capped, of the lines along its even and its odd spokes:
    int multiplicity[2];
    bool implied[2]; // the control points beside them follow from their neighbours
} KwUVertex;

typedef struct {
    int link; // -1 once it is removed
    int patch;
    KwArea box;
    int origin; // as that of a vertex, and 0 once any of its vertices has been refreshed
} KwUFace;

// A multiple of a control point, or of a function.
typedef struct {
    int index;
    double weight;
} KwTerm;

typedef struct KwUMesh KwUMesh;
struct KwUMesh {
    GArray *links, *edges, *vertices, *faces;
    KwUMesh *atlas; // NULL if it is its own
    double slack;   // coordinates that differ by no more are the same
    bool smooth;    // its caps are G1

    // A cage with faces of other than four sides is subdivided once. Its vertices are then the
    // first `cage_count`, and are the control points. Else these are 0 and NULL.
    int cage_count;
    GPtrArray *stencils; // for each vertex, a GArray of KwTerm
};

// Without faces. `atlas` may be NULL.
KwUMesh *kw_umesh_new(const KwUMesh *atlas);
KwUMesh *kw_umesh_ref(const KwUMesh *mesh);
void kw_umesh_unref(KwUMesh *mesh);

// One to be changed, on the same atlas, and without a cage.
KwUMesh *kw_umesh_copy(const KwUMesh *mesh);

// `mesh` has the lines of `other`, and gets its cage too, if any.
void kw_umesh_keep_cage(KwUMesh *mesh, const KwUMesh *other);

// Whether they have the same faces, edges and vertices in the same order. Caps and cages aside.
bool kw_umesh_same_lines(const KwUMesh *a, const KwUMesh *b);
bool kw_umesh_equal(const KwUMesh *a, const KwUMesh *b);
bool kw_umesh_share_atlas(const KwUMesh *a, const KwUMesh *b);

static inline const KwUMesh *kw_umesh_atlas(const KwUMesh *mesh) {
    return mesh->atlas != NULL ? mesh->atlas : mesh;
}

static inline KwULink *kw_ulink(const KwUMesh *mesh, int link) {
    return &g_array_index(mesh->links, KwULink, link);
}

static inline KwUEdge *kw_uedge_of(const KwUMesh *mesh, int link) {
    return &g_array_index(mesh->edges, KwUEdge, link / 2);
}

static inline KwUVertex *kw_uvertex(const KwUMesh *mesh, int vertex) {
    return &g_array_index(mesh->vertices, KwUVertex, vertex);
}

static inline KwUVertex *kw_uvertex_of(const KwUMesh *mesh, int link) {
    return kw_uvertex(mesh, kw_ulink(mesh, link)->vertex);
}

static inline KwUFace *kw_uface(const KwUMesh *mesh, int face) {
    return &g_array_index(mesh->faces, KwUFace, face);
}

// Of a link with a face: where it ends, and the right angles of the face at its start, 1 or 2.
static inline const double *kw_ulink_end(const KwUMesh *mesh, int link) {
    return kw_ulink(mesh, kw_ulink(mesh, link)->next)->at;
}

static inline int kw_ulink_angle(const KwUMesh *mesh, int link) {
    const KwULink *own = kw_ulink(mesh, link);
    return kw_ulink(mesh, own->previous)->heading == own->heading ? 2 : 1;
}

static inline bool kw_ulink_is_boundary(const KwUMesh *mesh, int link) {
    return kw_ulink(mesh, link)->face < 0 || kw_ulink(mesh, link ^ 1)->face < 0;
}

// The next link of its face, or -1 after the last.
static inline int kw_ulink_after(const KwUMesh *mesh, int link) {
    const KwULink *own = kw_ulink(mesh, link);
    return own->next == kw_uface(mesh, own->face)->link ? -1 : own->next;
}

// From the coordinates of the face across a link into those of its own. Both must exist.
KwMotion kw_ulink_crossing(const KwUMesh *mesh, int link);

// The links that leave a vertex, by their headings, with -1 where a heading leads into a face.
// Returns their count: its angle, or on the boundary one more.
int kw_umesh_spokes(const KwUMesh *mesh, int vertex, int spokes[KW_MOST_SPOKES + 1]);

// The link that goes straight on from the end of `link`. -1 at a T-junction, where it leaves the
// mesh, and at a capped vertex.
int kw_ulink_ahead(const KwUMesh *mesh, int link);

// Works out a vertex anew, after its edges have changed.
void kw_umesh_refresh(KwUMesh *mesh, int vertex);

// Works out the links and the box of a face from its lowest corner, which `first` starts at, and
// their headings and lengths. Returns by how much opposite sides differ.
double kw_umesh_lay_out(KwUMesh *mesh, int first);

// Drops what has been removed. The rest keeps its order, and each face starts at its lowest corner.
void kw_umesh_compact(KwUMesh *mesh);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwUMesh, kw_umesh_unref)
