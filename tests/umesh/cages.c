#include "tests/umesh/cages.h"

#include "core/base/vector.h"
#include "core/measure/closest.h"
#include "core/spline/cage.h"
#include "core/umesh/extensions.h"

typedef struct {
    GArray *points;
    GHashTable *known;
    KwPolygons polygons;
} Builder;

static int point_at(const Builder *builder, const double at[3]) {
    char *key = g_strdup_printf("%ld %ld %ld", lround(1e5 * at[0]), lround(1e5 * at[1]),
                                lround(1e5 * at[2]));
    int number = GPOINTER_TO_INT(g_hash_table_lookup(builder->known, key));
    if (number == 0)
        number =
            (int)g_array_append_vals(builder->points, (double[]){at[0], at[1], at[2], 1}, 1)->len;
    g_hash_table_insert(builder->known, key, GINT_TO_POINTER(number));
    return number - 1;
}

static void add_face(const Builder *builder, double (*corners)[3], int count) {
    for (int k = 0; k < count; k++)
        g_array_append_vals(builder->polygons.corners, &(int){point_at(builder, corners[k])}, 1);
    g_array_append_val(builder->polygons.sizes, count);
}

static void add_grid(const Builder *builder, double corners[4][3], int columns, int rows) {
    for (int f = 0; f < columns * rows; f++) {
        double own[4][3];
        for (int k = 0; k < 12; k++) {
            const int i = f % columns + (k / 3 == 1 || k / 3 == 2);
            const int j = f / columns + (k >= 6);
            const double s = (double)i / columns;
            const double t = (double)j / rows;
            own[k / 3][k % 3] = (1 - t) * ((1 - s) * corners[0][k % 3] + s * corners[1][k % 3]) +
                                t * ((1 - s) * corners[3][k % 3] + s * corners[2][k % 3]);
        }
        add_face(builder, own, 4);
    }
}

// The corners of a polygon have odd numbers, and the middles of its sides even ones.
static void on_polygon(int valence, int number, double z, double at[3]) {
    const double radius = number % 2 ? 1 : cos(G_PI / valence);
    memcpy(
        at,
        (double[]){radius * cos(G_PI * number / valence), radius * sin(G_PI * number / valence), z},
        3 * sizeof *at);
}

static void add_lid(const Builder *builder, int valence, int size, double z) {
    for (int k = 0; k < valence; k++) {
        double corners[4][3] = {{0, 0, 1.3 * z}};
        for (int c = 1; c < 4; c++)
            on_polygon(valence, 2 * k + c - 1, z, corners[c]);
        add_grid(builder, corners, size, size);
    }
}

static void add_prism(Builder *builder, CageShape shape, int valence, int size) {
    const int step = shape == SHAPE_POLYGONS ? 2 : 1;
    double lids[2][8][3] = {0};
    for (int k = 1; k < 2 * valence + 1; k += step) {
        double corners[4][3];
        for (int c = 0; c < 4; c++)
            on_polygon(valence, k + step * (c == 1 || c == 2), c < 2 ? -1 : 1, corners[c]);
        add_grid(builder, corners, step == 2 ? 1 : size, 2 * size);
        for (int side = 0; step == 2 && side < 2; side++)
            on_polygon(valence, k, 2 * side - 1, lids[side][k / 2]);
    }
    for (int side = 0; side < 2 && shape != SHAPE_TUBE; side++)
        if (step == 2)
            add_face(builder, lids[side], valence);
        else
            add_lid(builder, valence, size, 2 * side - 1);
    const double(*points)[4] = (const double(*)[4])builder->points->data;
    const int *corners = (const int *)builder->polygons.corners->data;
    for (int k = 0; shape == SHAPE_CREASED && k < 16 * valence * size * size; k++) {
        const int ends[] = {corners[k], corners[k / 4 * 4 + (k + 1) % 4]};
        const bool lid = points[ends[0]][2] == 1 && points[ends[1]][2] == 1;
        g_array_append_vals(builder->polygons.creases, ends, lid || k == 5 ? 2 : 0);
    }
}

static void add_torus(const Builder *builder, int around, int across) {
    for (int f = 0; f < around * across; f++) {
        double corners[4][3];
        for (int c = 0; c < 4; c++) {
            const int j = f / around + (c >= 2);
            const double u = 2 * G_PI * (f % around + (c == 1 || c == 2)) / around;
            const double v = 2 * G_PI * j / across;
            memcpy(corners[c], (double[]){(2 + cos(v)) * cos(u), (2 + cos(v)) * sin(u), sin(v)},
                   sizeof *corners);
        }
        add_face(builder, corners, 4);
    }
}

static void add_plate(const Builder *builder, int size) {
    for (int k = 1; k < 12; k++) {
        const int row = k / 4;
        const double x = k % 4;
        const double y = row;
        if (k != 6)
            add_grid(builder,
                     (double[4][3]){{x, y, 0}, {x + 1, y, 0}, {x + 1, y + 1, 0}, {x, y + 1, 0}},
                     size, size);
    }
}

