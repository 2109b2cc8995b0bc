// The second half of sewing: from matched stretches to vertices, bodies and their sides.
#include "core/body/sew.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/body/volume.h"
#include "core/spline/spline-private.h"

// The ends of curves are joined within this part of the size.
static const double CHAINED = 1e-5;

// Two faces with one outline are the same face if they enclose less than this part of the cube of
// their size.
static const double NO_VOLUME = 1e-7;

enum {
    MOST_ENDS = 1000 // that one end of a curve is compared with
};

// A forest of pieces, in which each knows whether it is turned against its parent.
typedef struct {
    int parent;
    bool turned;
} Node;

typedef struct {
    KwMatching matching;
    KwLoosePiece *pieces;
    int *vertices; // a forest of the ends of all stretches
    Node *nodes;
    GPtrArray **sharers; // for each leading stretch, all of its edge
    KwEdge **edges;      // likewise
} Sewing;

static KwLooseEdge *stretch_at(const Sewing *sewing, guint index) {
    return sewing->matching.all->pdata[index];
}

static int directions_of(const Sewing *sewing, int piece) {
    return sewing->pieces[piece].spline->space->directions;
}

static int vertex_of(const Sewing *sewing, const KwLooseEdge *stretch, int side) {
    return kw_root_of(sewing->vertices, 2 * stretch->number + side);
}

static void merge_ends(const Sewing *sewing, const KwLooseEdge *a, int side, const KwLooseEdge *b,
                       int other_side) {
    const int root = vertex_of(sewing, a, side);
    sewing->vertices[root] = vertex_of(sewing, b, other_side);
}

// Flips `turned` by the side of `piece` against its root.
static int body_of(const Sewing *sewing, int piece, bool *turned) {
    Node *node = &sewing->nodes[piece];
    int root = piece;
    bool all = false;
    for (; sewing->nodes[root].parent != root; root = sewing->nodes[root].parent)
        all ^= sewing->nodes[root].turned;
    *node = (Node){root, all};
    *turned ^= all;
    return root;
}

// The first piece of a body stays its root, and so keeps its side.
static void unite(const Sewing *sewing, int a, int b, bool turned) {
    const int first = body_of(sewing, a, &turned);
    const int second = body_of(sewing, b, &turned);
    if (first != second)
        sewing->nodes[MAX(first, second)] = (Node){MIN(first, second), turned};
}

// Faces show the same side if they run along their edge in opposite ways.
static void unite_at(const Sewing *sewing, const KwLooseEdge *a, const KwLooseEdge *b) {
    unite(sewing, a->piece, b->piece,
          directions_of(sewing, a->piece) == 2 && a->reversed == b->reversed);
}

static void find_vertices(const Sewing *sewing) {
    for (int piece = 0; piece < sewing->matching.count; piece++) {
        const KwLooseEdge *start = sewing->matching.firsts[piece];
        for (const KwLooseEdge *own = start; own; own = own->next) {
            const bool last = !own->next || own->next->loop != own->loop;
            if (directions_of(sewing, piece) == 2)
                merge_ends(sewing, own, 1, last ? start : own->next, 0);
            start = last ? own->next : start;
            for (int side = 0; side < 2; side++)
                merge_ends(sewing, own, side, own->leader,
                           own->collapsed ? 0 : side ^ own->reversed);
        }
    }
}

typedef struct {
    double key;
    const KwLooseEdge *stretch;
    int side;
} End;

