#include "core/umesh/blends.h"

// The members of a block are counted along a side of the quadrant. At a crease the first lies
// behind the vertex, and is zero in the quadrant.
enum {
    CENTRE = 1,
    BESIDE = 2,
    BLOCK = KW_UMESH_DEGREE * KW_UMESH_DEGREE,
    MOST_IMPLICATIONS = 3,
};

typedef struct {
    const KwUMesh *mesh;
    KwBlends *blends;
    int (*numbers)[BLOCK]; // for each vertex and member, one more than its function
    KwUnfolding unfolding;
    GArray *lines;
    bool *faces;
} Job;

KwQuadrant kw_quadrant_far(const KwUMesh *mesh, KwQuadrant quadrant, int axis) {
    const KwULink *link = kw_ulink(mesh, quadrant.link);
    if (axis == 0 && quadrant.half == 0)
        return (KwQuadrant){link->next, kw_ulink_angle(mesh, link->next) - 1};
    const bool last = quadrant.half == kw_ulink_angle(mesh, quadrant.link) - 1;
    return (KwQuadrant){axis == 1 && last ? link->previous : -1, 0};
}

bool kw_quadrant_implies(const KwUMesh *mesh, KwQuadrant quadrant, int axis) {
    const KwUVertex *vertex = kw_uvertex_of(mesh, quadrant.link);
    return vertex->capped
               ? kw_quadrant_multiplicity(mesh, quadrant, axis) == KW_UMESH_DEGREE
               : vertex->implied[(kw_ulink(mesh, quadrant.link)->spoke + quadrant.half + axis + 1) %
                                 2];
}

static int first_member(int multiplicity) {
    return multiplicity == KW_UMESH_DEGREE ? CENTRE : 0;
}

// Where the number of a member that is not implied is kept.
static int *number_of(const Job *job, KwQuadrant quadrant, const int member[2]) {
    const KwULink *link = kw_ulink(job->mesh, quadrant.link);
    const KwUVertex *vertex = kw_uvertex(job->mesh, link->vertex);
    int slot = 0;
    for (int axis = 0; !vertex->capped && axis < 2; axis++) {
        const int heading = link->spoke + quadrant.half + axis;
        const int last = vertex->multiplicity[(heading + 1) % 2] - 1;
        slot += (heading & 2 ? last - member[axis] : member[axis]) *
                (heading % 2 ? KW_UMESH_DEGREE : 1);
    }
    return &job->numbers[link->vertex][slot];
}

// Those that are not implied: along each side, the first and one more than the last.
static void list_members(const KwUMesh *mesh, KwQuadrant quadrant, int range[2][2]) {
    for (int axis = 0; axis < 2; axis++) {
        const int multiplicity = kw_quadrant_multiplicity(mesh, quadrant, axis);
        range[axis][0] = first_member(multiplicity);
        range[axis][1] = multiplicity - kw_quadrant_implies(mesh, quadrant, axis);
    }
}

static void number_members(Job *job, KwQuadrant quadrant) {
    int range[2][2];
    list_members(job->mesh, quadrant, range);
    for (int b = range[1][0]; b < range[1][1]; b++)
        for (int a = range[0][0]; a < range[0][1]; a++) {
            int *number = number_of(job, quadrant, (int[]){a, b});
            if (*number == 0)
                *number = (int)g_array_append_vals(job->blends->owners,
                                                   &kw_ulink(job->mesh, quadrant.link)->vertex, 1)
                              ->len;
        }
}

// A subdivision surface has no second derivative across a crease, so the control point beside the
// crease is in line with those on either side of it.
static void add_terms(const Job *job, KwQuadrant quadrant, const int given[2], double weight,
                      int depth) {
    const KwUMesh *mesh = job->mesh;
    int member[] = {given[0], given[1]};
    for (int axis = 0; axis < 2; axis++) {
        if (member[axis] != BESIDE || !kw_quadrant_implies(mesh, quadrant, axis))
            continue;
        member[axis] = CENTRE;
        const KwQuadrant far = kw_quadrant_far(mesh, quadrant, axis);
        if (far.link < 0 || depth == MOST_IMPLICATIONS)
            continue;
        double knots[2];
        kw_quadrant_knots(mesh, quadrant, axis, knots);
        // Its other axis looks back.
        const bool linear = kw_quadrant_implies(mesh, far, !axis);
        const double share = linear ? 1.0 / KW_UMESH_DEGREE : knots[0] / (knots[0] + knots[1]);
        const int across = kw_quadrant_multiplicity(mesh, far, axis);
        const int own = kw_quadrant_multiplicity(mesh, quadrant, !axis);
        int other[2];
        other[!axis] = linear ? CENTRE : kw_quadrant_multiplicity(mesh, far, !axis) - 1;
        // Blocks of different widths meet in a way that is the same from both sides.
        const bool middle = own != 2 && member[!axis] == first_member(own);
        const int parts = across == 2 && middle ? 2 : 1;
        for (int k = 0; k < parts; k++) {
            other[axis] = across == own ? member[!axis]
                          : across == 2 ? 1 - k
                                        : first_member(across);
            add_terms(job, far, other, share * weight / parts, depth + 1);
        }
        weight *= 1 - share;
    }
    g_array_append_vals(job->blends->terms,
                        &(KwTerm){*number_of(job, quadrant, member) - 1, weight}, 1);
}

