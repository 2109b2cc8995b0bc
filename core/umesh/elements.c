#include "core/umesh/elements.h"

#include "core/base/arrays.h"
#include "core/base/band.h"
#include "core/base/parallel.h"

enum {
    ORDER = KW_UMESH_DEGREE + 1,
    MEMOS = 64,
    MOST_ROUNDS = 8, // of matching the elements at star points
};

KwRows kw_rows_of(size_t width) {
    return (KwRows){.width = width};
}

void kw_rows_clear(KwRows *rows) {
    g_free(rows->functions);
    g_free(rows->matrix);
}

void kw_rows_add(KwRows *rows, KwTerm term, const double *row) {
    int a = rows->count - 1;
    while (a >= 0 && rows->functions[a] != term.index)
        a--;
    if (a < 0) {
        if (rows->count == rows->capacity) {
            rows->capacity += ORDER * ORDER;
            rows->functions = g_renew(int, rows->functions, rows->capacity);
            rows->matrix = g_renew(double, rows->matrix, rows->capacity * rows->width);
        }
        a = rows->count++;
        rows->functions[a] = term.index;
        memset(rows->matrix + a * rows->width, 0, rows->width * sizeof(double));
    }
    kw_add_scaled(rows->matrix + a * rows->width, term.weight, row, rows->width);
}

void kw_rows_store(KwRows *rows, KwExtractedElement *element) {
    g_free(element->functions);
    element->count = rows->count;
    element->functions = g_memdup2(rows->functions, rows->count * sizeof(int));
    kw_uoperator_resize(element, rows->count * rows->width, 0);
    if (rows->count > 0)
        memcpy(element->matrix, rows->matrix, rows->count * rows->width * sizeof(double));
    rows->count = 0;
}

typedef struct {
    KwUBasis *basis;
    const KwBlends *blends;
    const KwRenewal *renewal;
    GArray **cuts; // for each face and direction, ascending doubles inside it; or NULL
} Job;

// Returns whether it is new.
static bool add_cut(const Job *job, int face, int d, double value) {
    const KwUMesh *mesh = job->basis->mesh;
    const KwArea *box = &kw_uface(mesh, face)->box;
    if (value <= box->from[d] + mesh->slack || value >= box->to[d] - mesh->slack)
        return false;
    GArray **cuts = &job->cuts[2 * face + d];
    *cuts = *cuts ? *cuts : g_array_new(false, false, sizeof(double));
    const guint place =
        kw_count_below((const double *)(*cuts)->data, (int)(*cuts)->len, value - mesh->slack);
    if (place < (*cuts)->len && g_array_index(*cuts, double, place) <= value + mesh->slack)
        return false;
    g_array_insert_val(*cuts, place, value);
    return true;
}

static void cut_at_knots(KwShare share, gpointer data) {
    const Job *job = data;
    const KwBlends *blends = job->blends;
    for (guint i = blends->firsts[share.from]; i < blends->firsts[share.to]; i++) {
        const KwBlendPiece *piece = &g_array_index(blends->pieces, KwBlendPiece, i);
        const KwBlend *blend = &g_array_index(blends->blends, KwBlend, piece->blend);
        const KwMotion back = kw_motion_inverse(piece->motion);
        for (int k = 2; k <= ORDER; k++) {
            double at[] = {blend->knots[0][k], blend->knots[1][k]};
            kw_motion_apply(back, at, at);
            add_cut(job, piece->face, 0, at[0]);
            add_cut(job, piece->face, 1, at[1]);
        }
    }
}

static int count_of(const Job *job, int face, int d) {
    return job->cuts[2 * face + d] ? (int)job->cuts[2 * face + d]->len + 1 : 1;
}

// Of the elements of a face, from 0 to their count.
static double border_of(const Job *job, int face, int d, int index) {
    const KwArea *box = &kw_uface(job->basis->mesh, face)->box;
    if (index == 0 || index == count_of(job, face, d))
        return index == 0 ? box->from[d] : box->to[d];
    return g_array_index(job->cuts[2 * face + d], double, index - 1);
}

static double element_length(const Job *job, const KwRay *ray) {
    const int d = kw_heading_axis(ray->heading);
    double length = INFINITY;
    for (int i = 0; i <= count_of(job, ray->face, d); i++) {
        const double way =
            kw_heading_sign(ray->heading) * (border_of(job, ray->face, d, i) - ray->at[d]);
        length = way > job->basis->mesh->slack ? MIN(way, length) : length;
    }
    return length;
}