KwSpline *cage_of(CageShape shape, int valence, int size, bool smooth, GRand *rand) {
    g_autoptr(GArray) points = g_array_new(false, false, 4 * sizeof(double));
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GArray) sizes = kw_found_new();
    g_autoptr(GArray) corners = kw_found_new();
    g_autoptr(GArray) creases = kw_found_new();
    Builder builder = {points, known, {sizes, corners, creases, NULL}};
    if (shape == SHAPE_DISC)
        add_lid(&builder, valence, size + 1, 1);
    else if (shape == SHAPE_TORUS)
        add_torus(&builder, 2 * valence, 2 * size + 2);
    else if (shape == SHAPE_PLATE)
        add_plate(&builder, size);
    else
        add_prism(&builder, shape, valence, size);
    double(*all)[4] = (double(*)[4])points->data;
    for (guint i = 0; rand && i < 3 * points->len; i++)
        all[i / 3][i % 3] += g_rand_double_range(rand, -0.05, 0.05) / size;
    g_autoptr(GError) error = NULL;
    int cuts = 0;
    KwSpline *spline =
        kw_cage_spline(&(KwCage){builder.polygons, (const double(*)[4])all, smooth}, &cuts, &error);
    g_assert_no_error(error);
    g_assert_cmpint(cuts, ==, 0);
    return spline;
}

// On the element that lies from there towards `heading`, and to the left of that.
static KwFoot foot_at(const KwSpline *spline, int face, const double place[2], int heading) {
    const KwUBasis *basis = kw_space_ubasis(spline->space);
    const int element = kw_ubasis_element_at(basis, face, place, heading);
    const KwArea *box = &kw_uelement(basis, element)->box;
    g_autoptr(KwSpline) patch = kw_spline_element_patch(spline, element);
    double at[3] = {element, 0, 0};
    for (int d = 0; d < 2; d++)
        at[d] += CLAMP((place[d] - box->from[d]) / (box->to[d] - box->from[d]), 0, 1);
    const KwTangents tangents = kw_spline_tangents(patch, at);
    return kw_foot_of(patch, at, &tangents);
}

static bool is_plain_cap(const KwUMesh *mesh, int vertex) {
    int spokes[KW_MOST_SPOKES + 1];
    int creases = 0;
    for (int k = kw_umesh_spokes(mesh, vertex, spokes) - 1; k >= 0; k--)
        creases += spokes[k] >= 0 && kw_uedge_of(mesh, spokes[k])->multiplicity > 1;
    const KwUVertex *own = kw_uvertex(mesh, vertex);
    return own->capped && (!mesh->smooth || own->sharp || (creases != 0 && creases != 2));
}

void find_jumps(const KwSpline *spline, double *gap, double *angle) {
    const KwUBasis *basis = kw_space_ubasis(spline->space);
    const KwUMesh *mesh = basis->mesh;
    g_autofree bool *rough = g_new0(bool, mesh->faces->len);
    for (int l = 0; l < (int)mesh->links->len; l++)
        if (kw_ulink(mesh, l)->face >= 0)
            rough[kw_ulink(mesh, l)->face] |= is_plain_cap(mesh, kw_ulink(mesh, l)->vertex);
    // A crease fades out along its extension.
    g_auto(KwUExtensions) found = kw_uextensions_of(mesh);
    for (guint i = 0; i < found.extensions->len; i++) {
        const KwUExtension *part = &g_array_index(found.extensions, KwUExtension, i);
        rough[part->face] |=
            kw_uedge_of(mesh, kw_ujunction(&found, part->junction)->link)->multiplicity == 3;
    }
    *gap = *angle = 0;
    for (int k = 0; k < 4 * spline->space->elements; k++) {
        const KwUElement *element = kw_uelement(basis, k / 4);
        const int d = k % 2;
        KwRay ray = {element->face, .heading = k % 4, .left = true};
        ray.at[d] = k % 4 < 2 ? element->box.to[d] : element->box.from[d];
        ray.at[!d] = element->box.from[!d] +
                     (k % 4 < 2 ? 0.137 : 0.711) * (element->box.to[!d] - element->box.from[!d]);
        const KwFoot own = foot_at(spline, ray.face, ray.at, (ray.heading + 2) % 4);
        KwRay beyond = ray;
        const KwRayHit hit = kw_ray_advance(mesh, &beyond);
        beyond = hit.distance > mesh->slack ? ray : beyond;
        if (beyond.face < 0)
            continue;
        const KwFoot other = foot_at(spline, beyond.face, beyond.at, beyond.heading);
        *gap = fmax(*gap, kw_distance(own.point, other.point));
        if (!rough[ray.face] && !rough[beyond.face] &&
            (hit.distance > mesh->slack || hit.multiplicity < 3))
            *angle = fmax(*angle, kw_angle(own.normal, other.normal));
    }
}
