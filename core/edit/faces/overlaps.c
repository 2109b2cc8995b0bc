#include "core/edit/faces/overlaps.h"

#include "core/base/band.h"
#include "core/base/vector.h"
#include "core/basis/bernstein.h"
#include "core/spline/sides.h"

// Tags are the same within this part of their magnitude.
static const double ROUNDING = 1e-12;

// Sides that are left over meet within this part of the shorter, for operators with few digits.
static const double NOISY = 1e-4;

// A side's strongest function is at least this part as strong on a side that meets it.
static const double AS_STRONG = 0.99;

// Sides that share less than this part of both only touch.
static const double TOUCHING = 1e-3;

enum {
    STARTS = 4,
    NEWTON_STEPS = 12,
    MOST_RIVALS = 4000, // of one side, so that a heap of equal elements takes no quadratic time
};

// The passes. Each takes the sides that have met no other in those before.
enum {
    WHOLES = 1,
    PARTS,
    NOISY_WHOLES,
    NOISY_PARTS,
};

typedef struct {
    double ends[2][KW_TAGS], low[KW_TAGS], high[KW_TAGS];
    double extent, rounding;
    int strongest[2]; // the function at each end
    int pass;         // in which it has met another; else 0
    int rival;        // the last side that it was compared with, plus 1
} Side;

typedef struct {
    const KwNet *nets;
    Side *sides;
    GArray **holders; // for each function, the sides on which it is strong; or NULL
    GArray *overlaps;
    int pass;
} Search;

static bool seeks_parts(const Search *search) {
    return search->pass == PARTS || search->pass == NOISY_PARTS;
}

static const double *entry_of(const KwNet *nets, int side, int depth, int along) {
    const KwNet *net = &nets[side / 4];
    const int across = side / 2 % 2;
    int at[2] = {along, along};
    at[across] = side % 2 ? net->size[across] - 1 - depth : depth;
    return net->values + (size_t)(at[1] * net->size[0] + at[0]) * net->width;
}

static int degree_of(const KwNet *nets, int side) {
    return nets[side / 4].size[1 - side / 2 % 2] - 1;
}

void kw_side_evaluate(const KwNet *nets, int side, int depth, double t, int width, double *value) {
    double basis[KW_MAX_ORDER];
    kw_bernstein_values(degree_of(nets, side), t, basis);
    for (int c = 0; c < width; c++)
        value[c] = 0;
    for (int i = 0; i <= degree_of(nets, side); i++)
        kw_add_scaled(value, basis[i], entry_of(nets, side, depth, i), width);
}

static void tangent_of(const KwNet *nets, int side, double t, double tangent[KW_TAGS]) {
    const int degree = degree_of(nets, side);
    double basis[KW_MAX_ORDER];
    kw_bernstein_values(degree - 1, t, basis);
    for (int i = 0; i < degree; i++) {
        kw_add_scaled(tangent, degree * basis[i], entry_of(nets, side, 0, i + 1), KW_TAGS);
        kw_add_scaled(tangent, -degree * basis[i], entry_of(nets, side, 0, i), KW_TAGS);
    }
}

static Side side_of(const KwNet *nets, int index) {
    Side side = {0};
    const int degree = degree_of(nets, index);
    for (int i = 0; i <= degree; i++)
        for (int c = 0; c < KW_TAGS; c++) {
            const double tag = side.ends[i > 0][c] = entry_of(nets, index, 0, i)[c];
            side.low[c] = i ? MIN(side.low[c], tag) : tag;
            side.high[c] = i ? MAX(side.high[c], tag) : tag;
        }
    side.extent = kw_distance(side.low, side.high);
    side.rounding = ROUNDING * (kw_length(side.low) + kw_length(side.high));
    return side;
}

static bool is_collapsed(const Side *side) {
    return !(side->extent > 10 * side->rounding);
}

// Where sides overlap, an end of one lies on the other, and so does the strongest function there.
// The first round lowers `least` to the values of those, and the second lists the holders.
static void note_functions(Search *search, const KwSpace *space, int index, double *least,
                           bool listing) {
    const KwExtractedElement *element = kw_extracted_at(space, index / 4);
    g_autofree double *rows =
        g_new(double, (size_t)element->count *(degree_of(search->nets, index) + 1));
    const KwSide given = {.element = index / 4, .direction = index / 2 % 2, .side = index % 2};
    const size_t degree = kw_side_operator(space, &given, rows);
    for (int end = 0; !listing && end < 2; end++) {
        const double *column = rows + end * degree;
        int best = 0;
        for (int a = 0; a < element->count; a++)
            best = column[a * (degree + 1)] > column[best * (degree + 1)] ? a : best;
        const int function = search->sides[index].strongest[end] = element->functions[best];
        least[function] = MIN(least[function], column[best * (degree + 1)]);
    }
    for (int a = 0; listing && a < element->count; a++) {
        bool strong = false;
        for (size_t j = 0; j <= degree; j++)
            strong |= rows[a * (degree + 1) + j] >= AS_STRONG * least[element->functions[a]];
        GArray **holders = &search->holders[element->functions[a]];
        if (strong && !*holders)
            *holders = g_array_new(false, false, sizeof(int));
        if (strong)
            g_array_append_val(*holders, index);
    }
}

