#include "core/edit/faces/faces.h"

#include "core/base/band.h"
#include "core/edit/faces/blocks.h"
#include "core/edit/faces/face.h"
#include "core/edit/faces/motorcycles.h"
#include "core/spline/field.h"

#include <math.h>

// Elements that are further apart than this part of the size are told of.
static const double NOTICEABLE = 5e-10;

// Weights that agree within this part are dropped.
static const double SAME_WEIGHT = 1e-12;

// A field that varies by less than this part of its values is held to that part of them.
static const double FLAT = 1e-3;

// A coordinate or a component of a field, which is worked on as (value − centre) / size.
typedef struct {
    const double *values;
    int stride;
    double centre, size;
} Column;

typedef struct {
    const KwSpline *spline;
    GArray *columns;
    double weight; // the largest
} Scaling;

// The components share their size, which is returned.
static double add_columns(const Scaling *scaling, const double *values, int width, double flat) {
    const KwSpace *space = scaling->spline->space;
    double size = 0;
    for (int c = 0; c < width; c++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (int i = 0; i < kw_space_function_count(space); i++)
            if (!kw_extracted_is_zero(space, i)) {
                low = fmin(low, values[(size_t)i * width + c]);
                high = fmax(high, values[(size_t)i * width + c]);
            }
        size = fmax(size, fmax(high - low, flat * fabs(high)));
        g_array_append_vals(scaling->columns, &(Column){values + c, width, low / 2 + high / 2, 0},
                            1);
    }
    for (guint c = scaling->columns->len - width; c < scaling->columns->len; c++)
        g_array_index(scaling->columns, Column, c).size = size > 0 ? size : 1;
    return size;
}

// For each function, its entry of the nets; see adjacency.h.
static double *entries_of(const Scaling *scaling, int width) {
    const KwSpline *spline = scaling->spline;
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    double *entries = g_new0(double, (size_t)kw_spline_point_count(spline) * width);
    for (size_t i = 0; i < (size_t)kw_spline_point_count(spline); i++) {
        double *entry = entries + i * width;
        entry[width - 1] = spline->weights ? spline->weights[i] / scaling->weight : 1;
        for (int c = 0; c < KW_TAGS; c++)
            entry[c] = g_rand_double_range(rand, -1, 1);
        for (guint c = 0; c < scaling->columns->len; c++) {
            const Column *column = &g_array_index(scaling->columns, Column, c);
            entry[KW_TAGS + c] = (column->values[i * column->stride] - column->centre) /
                                 column->size * entry[width - 1];
        }
    }
    return entries;
}

static GArray *nets_of(const Scaling *scaling) {
    const KwSpace *space = scaling->spline->space;
    const int width = KW_TAGS + (int)scaling->columns->len + 1;
    g_autofree double *entries = entries_of(scaling, width);
    GArray *nets = g_array_sized_new(false, false, sizeof(KwNet), space->elements);
    g_array_set_clear_func(nets, (GDestroyNotify)kw_net_clear);
    for (int e = 0; e < space->elements; e++) {
        const KwExtractedElement *element = kw_extracted_at(space, e);
        KwNet net = {.size = {element->degree[0] + 1, element->degree[1] + 1, 1}, .width = width};
        net.values = g_new0(double, kw_net_length(&net));
        const double *factor = element->matrix;
        for (int a = 0; a < element->count; a++)
            for (size_t j = 0; j < kw_net_length(&net); j += width, factor++)
                if (*factor != 0)
                    kw_add_scaled(net.values + j, *factor,
                                  entries + (size_t)element->functions[a] * width, width);
        g_array_append_val(nets, net);
    }
    return nets;
}

// The control points that `width` columns of `net` stand for.
static double *values_of(const Scaling *scaling, const KwNet *net, int first, int width) {
    const size_t count = kw_net_length(net) / net->width;
    double *values = g_new(double, count *width);
    for (size_t i = 0; i < count * width; i++) {
        const double *entry = net->values + i / width * net->width;
        const Column *column = &g_array_index(scaling->columns, Column, first + i % width);
        values[i] =
            column->centre + column->size * entry[first + i % width] / entry[net->width - 1];
    }
    return values;
}

// NULL if they are all the same.
static double *weights_of(const Scaling *scaling, const KwNet *net) {
    const size_t count = kw_net_length(net) / net->width;
    g_autofree double *weights = g_new0(double, count);
    bool vary = false;
    for (size_t i = 0; i < count; i++) {
        weights[i] = net->values[(i + 1) * net->width - 1] * scaling->weight;
        vary |= fabs(weights[i] - weights[0]) > SAME_WEIGHT * weights[0];
    }
    return vary ? g_steal_pointer(&weights) : NULL;
}

static KwSpline *face_of(const Scaling *scaling, const KwSpace *space, const KwNet *net) {
    int first = scaling->spline->dimension;
    KwSpline *face =
        kw_spline_take(space, first, values_of(scaling, net, 0, first), weights_of(scaling, net));
    for (int i = 0; i < kw_spline_field_count(scaling->spline); i++) {
        const KwField *field = kw_spline_field(scaling->spline, i);
        kw_spline_attach_field(face, field->name, field->width,
                               values_of(scaling, net, first, field->width));
        first += field->width;
    }
    return face;
}

bool kw_extracted_faces(const KwSpline *spline, bool creases, KwFaces *faces,
                        GCancellable *cancellable, GError **error) {
    g_autoptr(GArray) columns = g_array_new(false, false, sizeof(Column));
    Scaling scaling = {spline, columns, spline->weights ? 0 : 1};
    for (int i = 0; spline->weights && i < kw_spline_point_count(spline); i++)
        scaling.weight = fmax(scaling.weight, spline->weights[i]);
    const double size = add_columns(&scaling, spline->points, spline->dimension, 0);
    for (int i = 0; i < kw_spline_field_count(spline); i++)
        add_columns(&scaling, kw_spline_field(spline, i)->values, kw_spline_field(spline, i)->width,
                    FLAT);
    g_autoptr(GArray) nets = nets_of(&scaling);
    g_auto(KwAdjacency) adjacency = kw_adjacency_of(spline, (const KwNet *)nets->data);
    kw_cut_at_star_points(&adjacency, creases);
    g_autoptr(GArray) blocks = kw_blocks_of(&adjacency);

    *faces = (KwFaces){g_ptr_array_new_with_free_func((GDestroyNotify)kw_spline_unref),
                       g_array_new(false, true, sizeof(int)), 0};
    for (guint i = 0; i < blocks->len; i++) {
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return false;
        const KwBlock *block = &g_array_index(blocks, KwBlock, i);
        g_auto(KwNet) net = {0};
        g_autoptr(KwSpace) space = kw_block_face(block, adjacency.nets, &net, &faces->gap, error);
        if (!space)
            return false;
        g_ptr_array_add(faces->splines, face_of(&scaling, space, &net));
        g_array_set_size(faces->sheets, block->sheet + 1);
        g_array_index(faces->sheets, int, block->sheet)++;
        // An operator can take weights out of the range in which a file would open again.
        if (!kw_spline_check(faces->splines->pdata[i], error))
            return false;
    }
    faces->gap = faces->gap > NOTICEABLE ? faces->gap * size : 0;
    return true;
}

void kw_faces_clear(KwFaces *faces) {
    g_clear_pointer(&faces->splines, g_ptr_array_unref);
    g_clear_pointer(&faces->sheets, g_array_unref);
}