// All knots along a side: two behind the vertex, its own, and two ahead.
static int list_knots(const KwUMesh *mesh, KwQuadrant quadrant, int axis, double *knots) {
    const int multiplicity = kw_quadrant_multiplicity(mesh, quadrant, axis);
    const KwQuadrant behind = kw_quadrant_turned(mesh, quadrant, axis ? -1 : 1);
    double back[2] = {0};
    if (multiplicity < KW_UMESH_DEGREE && behind.link >= 0)
        kw_quadrant_knots(mesh, behind, !axis, back);
    knots[0] = -back[1];
    knots[1] = -back[0];
    for (int k = 0; k < multiplicity; k++)
        knots[2 + k] = 0;
    kw_quadrant_knots(mesh, quadrant, axis, knots + 2 + multiplicity);
    return multiplicity;
}

void kw_quadrant_last_knots(const KwUMesh *mesh, KwQuadrant quadrant, int axis, double knots[5]) {
    double all[KW_UMESH_DEGREE + 4];
    const int multiplicity = list_knots(mesh, quadrant, axis, all);
    memcpy(knots, all + multiplicity - 1, 5 * sizeof *knots);
}

// The faces that its blends reach. `ends` are the next two knots along each side.
static void unfold_support(Job *job, KwQuadrant quadrant, const double *const ends[2]) {
    const KwRay ray = kw_quadrant_ray(job->mesh, quadrant, 0);
    // Behind a star point it would only have a value at that, which the cap gives anyway.
    const double shadow[] = {ends[0][0], ends[1][0]};
    job->unfolding.shadow = shadow;
    kw_unfold(&job->unfolding, ray.face, kw_motion_between(-ray.heading, ray.at, (double[]){0, 0}),
              &(KwArea){{0, 0}, {ends[0][1], ends[1][1]}}, KW_UNFOLD_UPWARDS);
    job->unfolding.shadow = NULL;
}

static void mark_faces(Job *job, KwQuadrant quadrant) {
    double ends[2][2];
    for (int axis = 0; axis < 2; axis++)
        kw_quadrant_knots(job->mesh, quadrant, axis, ends[axis]);
    unfold_support(job, quadrant, (const double *[]){ends[0], ends[1]});
    for (guint i = 0; i < job->unfolding.faces->len; i++)
        job->faces[kw_unfolded_at(&job->unfolding, i)->face] = true;
}

static void add_blends(Job *job, KwQuadrant quadrant) {
    const KwUMesh *mesh = job->mesh;
    KwBlends *blends = job->blends;
    double knots[2][KW_UMESH_DEGREE + 4];
    const int count[] = {list_knots(mesh, quadrant, 0, knots[0]),
                         list_knots(mesh, quadrant, 1, knots[1])};
    unfold_support(job, quadrant,
                   (const double *[]){knots[0] + count[0] + 2, knots[1] + count[1] + 2});
    for (int b = first_member(count[1]); b < count[1]; b++)
        for (int a = first_member(count[0]); a < count[0]; a++) {
            KwBlend blend = {.first = blends->terms->len};
            memcpy(blend.knots[0], knots[0] + a, sizeof *blend.knots);
            memcpy(blend.knots[1], knots[1] + b, sizeof *blend.knots);
            add_terms(job, quadrant, (int[]){a, b}, 1, 0);
            blend.count = blends->terms->len - blend.first;
            for (guint i = 0; i < job->unfolding.faces->len; i++) {
                const KwUnfolded *face = kw_unfolded_at(&job->unfolding, i);
                const KwBlendPiece piece = {face->face, (int)blends->blends->len, face->motion};
                g_array_append_val(blends->pieces, piece);
            }
            g_array_append_val(blends->blends, blend);
        }
}

static void sort_pieces(KwBlends *blends, guint faces) {
    g_autoptr(GArray) pieces = blends->pieces;
    g_autofree guint *next = g_new0(guint, faces + 2);
    for (guint i = 0; i < pieces->len; i++)
        next[g_array_index(pieces, KwBlendPiece, i).face + 1]++;
    for (guint f = 0; f < faces; f++)
        next[f + 1] += next[f];
    blends->firsts = g_memdup2(next, (faces + 1) * sizeof *next);
    blends->pieces = g_array_set_size(g_array_new(false, false, sizeof(KwBlendPiece)), pieces->len);
    for (guint i = 0; i < pieces->len; i++) {
        const KwBlendPiece *piece = &g_array_index(pieces, KwBlendPiece, i);
        g_array_index(blends->pieces, KwBlendPiece, next[piece->face]++) = *piece;
    }
}

