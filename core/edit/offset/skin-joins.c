#include "core/edit/offset/skin-joins.h"

#include "core/body/loops.h"
#include "core/edit/offset/interpolant.h"
#include "core/spline/primitives.h"
#include "core/spline/spline-private.h"

typedef struct {
    const KwSkin *skins[2]; // by KwRole
    const KwBrep *brep;
    bool closed;
    GHashTable *bodies;      // by the number of a shell
    GHashTable *vertices[2]; // from the ids in the body to those in each skin
    GHashTable *posts;       // and to the edges between the skins
    GPtrArray *edges[2];     // for each join
    GArray *faces;
} Builder;

static void clear_face(gpointer data) {
    KwJoinedFace *face = data;
    kw_spline_unref(face->surface);
    g_clear_pointer(&face->trims, kw_trims_unref);
    kw_joins_unref(face->joins);
}

static guint vertex_of(const Builder *builder, KwRole role, guint given) {
    if (!g_hash_table_contains(builder->vertices[role], GUINT_TO_POINTER(given)))
        g_hash_table_insert(builder->vertices[role], GUINT_TO_POINTER(given),
                            GUINT_TO_POINTER(kw_reserve_ids(1)));
    return GPOINTER_TO_UINT(g_hash_table_lookup(builder->vertices[role], GUINT_TO_POINTER(given)));
}

static KwEdge *edge_between(guint from, guint to) {
    return kw_edge_new((KwEdge){kw_reserve_ids(1), .vertices = {from, to}});
}

static KwEdge *post_at(const Builder *builder, guint vertex) {
    if (!g_hash_table_contains(builder->posts, GUINT_TO_POINTER(vertex)))
        g_hash_table_insert(builder->posts, GUINT_TO_POINTER(vertex),
                            edge_between(vertex_of(builder, KW_ROLE_BACK, vertex),
                                         vertex_of(builder, KW_ROLE_FRONT, vertex)));
    return g_hash_table_lookup(builder->posts, GUINT_TO_POINTER(vertex));
}

// Thickened, each void of a solid is a solid of its own, whose outside is the back skin.
static KwJoins *joins_for(const Builder *builder, const KwJoins *given, KwRole role,
                          bool reversed) {
    const bool thick = builder->skins[KW_ROLE_BACK] != NULL;
    gpointer key = GINT_TO_POINTER(thick ? given->shell : 0);
    if (!g_hash_table_contains(builder->bodies, key)) {
        KwBody *body = kw_body_new(given->body->name);
        body->colour = given->body->colour;
        body->solid = thick || builder->closed;
        g_hash_table_insert(builder->bodies, key, body);
    }
    const int shell =
        !thick ? given->shell : builder->closed && (role == KW_ROLE_BACK) == (given->shell == 0);
    return kw_joins_new(g_hash_table_lookup(builder->bodies, key), shell, reversed);
}

static void add_skin(Builder *builder, KwRole role) {
    const KwBrep *brep = builder->brep;
    const KwSkin *skin = builder->skins[role];
    for (int i = 0; i < brep->join_count; i++) {
        const guint *ends = brep->joins[i].edge->vertices;
        g_ptr_array_add(builder->edges[role], edge_between(vertex_of(builder, role, ends[0]),
                                                           vertex_of(builder, role, ends[1])));
    }
    for (int i = 0; i < brep->member_count; i++) {
        const KwJoins *given = brep->members[i].joins;
        const KwSkinFace *face = &skin->faces[i];
        KwJoins *joins = joins_for(builder, given, role, given->reversed != (role == KW_ROLE_BACK));
        for (guint k = 0; k < given->uses->len; k++) {
            KwUse use = *kw_joins_use(given, k);
            use.edge = use.edge ? builder->edges[role]->pdata[kw_brep_find(brep, &use)] : NULL;
            use.trim = skin->trims[skin->mitres->firsts[i] + (int)k];
            kw_joins_add(joins, use);
        }
        const KwJoinedFace joined = {role,
                                     i,
                                     kw_spline_ref(face->surface),
                                     face->trims ? kw_trims_ref(face->trims) : NULL,
                                     face->form,
                                     joins};
        g_array_append_val(builder->faces, joined);
    }
}