static void chain_curves(const Sewing *sewing) {
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(End));
    for (guint i = 0; i < 2 * sewing->matching.all->len; i++) {
        const KwLooseEdge *stretch = stretch_at(sewing, i / 2);
        const double *point = kw_stretch_end(stretch, (int)i % 2);
        const End end = {0.8 * point[0] + 0.48 * point[1] + 0.36 * point[2], stretch, (int)i % 2};
        if (directions_of(sewing, stretch->piece) == 1 && isfinite(end.key))
            g_array_append_val(sorted, end);
    }
    g_array_sort(sorted, kw_ascending);
    const End *ends = (const End *)sorted->data;
    for (guint i = 0; i < sorted->len; i++) {
        const double limit = ends[i].key + CHAINED * sewing->matching.size;
        for (guint k = i + 1; k < MIN(sorted->len, i + MOST_ENDS) && ends[k].key <= limit; k++) {
            const KwLooseEdge *a = ends[i].stretch;
            const KwLooseEdge *b = ends[k].stretch;
            if (kw_distance(kw_stretch_end(a, ends[i].side), kw_stretch_end(b, ends[k].side)) >
                kw_matching_reach(&sewing->matching, CHAINED, a->piece, b->piece))
                continue;
            merge_ends(sewing, a, ends[i].side, b, ends[k].side);
            unite(sewing, a->piece, b->piece, ends[i].side == ends[k].side);
        }
    }
}

// A free stretch that is shorter than the gaps around it, whose ends have become one vertex.
static bool is_left_over(const Sewing *sewing, const KwLooseEdge *stretch) {
    return stretch->followers == 0 &&
           vertex_of(sewing, stretch, 0) == vertex_of(sewing, stretch, 1) &&
           stretch->trace.length < 2 * kw_matching_reach(&sewing->matching, KW_SEWING_TOLERANCE,
                                                         stretch->piece, stretch->piece);
}

// Where cracks meet they leave pinholes: rings of free stretches that are too short to be matched.
static void shut_pinholes(const Sewing *sewing) {
    const guint count = sewing->matching.all->len;
    g_autofree int *rings = g_memdup2(sewing->vertices, (2 * count + 1) * sizeof *rings);
    g_autofree double *lengths = g_new0(double, 2 * count + 1);
    for (int pass = 0; pass < 3; pass++)
        for (guint i = 0; i < count; i++) {
            KwLooseEdge *own = stretch_at(sewing, i);
            if (own->leader != own || own->followers > 0)
                continue;
            const int ring = kw_root_of(rings, 2 * own->number);
            if (pass == 0)
                rings[ring] = kw_root_of(rings, 2 * own->number + 1);
            else if (pass == 1)
                lengths[ring] += own->loop == 0 ? own->trace.length : INFINITY;
            else if (lengths[ring] < kw_matching_reach(&sewing->matching, KW_CRACK_TOLERANCE,
                                                       own->piece, own->piece)) {
                merge_ends(sewing, own, 0, own, 1);
                own->collapsed = true;
            }
        }
}

static void make_edges(const Sewing *sewing) {
    const guint count = sewing->matching.all->len;
    const guint ids = kw_reserve_ids(3 * (int)count);
    for (guint i = 0; i < count; i++) {
        const KwLooseEdge *stretch = stretch_at(sewing, i);
        if (stretch->leader != stretch || stretch->collapsed || is_left_over(sewing, stretch))
            continue;
        sewing->edges[i] = kw_edge_new((KwEdge){.id = ids + 2 * count + i,
                                                .vertices = {ids + vertex_of(sewing, stretch, 0),
                                                             ids + vertex_of(sewing, stretch, 1)}});
        sewing->sharers[i] = g_ptr_array_new();
    }
    for (guint i = 0; i < count; i++)
        if (sewing->sharers[stretch_at(sewing, i)->leader->number])
            g_ptr_array_add(sewing->sharers[stretch_at(sewing, i)->leader->number],
                            stretch_at(sewing, i));
}

static KwJoins *joins_of(const Sewing *sewing, int piece, const KwBody *body, bool reversed) {
    KwJoins *joins = kw_joins_new(body, 0, reversed);
    for (const KwLooseEdge *own = sewing->matching.firsts[piece]; own; own = own->next)
        kw_joins_add(joins, (KwUse){sewing->edges[own->leader->number], own->reversed, own->loop,
                                    own->trim});
    return joins;
}

// How many uses of the edge of `stretch` a piece has.
static int uses_by(const Sewing *sewing, const KwLooseEdge *stretch, int piece) {
    const GPtrArray *sharers = sewing->sharers[stretch->leader->number];
    int count = 0;
    for (guint k = 0; sharers && k < sharers->len; k++)
        count += ((const KwLooseEdge *)sharers->pdata[k])->piece == piece;
    return count;
}