// The two elements on a spoke must be equally long. They are, in a suitable mesh.
static bool match_spokes(const Job *job, const KwUVertex *vertex) {
    const KwUMesh *mesh = job->basis->mesh;
    bool cut = false;
    KwQuadrant own = {vertex->link, 0};
    for (int k = vertex->boundary; k < vertex->angle; k++) {
        const KwQuadrant next = kw_quadrant_turned(mesh, own, 1);
        const KwRay rays[] = {kw_quadrant_ray(mesh, own, 1), kw_quadrant_ray(mesh, next, 0)};
        const double length = MIN(element_length(job, &rays[0]), element_length(job, &rays[1]));
        for (const KwRay *ray = rays; ray < rays + 2; ray++) {
            const int d = kw_heading_axis(ray->heading);
            cut |= add_cut(job, ray->face, d, ray->at[d] + kw_heading_sign(ray->heading) * length);
        }
        own = next;
    }
    return cut;
}

static void list_elements(const Job *job) {
    KwUBasis *basis = job->basis;
    const int faces = (int)basis->mesh->faces->len;
    basis->elements = g_array_sized_new(false, false, sizeof(KwUElement), faces);
    basis->firsts = g_new0(int, faces + 1);
    for (int f = 0; f < faces; f++) {
        const int origin = kw_renewal_origin(job->renewal, f);
        const KwUBasis *earlier = job->renewal->earlier;
        for (int e = origin < 0 ? 0 : earlier->firsts[origin];
             origin >= 0 && e < earlier->firsts[origin + 1]; e++)
            g_array_append_vals(basis->elements, &(KwUElement){f, kw_uelement(earlier, e)->box}, 1);
        for (int j = 0; origin < 0 && j < count_of(job, f, 1); j++)
            for (int i = 0; i < count_of(job, f, 0); i++) {
                const KwUElement element = {
                    f,
                    {{border_of(job, f, 0, i), border_of(job, f, 1, j)},
                     {border_of(job, f, 0, i + 1), border_of(job, f, 1, j + 1)}}};
                g_array_append_val(basis->elements, element);
            }
        basis->firsts[f + 1] = (int)basis->elements->len;
    }
    basis->operators = kw_uoperators_new(basis->elements->len);
}

// The Bézier coefficients of a B-spline between two ends, which may descend.
typedef struct {
    double key[ORDER + 3]; // its knots, and the ends
    double values[ORDER];
} Memo;

// The Cox-de Boor recurrence with an argument for each level gives the blossom.
static void extract(Memo *memo) {
    const double *t = memo->key;
    const double *ends = t + ORDER + 1;
    const double middle = (ends[0] + ends[1]) / 2;
    for (int i = 0; i < ORDER; i++) {
        double n[ORDER];
        for (int k = 0; k < ORDER; k++)
            n[k] = t[k] <= middle && middle < t[k + 1];
        for (int r = 1; r < ORDER; r++) {
            const double x = ends[r <= i];
            for (int k = 0; k + r < ORDER; k++)
                n[k] =
                    (n[k] != 0 ? n[k] * (x - t[k]) / (t[k + r] - t[k]) : 0) +
                    (n[k + 1] != 0 ? n[k + 1] * (t[k + r + 1] - x) / (t[k + r + 1] - t[k + 1]) : 0);
        }
        memo->values[i] = n[0];
    }
}

// False if the B-spline is zero there.
static bool recall(Memo memos[MEMOS], const double *knots, const double ends[2], double slack,
                   double values[ORDER]) {
    if (MIN(ends[0], ends[1]) < -slack || MAX(ends[0], ends[1]) > knots[ORDER] + slack)
        return false;
    double key[ORDER + 3];
    memcpy(key, knots, (ORDER + 1) * sizeof *key);
    guint64 hash = 0;
    for (int i = 0; i < ORDER + 3; i++) {
        key[i] = i > ORDER ? ends[i - ORDER - 1] : key[i];
        for (int k = 2; i > ORDER && k <= ORDER; k++)
            key[i] = fabs(key[i] - knots[k]) <= slack ? knots[k] : key[i];
        guint64 bits = 0;
        memcpy(&bits, &key[i], sizeof bits);
        hash = (hash >> 31 ^ hash ^ bits) * 0x9E3779B97F4A7C15U;
    }
    Memo *memo = &memos[(hash >> 48) % MEMOS];
    bool known = true;
    for (int i = 0; i < ORDER + 3; i++)
        known &= memo->key[i] == key[i];
    if (!known) {
        memcpy(memo->key, key, sizeof key);
        extract(memo);
    }
    memcpy(values, memo->values, sizeof memo->values);
    return true;
}

