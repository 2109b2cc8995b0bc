#include "core/edit/simplify/profile.h"

#include "core/basis/legendre.h"
#include "core/edit/simplify/layout.h"
#include "core/spline/net.h"
#include "core/spline/sample.h"

#include <math.h>
#include <string.h>

enum {
    PANEL_POINTS = 3,   // of Gauss's rule
    LEAST_PANELS = 16,  // over the domain
    SPARSE_PANELS = 64, // likewise the most for the sake of repeated knots, if rows are sparse
    // Lanes to an element of the other directions, and to each of those directions in all.
    ELEMENT_LANES = 8,
    SURFACE_LANES = 256,
    VOLUME_LANES = 48,
};

// Errors spread, so a limit widens by no more than this factor from one zone to the next.
static const double FADING = 2.5;

static void clear_lanes(gpointer data) {
    KwLanes *lanes = data;
    g_free(lanes->given);
    g_free(lanes->wanted);
}

// More where knots repeat, because more functions live there.
static int panels_of(const KwKnots *knots, int element, bool sparse) {
    const int span = knots->spans[element];
    const double share = (knots->values[span + 1] - knots->values[span]) /
                         (kw_knots_end(knots) - kw_knots_start(knots));
    const int repeats = kw_knots_multiplicity(knots, span) + kw_knots_multiplicity(knots, span + 1);
    return MAX(MIN((repeats + 1) / 2, sparse ? (int)ceil(SPARSE_PANELS * share) : repeats),
               (int)ceil(LEAST_PANELS * share));
}

static void place_rows(KwProfile *profile, bool sparse) {
    const KwKnots *source = profile->source;
    double nodes[PANEL_POINTS];
    double weights[PANEL_POINTS];
    kw_legendre_gauss(PANEL_POINTS, nodes, weights);
    int row = 0;
    profile->at[row++] = kw_knots_start(source);
    for (int e = 0; e < source->elements; e++) {
        const int panels = panels_of(source, e, sparse);
        const double from = kw_knots_border(source, e);
        const double length = (kw_knots_border(source, e + 1) - from) / panels;
        for (int i = 0; i < panels * PANEL_POINTS; i++, row++) {
            const int panel = i / PANEL_POINTS;
            profile->at[row] = from + length * (panel + nodes[i % PANEL_POINTS]);
            profile->weights[row] =
                weights[i % PANEL_POINTS] * length / (kw_knots_end(source) - profile->at[0]);
        }
    }
    profile->at[row] = kw_knots_end(source);
}

int kw_profile_rows(const KwKnots *source, bool sparse) {
    int rows = 2;
    for (int e = 0; e < source->elements; e++)
        rows += PANEL_POINTS * panels_of(source, e, sparse);
    return rows;
}

KwProfile *kw_profile_new(const KwKnots *source, int held, bool sparse) {
    KwProfile *profile = g_new(KwProfile, 1);
    *profile = (KwProfile){.source = source,
                           .held = source->periodic && held < 2 ? 0 : held,
                           .rows = kw_profile_rows(source, sparse)};
    profile->at = g_new0(double, profile->rows);
    profile->weights = g_new0(double, profile->rows);
    place_rows(profile, sparse);
    profile->parts = g_array_new(false, false, sizeof(KwLanes));
    g_array_set_clear_func(profile->parts, clear_lanes);
    return profile;
}

void kw_profile_free(KwProfile *profile) {
    g_free(profile->at);
    g_free(profile->weights);
    g_array_unref(profile->parts);
    clear_lanes(&profile->watched);
    g_free(profile);
}

GArray *kw_profile_ticks(const KwKnots *knots, int each, int most) {
    GArray *ticks = g_array_new(false, false, sizeof(double));
    const int stride = (knots->elements + most - 1) / most;
    for (int e = 0; e < knots->elements; e++) {
        const double from = kw_knots_border(knots, e);
        const int by_length = (int)(most * (kw_knots_border(knots, e + 1) - from) /
                                    (kw_knots_end(knots) - kw_knots_start(knots)));
        const int parts = MIN(MAX(MAX(most / knots->elements, by_length), e % stride == 0), each);
        for (int i = 0; i < parts; i++) {
            const double t = from + (kw_knots_border(knots, e + 1) - from) * i / parts;
            g_array_append_val(ticks, t);
        }
    }
    const double end = kw_knots_end(knots);
    return g_array_append_val(ticks, end);
}

static KwLanes lanes_new(const KwProfile *profile, int count) {
    const size_t length = (size_t)(profile->rows + KW_SLOPE_ROWS) * count * KW_LANE_WIDTH;
    return (KwLanes){count, g_new0(double, length), g_new0(double, length)};
}

// Where and how a spline is sampled.
typedef struct {
    KwLattice lattice;
    int direction;
    const double *origin;
    double scale;
} Frame;

// Stores by rows the homogeneous points, or their derivatives times `slope` unless that is 0.
static void sample(const KwSpline *spline, const Frame *frame, double slope, double *out) {
    g_auto(KwNet) net = spline->space->kind->sample(
        spline, &frame->lattice, slope != 0 ? frame->direction : KW_SAMPLE_POINTS);
    const size_t inner = kw_net_lanes(&net, frame->direction) / net.width;
    const size_t blocks = kw_net_blocks(&net, frame->direction);
    const size_t rows = net.size[frame->direction];
    const double factor = slope != 0 ? slope : 1;
    for (size_t row = 0; row < rows; row++) {
        for (size_t block = 0; block < blocks; block++) {
            const double *entry = net.values + (block * rows + row) * inner * net.width;
            for (size_t i = 0; i < inner; i++, entry += net.width, out += KW_LANE_WIDTH) {
                const double weight = net.rational ? entry[net.width - 1] : slope == 0;
                for (int c = 0; c < spline->dimension; c++)
                    out[c] = factor * frame->scale * (entry[c] - weight * frame->origin[c]);
                out[3] = factor * weight;
            }
        }
    }
}