// Its u runs along the edge, and its v from the back skin to the front.
static KwSpline *wall_surface(const Builder *builder, int join) {
    const KwMitredEdge *edge = &builder->skins[0]->mitres->edges[join];
    g_autofree double *rungs = g_new0(double, 6 * (size_t)edge->count);
    double slack[6];
    for (int i = 0; i < 6 * edge->count; i++) {
        rungs[i] =
            builder->skins[i % 6 < 3 ? KW_ROLE_BACK : KW_ROLE_FRONT]->rails[join][i / 6][i % 3];
        slack[i % 6] = fmax(kw_skin_slack(builder->skins[0]), kw_skin_slack(builder->skins[1]));
    }
    g_autoptr(KwSpline) rails = kw_interpolant(edge->lengths, rungs, edge->count, 6, slack);
    const size_t count = kw_spline_point_count(rails);
    double *points = g_new0(double, 6 * count);
    for (size_t i = 0; i < 2 * count; i++)
        memcpy(points + 3 * i, rails->points + 6 * (i % count) + 3 * (i / count),
               3 * sizeof *points);
    g_autoptr(KwSpace) space = kw_space_take(
        2, (KwKnots *[]){kw_knots_ref(rails->space->knots[0]), kw_knots_uniform(1, 1)});
    return kw_spline_take(space, 3, points, NULL);
}

static void add_wall(Builder *builder, int join) {
    const KwCoedge coedge = *builder->brep->joins[join].coedges;
    const guint *ends = builder->brep->joins[join].edge->vertices;
    KwEdge *const sides[] = {builder->edges[KW_ROLE_BACK]->pdata[join], post_at(builder, ends[1]),
                             builder->edges[KW_ROLE_FRONT]->pdata[join], post_at(builder, ends[0])};
    const KwJoinedFace wall = {KW_ROLE_WALL, (int)(coedge.member - builder->brep->members),
                               wall_surface(builder, join),
                               .joins = joins_for(builder, coedge.member->joins, KW_ROLE_WALL,
                                                  !kw_coedge_is_forward(coedge))};
    g_autoptr(GPtrArray) loops = kw_boundary_loops(wall.surface, NULL);
    const GPtrArray *trims = loops->pdata[0];
    for (int k = 0; k < 4; k++)
        kw_joins_add(wall.joins, (KwUse){sides[k], k >= 2, 0, trims->pdata[k]});
    g_array_append_val(builder->faces, wall);
}

GArray *kw_skins_joined(const KwSkin *front, const KwSkin *back) {
    const KwBrep *brep = front->mitres->brep;
    g_autoptr(GHashTable) bodies =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)kw_body_unref);
    g_autoptr(GHashTable) posts =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)kw_edge_unref);
    Builder builder = {
        {front, back}, brep,           kw_brep_is_closed(brep),
        bodies,        .posts = posts, .faces = g_array_new(false, false, sizeof(KwJoinedFace))};
    g_array_set_clear_func(builder.faces, clear_face);
    for (int role = 0; role < 2; role++) {
        builder.vertices[role] = g_hash_table_new(NULL, NULL);
        builder.edges[role] = g_ptr_array_new_with_free_func((GDestroyNotify)kw_edge_unref);
        if (builder.skins[role])
            add_skin(&builder, role);
    }
    for (int i = 0; back && i < brep->join_count; i++)
        if (brep->joins[i].count == 1)
            add_wall(&builder, i);
    for (int role = 0; role < 2; role++) {
        g_hash_table_unref(builder.vertices[role]);
        g_ptr_array_unref(builder.edges[role]);
    }
    return builder.faces;
}