static void add_piece(const Job *job, const KwBlendPiece *piece, const KwArea *box,
                      Memo memos[MEMOS], KwRows *rows) {
    const KwBlend *blend = &g_array_index(job->blends->blends, KwBlend, piece->blend);
    double from[2];
    double to[2];
    kw_motion_apply(piece->motion, box->from, from);
    kw_motion_apply(piece->motion, box->to, to);
    double values[2][ORDER];
    for (int d = 0; d < 2; d++) {
        const int axis = kw_heading_axis(d + piece->motion.turn);
        if (!recall(memos, blend->knots[axis], (double[]){from[axis], to[axis]},
                    job->basis->mesh->slack, values[d]))
            return;
    }
    double row[ORDER * ORDER];
    for (int k = 0; k < ORDER * ORDER; k++)
        row[k] = values[0][k % ORDER] * values[1][k / ORDER];
    for (guint k = 0; k < blend->count; k++)
        kw_rows_add(rows, g_array_index(job->blends->terms, KwTerm, blend->first + k), row);
}

// Its functions have other numbers now, but the same places in their blocks.
static void keep_operator(const Job *job, const KwExtractedElement *old, KwExtractedElement *own) {
    const KwUBasis *earlier = job->renewal->earlier;
    *own = *old;
    own->matrix = g_atomic_rc_box_acquire(old->matrix);
    own->functions = g_new(int, old->count);
    for (int a = 0; a < old->count; a++) {
        const int vertex = earlier->vertices[old->functions[a]];
        int first = old->functions[a];
        while (first > 0 && earlier->vertices[first - 1] == vertex)
            first--;
        own->functions[a] =
            job->blends->own[job->renewal->vertices[vertex]] + old->functions[a] - first;
    }
}

static void fill_operators(KwShare share, gpointer data) {
    const Job *job = data;
    const KwBlends *blends = job->blends;
    Memo memos[MEMOS] = {0};
    g_auto(KwRows) rows = kw_rows_of((size_t)ORDER * ORDER);
    for (int e = (int)share.from; e < (int)share.to; e++) {
        const KwUElement *element = kw_uelement(job->basis, e);
        const int origin = kw_renewal_origin(job->renewal, element->face);
        if (origin >= 0) {
            const KwUBasis *earlier = job->renewal->earlier;
            keep_operator(job,
                          kw_uoperator(earlier, earlier->firsts[origin] + e -
                                                    job->basis->firsts[element->face]),
                          kw_uoperator(job->basis, e));
            continue;
        }
        for (guint i = blends->firsts[element->face]; i < blends->firsts[element->face + 1]; i++)
            add_piece(job, &g_array_index(blends->pieces, KwBlendPiece, i), &element->box, memos,
                      &rows);
        KwExtractedElement *own = kw_uoperator(job->basis, e);
        own->degree[0] = own->degree[1] = KW_UMESH_DEGREE;
        kw_rows_store(&rows, own);
    }
}

void kw_ubasis_extract(KwUBasis *basis, const KwBlends *blends, const KwRenewal *renewal) {
    const KwUMesh *mesh = basis->mesh;
    g_autofree GArray **cuts = g_new0(GArray *, 2 * (size_t)mesh->faces->len);
    Job job = {basis, blends, renewal, cuts};
    kw_parallel_for(mesh->faces->len, 500, cut_at_knots, &job);
    for (int round = 0, cut = true; cut && round < MOST_ROUNDS; round++) {
        cut = false;
        for (int v = 0; v < (int)mesh->vertices->len; v++)
            cut |= kw_renewal_has_cap(renewal, v) && match_spokes(&job, kw_uvertex(mesh, v));
    }
    list_elements(&job);
    kw_parallel_for(basis->elements->len, 2000, fill_operators, &job);
    for (size_t i = 0; i < 2 * (size_t)mesh->faces->len; i++)
        g_clear_pointer(&cuts[i], g_array_unref);
}