// Whether the faces of two stretches of one edge lie on each other.
static bool are_doubles(const Sewing *sewing, const KwLooseEdge *a, const KwLooseEdge *b) {
    if (a->piece == b->piece)
        return false;
    for (const KwLooseEdge *own = sewing->matching.firsts[a->piece]; own; own = own->next)
        if (uses_by(sewing, own, a->piece) != uses_by(sewing, own, b->piece))
            return false;
    g_autoptr(KwBody) body = kw_body_new(NULL);
    g_autoptr(KwJoins) first = joins_of(sewing, a->piece, body, false);
    g_autoptr(KwJoins) second = joins_of(sewing, b->piece, body, a->reversed == b->reversed);
    const KwMember members[] = {{0, a->trace.spline, a->trace.spline, first, NULL},
                                {1, b->trace.spline, b->trace.spline, second, NULL}};
    g_autoptr(KwBrep) both = kw_brep_new(members, 2);
    return fabs(kw_brep_volume(both, false)) < NO_VOLUME * pow(sewing->matching.sizes[a->piece], 3);
}

static void unite_along_edges(const Sewing *sewing) {
    for (guint i = 0; i < sewing->matching.all->len; i++) {
        const GPtrArray *sharers = sewing->sharers[i];
        if (!sharers)
            continue;
        KwLooseEdge *const *all = (KwLooseEdge *const *)sharers->pdata;
        const bool volumes = directions_of(sewing, all[0]->piece) == 3;
        for (guint k = 1; k < sharers->len; k++)
            if (volumes || (sharers->len == 2 && !are_doubles(sewing, all[0], all[1])))
                unite_at(sewing, all[0], all[k]);
    }
}