// Of the `chosen` vertices, or if that is NULL of all.
static void visit_quadrants(Job *job, const bool *chosen, void (*visit)(Job *, KwQuadrant)) {
    for (int v = 0; v < (int)job->mesh->vertices->len; v++) {
        KwQuadrant quadrant = {kw_uvertex(job->mesh, v)->link, 0};
        for (int k = 0; (!chosen || chosen[v]) && k < kw_uvertex(job->mesh, v)->angle; k++) {
            visit(job, quadrant);
            quadrant = kw_quadrant_turned(job->mesh, quadrant, 1);
        }
    }
}

KwBlends kw_blends_of(const KwUMesh *mesh, const bool *needed) {
    const guint count = mesh->vertices->len;
    KwBlends blends = {kw_found_new(),
                       g_new0(guint8, (size_t)BLOCK * count),
                       g_new0(int, count + 1),
                       g_array_new(false, false, sizeof(KwBlend)),
                       g_array_new(false, false, sizeof(KwTerm)),
                       g_array_new(false, false, sizeof(KwBlendPiece)),
                       NULL};
    g_autofree int(*numbers)[BLOCK] = g_malloc0_n(count + 1, sizeof *numbers);
    Job job = {mesh, &blends, numbers, .unfolding = kw_unfolding_of(mesh)};
    visit_quadrants(&job, NULL, number_members);
    for (int i = (int)blends.owners->len - 1; i >= 0; i--)
        blends.own[kw_found_at(blends.owners, i)] = i;
    for (size_t i = 0; i < (size_t)BLOCK * count; i++)
        if (numbers[i / BLOCK][i % BLOCK] > 0)
            blends.slots[numbers[i / BLOCK][i % BLOCK] - 1] = (guint8)(i % BLOCK);
    visit_quadrants(&job, needed, add_blends);
    kw_unfolding_clear(&job.unfolding);
    sort_pieces(&blends, mesh->faces->len);
    return blends;
}

void kw_blends_mark_faces(const KwUMesh *mesh, const bool *chosen, bool *faces) {
    Job job = {mesh, .unfolding = kw_unfolding_of(mesh)};
    job.faces = faces;
    visit_quadrants(&job, chosen, mark_faces);
    kw_unfolding_clear(&job.unfolding);
}

// The members along the first side are joined in turn, and the last of them to the next vertex.
static void add_lines(Job *job, KwQuadrant quadrant) {
    for (int axis = 0; axis < 2; axis++) {
        int range[2][2];
        list_members(job->mesh, quadrant, range);
        const KwQuadrant far = kw_quadrant_far(job->mesh, quadrant, axis);
        int beyond[2][2] = {{0}};
        if (far.link >= 0)
            list_members(job->mesh, far, beyond);
        int member[2];
        for (member[!axis] = range[!axis][0]; member[!axis] < range[!axis][1]; member[!axis]++) {
            const size_t start = job->lines->len;
            for (member[axis] = range[axis][0]; member[axis] < range[axis][1]; member[axis]++)
                g_array_append_vals(job->lines,
                                    (int[]){*number_of(job, quadrant, member) - 1,
                                            *number_of(job, quadrant, member) - 1},
                                    job->lines->len == start ? 1 : 2);
            int other[2];
            other[!axis] = beyond[!axis][1] - 1;
            other[axis] = beyond[axis][0] + member[!axis] - range[!axis][0];
            if (axis == 0 && other[axis] < beyond[axis][1])
                g_array_append_vals(job->lines, &(int){*number_of(job, far, other) - 1}, 1);
            else
                g_array_set_size(job->lines, job->lines->len - 1);
        }
    }
}

static guint hash_line(gconstpointer ends) {
    return ((const guint *)ends)[0] * 40503U + ((const guint *)ends)[1];
}

GArray *kw_blends_net(const KwUMesh *mesh) {
    g_autoptr(GArray) owners = kw_found_new();
    g_autofree int(*numbers)[BLOCK] = g_malloc0_n(mesh->vertices->len + 1, sizeof *numbers);
    Job job = {mesh, &(KwBlends){.owners = owners}, numbers, .lines = kw_found_new()};
    visit_quadrants(&job, NULL, number_members);
    visit_quadrants(&job, NULL, add_lines);
    g_autoptr(GArray) all = job.lines;
    g_autoptr(GHashTable) seen = g_hash_table_new(hash_line, g_int64_equal);
    GArray *lines = kw_found_new();
    for (int *ends = (int *)all->data; ends < (int *)all->data + all->len; ends += 2) {
        const int low = MIN(ends[0], ends[1]);
        ends[1] = MAX(ends[0], ends[1]);
        ends[0] = low;
        if (g_hash_table_add(seen, ends))
            g_array_append_vals(lines, ends, 2);
    }
    return lines;
}

void kw_blends_clear(KwBlends *blends) {
    g_array_unref(blends->owners);
    g_free(blends->slots);
    g_free(blends->own);
    g_array_unref(blends->blends);
    g_array_unref(blends->terms);
    g_array_unref(blends->pieces);
    g_free(blends->firsts);
}