// The parameter at which a side passes through `tag`, or -1.
static double locate(const Search *search, int index, const double *tag, double reach) {
    const Side *side = &search->sides[index];
    for (int c = 0; c < KW_TAGS; c++)
        if (tag[c] < side->low[c] - reach || tag[c] > side->high[c] + reach)
            return -1;
    for (int end = 0; end < 2; end++)
        if (kw_distance(tag, side->ends[end]) <= reach)
            return end;
    for (int start = 0; seeks_parts(search) && start < STARTS; start++) {
        double t = (start + 0.5) / STARTS;
        double offset[KW_TAGS];
        double move = 1;
        for (int step = 0; step < NEWTON_STEPS && fabs(move) > ROUNDING; step++) {
            double tangent[KW_TAGS] = {0};
            kw_side_evaluate(search->nets, index, 0, t, KW_TAGS, offset);
            kw_subtract(offset, tag, offset);
            tangent_of(search->nets, index, t, tangent);
            move = kw_dot(offset, tangent, KW_TAGS) / kw_dot(tangent, tangent, KW_TAGS);
            t = fmin(fmax(t - move, 0), 1);
        }
        kw_side_evaluate(search->nets, index, 0, t, KW_TAGS, offset);
        if (kw_distance(offset, tag) <= reach)
            return t;
    }
    return -1;
}

// The largest distance between the two sides at some places of `overlap`.
static double gap_of(const KwNet *nets, const KwOverlap *overlap) {
    static const double PLACES[] = {0, 0.23, 0.59, 1};
    double gap = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(PLACES); i++) {
        double tags[2][KW_TAGS];
        for (int k = 0; k < 2; k++) {
            const double *ends = overlap->ends[k];
            kw_side_evaluate(nets, overlap->sides[k], 0, ends[0] + PLACES[i] * (ends[1] - ends[0]),
                             KW_TAGS, tags[k]);
        }
        gap = fmax(gap, kw_distance(tags[0], tags[1]));
    }
    return gap;
}

static void compare(Search *search, int first, int second) {
    Side *pair[] = {&search->sides[first], &search->sides[second]};
    const double extent = MIN(pair[0]->extent, pair[1]->extent);
    const double reach =
        pair[0]->rounding + pair[1]->rounding + (search->pass >= NOISY_WHOLES) * NOISY * extent;
    KwOverlap overlap = {.sides = {first, second}};
    int found = 0;
    for (int k = 0; k < 4 && found < 2; k++) {
        const int own = k / 2;
        overlap.ends[own][found] = k % 2;
        overlap.ends[!own][found] =
            locate(search, overlap.sides[!own], pair[own]->ends[k % 2], reach);
        found += overlap.ends[!own][found] >= 0 &&
                 (found == 0 || MAX(fabs(overlap.ends[0][1] - overlap.ends[0][0]),
                                    fabs(overlap.ends[1][1] - overlap.ends[1][0])) > TOUCHING);
    }
    if (found < 2 || overlap.ends[0][0] == overlap.ends[0][1] ||
        overlap.ends[1][0] == overlap.ends[1][1])
        return;
    const double gap = gap_of(search->nets, &overlap);
    if (!(gap <= 2 * reach))
        return;
    overlap.noise = search->pass == NOISY_PARTS ? fmin(gap / extent, NOISY) : 0;
    g_array_append_val(search->overlaps, overlap);
    pair[0]->pass = pair[1]->pass = search->pass;
}

static bool is_free(const Search *search, const Side *side) {
    return (side->pass == 0 || side->pass == search->pass) && !is_collapsed(side);
}

// Whether `rival` is among the holders that `side` is compared with.
static bool looks_at(const Search *search, const Side *side, int rival) {
    bool looks = false;
    for (int end = 0; end < 2; end++) {
        const GArray *holders = search->holders[side->strongest[end]];
        for (guint i = 0; holders && !looks && i < MIN(holders->len, MOST_RIVALS); i++)
            looks = g_array_index(holders, int, i) == rival;
    }
    return looks;
}

static void compare_rivals(Search *search, int index) {
    const Side *side = &search->sides[index];
    for (int end = 0; end < 2 && is_free(search, side); end++) {
        const GArray *holders = search->holders[side->strongest[end]];
        for (guint i = 0; holders && i < MIN(holders->len, MOST_RIVALS); i++) {
            const int rival = g_array_index(holders, int, i);
            Side *other = &search->sides[rival];
            if (rival == index || other->rival == index + 1 || !is_free(search, other))
                continue;
            other->rival = index + 1;
            if (rival > index || (seeks_parts(search) && !looks_at(search, other, index)))
                compare(search, index, rival);
        }
    }
}

GArray *kw_overlaps_find(const KwSpace *space, const KwNet *nets) {
    const int count = 4 * space->elements;
    const int functions = kw_space_function_count(space);
    g_autofree Side *sides = g_new0(Side, count);
    g_autofree GArray **holders = g_new0(GArray *, functions);
    g_autofree double *least = g_new(double, functions);
    Search search = {nets, sides, holders, g_array_new(false, false, sizeof(KwOverlap)), 0};
    for (int i = 0; i < functions; i++)
        least[i] = INFINITY;
    for (int i = 0; i < count; i++)
        sides[i] = side_of(nets, i);
    for (int i = 0; i < 2 * count; i++)
        if (!is_collapsed(&sides[i % count]))
            note_functions(&search, space, i % count, least, i >= count);
    for (search.pass = WHOLES; search.pass <= NOISY_PARTS; search.pass++) {
        for (int i = 0; i < count; i++)
            sides[i].rival = 0;
        for (int i = 0; i < count; i++)
            compare_rivals(&search, i);
    }
    for (int i = 0; i < functions; i++)
        g_clear_pointer(&holders[i], g_array_unref);
    return search.overlaps;
}