// The one use that the body `root` has of the edge of `stretch`; NULL if it has none or several.
static const KwLooseEdge *sole_use(const Sewing *sewing, const KwLooseEdge *stretch, int root) {
    const GPtrArray *sharers = sewing->sharers[stretch->leader->number];
    const KwLooseEdge *found = NULL;
    int count = 0;
    for (guint k = 0; sharers && k < sharers->len; k++) {
        const KwLooseEdge *other = sharers->pdata[k];
        if (body_of(sewing, other->piece, &(bool){false}) == root) {
            found = other;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

// Gives a lid, whose free stretches are `open`, to a larger body that has a hole for it.
static void fit_lid(const Sewing *sewing, const GPtrArray *open, const int *sizes) {
    const KwLooseEdge *first = open->pdata[0];
    const int own = body_of(sewing, first->piece, &(bool){false});
    const GPtrArray *sharers = sewing->sharers[first->leader->number];
    for (guint k = 0; k < sharers->len; k++) {
        const KwLooseEdge *other = sharers->pdata[k];
        const int root = body_of(sewing, other->piece, &(bool){false});
        bool fits = root != own && sizes[root] >= sizes[own];
        for (guint i = 0; fits && i < open->len; i++)
            fits = sole_use(sewing, open->pdata[i], root) != NULL;
        if (fits && !are_doubles(sewing, first, other)) {
            unite_at(sewing, first, other);
            return;
        }
    }
}

typedef struct {
    double faces;
    GPtrArray *open;
} Lid;

// Where solids touch, more than two faces meet in an edge, and the face between them is left over.
static void fit_lids(const Sewing *sewing) {
    const int count = sewing->matching.count;
    g_autofree GPtrArray **open = g_new0(GPtrArray *, count + 1);
    g_autofree int *sizes = g_new0(int, count + 1);
    for (int piece = 0; piece < count; piece++) {
        const int root = body_of(sewing, piece, &(bool){false});
        sizes[root]++;
        for (KwLooseEdge *own = sewing->matching.firsts[piece]; own; own = own->next) {
            if (directions_of(sewing, piece) != 2 || !sole_use(sewing, own, root))
                continue;
            open[root] = open[root] ? open[root] : g_ptr_array_new();
            g_ptr_array_add(open[root], own);
        }
    }
    // The smallest first, or two boxes would close each other.
    g_autoptr(GArray) lids = g_array_new(false, false, sizeof(Lid));
    for (int root = 0; root < count; root++)
        if (open[root])
            g_array_append_vals(lids, &(Lid){sizes[root], open[root]}, 1);
    g_array_sort(lids, kw_ascending);
    for (guint i = 0; i < lids->len; i++) {
        g_autoptr(GPtrArray) own = g_array_index(lids, Lid, i).open;
        fit_lid(sewing, own, sizes);
    }
}

// Nothing else refers to the joins yet.
static void turn_outwards(const Sewing *sewing) {
    const int count = sewing->matching.count;
    g_autofree KwMember *members = g_new0(KwMember, count + 1);
    for (int i = 0; i < count; i++)
        members[i] = (KwMember){.number = i,
                                sewing->pieces[i].spline,
                                sewing->pieces[i].spline,
                                directions_of(sewing, i) == 2 ? sewing->pieces[i].joins : NULL};
    g_autoptr(GPtrArray) breps = kw_breps_new(members, count);
    for (guint k = 0; k < breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        const double volume = kw_brep_is_closed(brep) ? kw_brep_volume(brep, true) : 0;
        for (int i = 0; i < brep->member_count; i++) {
            KwJoins *joins = sewing->pieces[brep->members[i].number].joins;
            joins->body->solid = !sewing->matching.firsts[brep->members[i].number]->aloof &&
                                 fabs(volume) > NO_VOLUME * NO_VOLUME * pow(joins->body->sewn, 3);
            joins->reversed ^= volume < 0;
        }
    }
}

static void make_bodies(const Sewing *sewing) {
    for (int piece = 0; piece < sewing->matching.count; piece++) {
        bool turned = false;
        const int root = body_of(sewing, piece, &turned);
        if (!sewing->matching.firsts[piece])
            continue;
        g_autoptr(KwBody) body =
            root == piece ? kw_body_new(NULL) : kw_body_ref(sewing->pieces[root].joins->body);
        const double part = directions_of(sewing, piece) == 1 ? CHAINED : KW_SEWING_TOLERANCE;
        body->sewn = fmax(fmax(body->sewn, G_MINDOUBLE),
                          kw_matching_reach(&sewing->matching, part, piece, piece));
        sewing->pieces[piece].joins = joins_of(sewing, piece, body, turned);
    }
    turn_outwards(sewing);
}

static void sew(KwLoosePiece *pieces, int count, bool cracks) {
    Sewing sewing = {.matching = kw_matching_of(pieces, count, cracks), .pieces = pieces};
    const guint stretches = sewing.matching.all->len;
    g_autofree int *vertices = sewing.vertices = g_new0(int, 2 * stretches + 1);
    g_autofree Node *nodes = sewing.nodes = g_new0(Node, count + 1);
    g_autofree GPtrArray **sharers = sewing.sharers = g_new0(GPtrArray *, stretches + 1);
    g_autofree KwEdge **edges = sewing.edges = g_new0(KwEdge *, stretches + 1);
    for (int i = 0; i < 2 * (int)stretches; i++) {
        vertices[i] = i;
        stretch_at(&sewing, i / 2)->number = i / 2;
    }
    for (int i = 0; i < count; i++)
        nodes[i].parent = i;

    find_vertices(&sewing);
    if (cracks)
        shut_pinholes(&sewing);
    chain_curves(&sewing);
    make_edges(&sewing);
    unite_along_edges(&sewing);
    fit_lids(&sewing);
    make_bodies(&sewing);

    for (guint i = 0; i < stretches; i++) {
        g_clear_pointer(&sharers[i], g_ptr_array_unref);
        g_clear_pointer(&edges[i], kw_edge_unref);
    }
    kw_matching_clear(&sewing.matching);
}

void kw_sew(KwLoosePiece *pieces, int count) {
    sew(pieces, count, false);
}

void kw_sew_cracks(KwLoosePiece *pieces, int count) {
    sew(pieces, count, true);
}