static void sample_lanes(const KwProfile *profile, const KwSpline *original,
                         const KwSpline *partial, Frame frame, const KwLanes *lanes) {
    const size_t length = (size_t)profile->rows * lanes->count * KW_LANE_WIDTH;
    sample(partial, &frame, 0, lanes->given);
    if (partial == original)
        memcpy(lanes->wanted, lanes->given, length * sizeof(double));
    else
        sample(original, &frame, 0, lanes->wanted);
    for (size_t i = 0; original->weights && i < length; i += KW_LANE_WIDTH)
        for (int c = 0; c < KW_LANE_WIDTH; c++)
            lanes->wanted[i + c] /= lanes->wanted[i + 3];
    if (profile->held < 2)
        return;

    const double *at = frame.lattice.at[frame.direction];
    const double ends[KW_SLOPE_ROWS] = {at[0], at[profile->rows - 1]};
    frame.lattice.at[frame.direction] = ends;
    frame.lattice.count[frame.direction] = KW_SLOPE_ROWS;
    sample(partial, &frame, (ends[1] - ends[0]) / (kw_knots_end(profile->source) - profile->at[0]),
           lanes->given + length);
}

// A lane answers for the zones that are nearer to it than to another.
static void weigh_lanes(const KwSpace *space, const Frame *frame, const KwZones *zones,
                        const KwLanes *lanes) {
    const int d = frame->direction;
    const double *across = frame->lattice.at[1 - d];
    for (int lane = 0; lane < lanes->count; lane++) {
        int span[2] = {0};
        for (int side = 0; side < 2 && space->directions > 1; side++) {
            const int next = CLAMP(lane - 1 + 2 * side, 0, lanes->count - 1);
            span[side] = kw_zone_of(space->knots[1 - d], (across[lane] + across[next]) / 2);
        }
        double factors[KW_ZONES] = {0};
        for (int i = 0; i < KW_ZONES; i++)
            for (int k = span[0]; k <= span[1]; k++) {
                const double limit = d ? zones->at[i][k] : zones->at[k][i];
                factors[i] = limit > 0 ? fmax(factors[i], 1 / (frame->scale * limit)) : factors[i];
            }
        for (int i = 1; i < KW_ZONES; i++) {
            factors[i] = fmax(factors[i], factors[i - 1] / FADING);
            factors[KW_ZONES - 1 - i] =
                fmax(factors[KW_ZONES - 1 - i], factors[KW_ZONES - i] / FADING);
        }
        for (size_t row = 0; row < (size_t)frame->lattice.count[d]; row++)
            lanes->wanted[(row * lanes->count + lane) * KW_LANE_WIDTH + 3] =
                factors[kw_zone_of(space->knots[d], frame->lattice.at[d][row])];
    }
}

void kw_profile_add(KwProfile *profile, const KwSpline *original, const KwSpline *partial,
                    int direction, bool reversed, double limit, const KwZones *zones) {
    const KwSpace *space = partial->space;
    g_autofree double *rows = g_new(double, profile->rows);
    for (int i = 0; i < profile->rows; i++)
        rows[i] = kw_layout_map(profile->source, original->space->knots[direction], reversed,
                                profile->at[i]);

    Frame frame = {.direction = direction, .origin = original->points, .scale = 1 / limit};
    frame.lattice.at[direction] = rows;
    frame.lattice.count[direction] = profile->rows;
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    int count = 1;
    for (int d = 0; d < space->directions; d++) {
        if (d == direction)
            continue;
        const KwKnots *knots = space->knots[d];
        const int density = original->space->knots[d]->count / knots->elements;
        GArray *ticks =
            kw_profile_ticks(knots, CLAMP(3 * density, 3, ELEMENT_LANES * knots->degree),
                             space->directions == 2 ? SURFACE_LANES : VOLUME_LANES);
        g_ptr_array_add(owned, ticks);
        frame.lattice.at[d] = &g_array_index(ticks, double, 0);
        count *= frame.lattice.count[d] = (int)ticks->len;
    }
    KwLanes lanes = lanes_new(profile, count);
    sample_lanes(profile, original, partial, frame, &lanes);
    profile->zoned |= zones != NULL;
    if (zones)
        weigh_lanes(space, &frame, zones, &lanes);
    g_array_append_val(profile->parts, lanes);
}

static void copy_lanes(const KwProfile *profile, const KwLanes *from, int first, int count,
                       const KwLanes *to, int place) {
    const size_t bytes = sizeof(double) * KW_LANE_WIDTH * count;
    for (size_t row = 0; count > 0 && row < (size_t)profile->rows + KW_SLOPE_ROWS; row++) {
        const size_t in = (row * from->count + first) * KW_LANE_WIDTH;
        const size_t out = (row * to->count + place) * KW_LANE_WIDTH;
        memcpy(to->given + out, from->given + in, bytes);
        memcpy(to->wanted + out, from->wanted + in, bytes);
    }
}

void kw_profile_watch(KwProfile *profile, const KwLanes *part, int lane) {
    KwLanes *watched = &profile->watched;
    const KwLanes more = lanes_new(profile, watched->count + 1);
    copy_lanes(profile, watched, 0, watched->count, &more, 0);
    copy_lanes(profile, part, lane, 1, &more, watched->count);
    clear_lanes(watched);
    *watched = more;
}
