#include "render/scene/elements.h"

#include "core/base/parallel.h"
#include "core/spline/spline-internal.h"
#include "render/scene/atlas.h"

enum {
    // About the multiplications for one sample, with its share of the element's net.
    SAMPLE_WORK = 600,
    JUMP_SAMPLES = 16, // along an edge
};

// There is no normal where the sine between the tangents is less, or the ratio of their lengths. It
// is then taken so much of the way nearer to the middle of the element.
static const double DEGENERATE = 1e-7;
static const double INWARDS = 1e-3;

// Keeps the homogeneous Bézier net of the element that it was last asked for.
typedef struct {
    const KwSpline *spline;
    const KwSpace *space;
    int count, element;
    double (*net)[4];
} Reader;

static Reader reader_of(const KwSpline *spline) {
    const KwSpace *space = kw_spline_space(spline);
    return (Reader){spline, space, kw_space_element_count(space), -1,
                    g_malloc0_n((kw_space_degree(space, 0) + 1UL) * (kw_space_degree(space, 1) + 1),
                                sizeof(double[4]))};
}

static void clear_reader(Reader *reader) {
    g_free(reader->net);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, clear_reader)

static void load(Reader *reader, int index) {
    const double *points = kw_spline_points(reader->spline);
    const double *weights = kw_spline_weights(reader->spline);
    const int dimension = kw_spline_dimension(reader->spline);
    const KwExtractedElement *element = kw_extracted_at(reader->space, index);
    const size_t count = (element->degree[0] + 1UL) * (element->degree[1] + 1);
    double(*restrict net)[4] = reader->net;
    reader->element = index;
    memset(net, 0, count * sizeof *net);
    for (int a = 0; a < element->count; a++) {
        const size_t function = element->functions[a];
        double point[4] = {0, 0, 0, weights ? weights[function] : 1};
        for (int c = 0; c < MIN(dimension, 3); c++)
            point[c] = point[3] * points[function * dimension + c];
        for (size_t j = 0; j < count; j++)
            for (int c = 0; c < 4; c++)
                net[j][c] += element->matrix[a * count + j] * point[c];
    }
}

// The Bernstein polynomials, and their derivatives over the degree.
static void find_basis(int degree, double t, double *values, double *slopes) {
    values[0] = 1;
    slopes[0] = 0;
    for (int p = 1; p <= degree; p++) {
        values[p] = 0;
        for (int i = p; i >= 0; i--) {
            slopes[i] = (i > 0 ? values[i - 1] : 0) - values[i];
            values[i] += t * slopes[i];
        }
    }
}

typedef struct {
    KwVec point, normal;
} Sample;

static Sample read_within(const Reader *reader, const double at[2]) {
    const int *degree = kw_extracted_at(reader->space, reader->element)->degree;
    double values[2][KW_MAX_ORDER];
    double slopes[2][KW_MAX_ORDER];
    find_basis(degree[0], at[0], values[0], slopes[0]);
    find_basis(degree[1], at[1], values[1], slopes[1]);
    double sums[3][4] = {{0}};
    for (int j = 0; j <= degree[1]; j++) {
        double row[2][4] = {{0}};
        for (int i = 0; i <= degree[0]; i++) {
            for (int c = 0; c < 4; c++) {
                row[0][c] += values[0][i] * reader->net[j * (degree[0] + 1) + i][c];
                row[1][c] += slopes[0][i] * reader->net[j * (degree[0] + 1) + i][c];
            }
        }
        for (int c = 0; c < 4; c++) {
            sums[0][c] += values[1][j] * row[0][c];
            sums[1][c] += values[1][j] * row[1][c];
            sums[2][c] += slopes[1][j] * row[0][c];
        }
    }
    const KwVec point = kw_vec_scale(kw_vec_of(sums[0]), 1 / sums[0][3]);
    const KwVec u = kw_vec_step(kw_vec_of(sums[1]), -sums[1][3], point);
    const KwVec v = kw_vec_step(kw_vec_of(sums[2]), -sums[2][3], point);
    const KwVec normal = kw_vec_cross(u, v);
    const double area = kw_vec_length(normal);
    const bool regular = area > DEGENERATE * (kw_vec_dot(u, u) + kw_vec_dot(v, v));
    return (Sample){point, kw_vec_scale(normal, regular ? 1 / area : 0)};
}

static Sample read_at(Reader *reader, const double at[2]) {
    const int element = (int)CLAMP(at[0], 0, reader->count - 1);
    if (element != reader->element)
        load(reader, element);
    const double u = CLAMP(at[0] - element, 0, 1);
    const double v = CLAMP(at[1], 0, 1);
    Sample sample = read_within(reader, (const double[]){u, v});
    if (kw_vec_dot(sample.normal, sample.normal) == 0)
        sample.normal =
            read_within(reader, (const double[]){u + INWARDS * (0.5 - u), v + INWARDS * (0.5 - v)})
                .normal;
    return sample;
}

typedef struct {
    const KwSpline *spline, *original;
    const KwUOverlay *overlay; // or NULL
    const KwLattice *lattice;
    KwSampling *samples;
} Taking;

static void take_columns(KwShare share, gpointer data) {
    const Taking *taking = data;
    const KwLattice *lattice = taking->lattice;
    KwSampling *samples = taking->samples;
    g_auto(Reader) own = reader_of(taking->spline);
    g_auto(Reader) other = reader_of(taking->original ? taking->original : taking->spline);
    for (size_t i = share.from; i < share.to; i++) {
        for (size_t j = 0; j < (size_t)lattice->count[1]; j++) {
            const size_t k = j * lattice->count[0] + i;
            const double at[] = {lattice->at[0][i], lattice->at[1][j]};
            const Sample sample = read_at(&own, at);
            samples->points[k] = sample.point;
            samples->normals[k] = sample.normal;
            if (!taking->original)
                continue;
            double pulled[] = {at[0], at[1]};
            if (taking->overlay)
                kw_uoverlay_pull(taking->overlay, at, pulled);
            const Sample before = read_at(&other, pulled);
            const KwVec offset = samples->offsets[k] = kw_vec_sub(sample.point, before.point);
            samples->errors[KW_ERROR_DISTANCE][k] = kw_vec_length(offset);
            samples->errors[KW_ERROR_NORMAL][k] = kw_vec_dot(offset, before.normal);
        }
    }
}

KwSampling kw_elements_sample(const KwSpline *spline, const KwSpline *original,
                              const KwLattice *lattice) {
    const int count = lattice->count[0] * lattice->count[1];
    KwSampling samples = {count, g_new(KwVec, count), g_new(KwVec, count), NULL, {NULL}};
    samples.offsets = original ? g_new(KwVec, count) : NULL;
    for (int kind = 0; original && kind < KW_ERROR_KINDS; kind++)
        samples.errors[kind] = g_new(double, count);
    g_autoptr(KwUOverlay) overlay =
        original && kw_spline_space(original) != kw_spline_space(spline) &&
                kw_spaces_share_atlas(kw_spline_space(original), kw_spline_space(spline))
            ? kw_space_overlay(kw_spline_space(original), kw_spline_space(spline))
            : NULL;
    kw_parallel_for(lattice->count[0], (size_t)SAMPLE_WORK * lattice->count[1], take_columns,
                    &(Taking){spline, original, overlay, lattice, &samples});
    return samples;
}

KwElementLattice kw_element_lattice(const GArray *elements, int cells, bool middles) {
    const int row = cells + !middles;
    const int columns = row * (int)elements->len;
    double *at = g_new(double, row + columns);
    for (int j = 0; j < row; j++)
        at[j] = (j + 0.5 * middles) / cells;
    for (int i = 0; i < columns; i++)
        at[row + i] =
            kw_element_tick(kw_found_at(elements, i / row), i % row + 0.5 * middles, cells);
    return (KwElementLattice){{{at + row, at}, {columns, row, 1}}, at};
}

void kw_element_lattice_clear(KwElementLattice *lattice) {
    g_free(lattice->at);
}

static KwVec normal_on_link(Reader *reader, int link, double share) {
    const KwUMesh *mesh = kw_space_umesh(reader->space);
    double place[2];
    double at[2];
    for (int d = 0; d < 2; d++)
        place[d] = (1 - share) * kw_ulink(mesh, link)->at[d] + share * kw_ulink_end(mesh, link)[d];
    kw_space_parameters_on(reader->space, kw_ulink(mesh, link)->face, place, at);
    return read_at(reader, at).normal;
}

double kw_cap_jump(const KwSpline *spline) {
    const KwUMesh *mesh = kw_space_umesh(kw_spline_space(spline));
    if (!mesh)
        return NAN;
    g_auto(Reader) left = reader_of(spline);
    g_auto(Reader) right = reader_of(spline);
    double jump = NAN;
    for (int link = 0; link < (int)mesh->links->len; link++) {
        if (!kw_uvertex_of(mesh, link)->capped)
            continue;
        const bool smooth = !kw_ulink_is_boundary(mesh, link) && !kw_uedge_of(mesh, link)->soft &&
                            kw_uedge_of(mesh, link)->multiplicity < KW_UMESH_DEGREE;
        jump = fmax(jump, 0);
        for (int i = 0; smooth && i < JUMP_SAMPLES; i++) {
            const double share = (i + 0.5) / JUMP_SAMPLES;
            const KwVec a = normal_on_link(&left, link, share);
            const KwVec b = normal_on_link(&right, link ^ 1, 1 - share);
            jump = fmax(jump, kw_vec_degrees(a, b));
        }
    }
    return jump;
}
