#include "core/edit/faces/blocks.h"

#include "core/base/arrays.h"

#include <math.h>
#include <string.h>

// Sums of many knot intervals agree within this part of themselves.
static const double ROUNDING = 1e-12;

// No element of a block is a smaller part of it, or rounding would swallow it.
static const double THINNEST = 1e-10;

// This keeps the ratios of the knot intervals in a strip finite.
static const double LONGEST = 1e100;

// One direction of an element. Those whose knot intervals follow from each other, since they lie
// side by side, are a strip.
typedef struct {
    int strip;     // the first of them
    double length; // beside that one's
    double scale;  // of a first: its knot interval in the block `scaled`
    int scaled;
} Interval;

// The sides of the box are numbered as those of an element.
typedef struct {
    double box[2][2];
    double thinnest[2]; // of its tiles
    guint starts[4];    // of the segments that lie on each side now
} Outline;

typedef struct {
    const KwAdjacency *adjacency;
    Interval *intervals; // 2 × element + direction
    int *owners;         // for each element, its block from 1, or 0
    int *places;         // and its tile in that
    int number;
    GArray *tiles;
    Outline outline;
    GArray *fronts[4]; // the segments that have lain on each side
    GArray *open;      // those that are still to be looked across
} Growth;

static bool is_passable(const KwSidePart *segment) {
    return segment->twin >= 0 && !segment->cut;
}

static double length_of(const KwSidePart *segment) {
    return segment->to - segment->from;
}

static Interval *find_strips(const KwAdjacency *adjacency) {
    Interval *intervals = g_new0(Interval, 2 * (size_t)adjacency->count);
    g_autofree int *stack = g_new0(int, 2 * (size_t)adjacency->count);
    for (int first = 0; first < 2 * adjacency->count; first++) {
        if (intervals[first].length > 0)
            continue;
        intervals[first] = (Interval){.strip = first, .length = 1};
        stack[0] = first;
        for (int height = 1; height > 0;) {
            const int own = stack[--height];
            const int *firsts = adjacency->firsts + 2 * (size_t)(own ^ 1);
            for (int i = firsts[0]; i < firsts[2]; i++) {
                const KwSidePart *segment = &adjacency->segments[i];
                const KwSidePart *twin = &adjacency->segments[MAX(segment->twin, 0)];
                const int other = twin->side / 2 ^ 1;
                if (!is_passable(segment) || intervals[other].length > 0)
                    continue;
                const double length = intervals[own].length * length_of(segment) / length_of(twin);
                intervals[other] =
                    (Interval){.strip = first, .length = CLAMP(length, 1 / LONGEST, LONGEST)};
                stack[height++] = other;
            }
        }
    }
    return intervals;
}

// The knot interval in this block, which is `wanted` for the first element of its strip to ask.
static double interval_of(const Growth *growth, int index, double wanted) {
    const Interval *own = &growth->intervals[index];
    Interval *first = &growth->intervals[own->strip];
    if (first->scaled != growth->number)
        first->scale = wanted / own->length;
    first->scaled = growth->number;
    return first->scale * own->length;
}

static KwTile *tile_of(const Growth *growth, int side) {
    return &g_array_index(growth->tiles, KwTile, growth->places[side / 4]);
}

// The direction of the block that leads across a side of a tile.
static int axis_of(const KwTile *tile, int side) {
    return side / 2 % 2 != tile->swapped;
}

static double slack_of(const Growth *growth, const double ends[2]) {
    return growth->adjacency->slack * fabs(ends[1] - ends[0]) + ROUNDING * fabs(ends[0]);
}

// Where the element across `segment` would lie.
static KwTile tile_across(const Growth *growth, const KwSidePart *segment) {
    const KwSidePart *twin = &growth->adjacency->segments[segment->twin];
    const KwTile *own = tile_of(growth, segment->side);
    const int axis = axis_of(own, segment->side);
    KwTile tile = {.element = twin->side / 4, .swapped = twin->side / 2 % 2 != axis};

    const double *along = own->ends[!axis];
    const double scale = length_of(segment) / length_of(twin) * (segment->reversed ? -1 : 1);
    const double start = (segment->reversed ? segment->to : segment->from) - scale * twin->from;
    for (int end = 0; end < 2; end++)
        tile.ends[!axis][end] =
            (1 - start - end * scale) * along[0] + (start + end * scale) * along[1];

    const double line = own->ends[axis][segment->side % 2];
    const double outwards = line - own->ends[axis][1 - segment->side % 2];
    const double depth = interval_of(growth, twin->side / 2,
                                     interval_of(growth, segment->side / 2, 1) * segment->ratio);
    tile.ends[axis][twin->side % 2] = line;
    tile.ends[axis][1 - twin->side % 2] = line + copysign(depth, outwards);
    return tile;
}

// Whether the element of `tile` is in this block, and at that place.
static bool lies_there(const Growth *growth, const KwTile *tile) {
    if (growth->owners[tile->element] != growth->number)
        return false;
    const KwTile *laid = tile_of(growth, 4 * tile->element);
    bool same = laid->swapped == tile->swapped;
    for (int k = 0; k < 4; k++)
        same &= fabs(laid->ends[k / 2][k % 2] - tile->ends[k / 2][k % 2]) <=
                slack_of(growth, laid->ends[k / 2]);
    return same;
}

static void reopen(Growth *growth, int side) {
    const GArray *front = growth->fronts[side];
    for (guint *next = &growth->outline.starts[side]; *next < front->len; ++*next)
        g_array_append_vals(growth->open, &g_array_index(front, int, *next), 1);
}

static void lay(Growth *growth, const KwTile *tile) {
    growth->owners[tile->element] = growth->number;
    growth->places[tile->element] = (int)growth->tiles->len;
    g_array_append_vals(growth->tiles, tile, 1);
    for (int side = 0; side < 4; side++) {
        const double *ends = tile->ends[side / 2];
        const double reach = (side % 2 ? fmax : fmin)(ends[0], ends[1]);
        double *thinnest = &growth->outline.thinnest[side / 2];
        *thinnest = fmin(*thinnest, fabs(ends[1] - ends[0]));
        double *limit = &growth->outline.box[side / 2][side % 2];
        if ((side % 2 ? reach - *limit : *limit - reach) > slack_of(growth, ends)) {
            *limit = reach;
            reopen(growth, side);
        }
    }
    const int *firsts = growth->adjacency->firsts + 4 * (size_t)tile->element;
    for (int i = firsts[0]; i < firsts[4]; i++)
        g_array_append_val(growth->open, i);
}

// The side of the box on which a segment lies, or -1.
static int front_of(const Growth *growth, const KwSidePart *segment) {
    const KwTile *tile = tile_of(growth, segment->side);
    const int axis = axis_of(tile, segment->side);
    const double line = tile->ends[axis][segment->side % 2];
    const int end = line > tile->ends[axis][1 - segment->side % 2];
    return fabs(line - growth->outline.box[axis][end]) <= slack_of(growth, tile->ends[axis])
               ? 2 * axis + end
               : -1;
}

static bool step_across(Growth *growth, const KwSidePart *segment) {
    if (!is_passable(segment))
        return false;
    const KwTile tile = tile_across(growth, segment);
    if (growth->owners[tile.element] != 0)
        return lies_there(growth, &tile);
    lay(growth, &tile);
    const Outline *outline = &growth->outline;
    return outline->thinnest[0] > THINNEST * (outline->box[0][1] - outline->box[0][0]) &&
           outline->thinnest[1] > THINNEST * (outline->box[1][1] - outline->box[1][0]);
}

// Lays elements until they fill the box, which grows with them. False where they cannot.
static bool fill(Growth *growth) {
    bool filled = true;
    for (guint i = 0; filled && i < growth->open->len; i++) {
        const int index = g_array_index(growth->open, int, i);
        const KwSidePart *segment = &growth->adjacency->segments[index];
        const int front = front_of(growth, segment);
        if (front >= 0)
            g_array_append_val(growth->fronts[front], index);
        else
            filled = step_across(growth, segment);
    }
    g_array_set_size(growth->open, 0);
    return filled;
}

// Moves a side out to the next line at which the block is a rectangle again, if there is one.
static bool advance(Growth *growth, int side) {
    const Outline outline = growth->outline;
    const guint tiles = growth->tiles->len;
    guint lengths[4];
    for (int k = 0; k < 4; k++)
        lengths[k] = growth->fronts[k]->len;
    if (outline.starts[side] == lengths[side])
        return false;
    const int first = g_array_index(growth->fronts[side], int, outline.starts[side]);
    if (step_across(growth, &growth->adjacency->segments[first]) && fill(growth) &&
        growth->tiles->len > tiles)
        return true;
    g_array_set_size(growth->open, 0);
    for (guint i = tiles; i < growth->tiles->len; i++)
        growth->owners[g_array_index(growth->tiles, KwTile, i).element] = 0;
    g_array_set_size(growth->tiles, tiles);
    for (int k = 0; k < 4; k++)
        g_array_set_size(growth->fronts[k], lengths[k]);
    growth->outline = outline;
    return false;
}

// A side of a tile, or of the box.
typedef struct {
    double at, slack;
    int index; // 2 × tile + end; those of the box come last
} Mark;

// A forest of the marks, with a tree for each line that runs along sides.
static int *join_marks(const Growth *growth, int axis) {
    const int count = 2 * (int)growth->tiles->len;
    int *parents = g_new0(int, count + 2);
    for (int i = 0; i < count + 2; i++)
        parents[i] = i;
    for (int i = 0; i < count; i++) {
        const KwTile *tile = &g_array_index(growth->tiles, KwTile, i / 2);
        const int *firsts =
            growth->adjacency->firsts + (4 * tile->element + 2 * (axis != tile->swapped) + i % 2);
        for (int k = firsts[0]; k < firsts[1]; k++) {
            const KwSidePart *segment = &growth->adjacency->segments[k];
            const int across = growth->adjacency->segments[MAX(segment->twin, 0)].side;
            const int front = front_of(growth, segment);
            const int a = kw_root_of(parents, i);
            const int b =
                kw_root_of(parents, front >= 0 ? count + front % 2
                                               : 2 * growth->places[across / 4] + across % 2);
            parents[MIN(a, b)] = MAX(a, b);
        }
    }
    return parents;
}

// Gives one number to all sides on a line, and to lines that continue each other.
static void align(const Growth *growth, int axis) {
    const int count = 2 * (int)growth->tiles->len;
    KwTile *tiles = (KwTile *)growth->tiles->data;
    g_autofree int *parents = join_marks(growth, axis);
    g_autofree double *values = g_new0(double, count + 2);
    g_autoptr(GArray) lines = g_array_new(false, false, sizeof(Mark));
    for (int i = 0; i < count; i++) {
        const double *ends = tiles[i / 2].ends[axis];
        if (parents[i] == i)
            g_array_append_vals(lines, &(Mark){ends[i % 2], slack_of(growth, ends), i}, 1);
    }
    g_array_sort(lines, kw_ascending);
    const double *range = growth->outline.box[axis];
    for (guint i = 0; i < lines->len; i++) {
        const Mark *line = &g_array_index(lines, Mark, i);
        const bool same = i > 0 && line->at - line[-1].at <= MIN(line->slack, line[-1].slack) +
                                                                 ROUNDING * (range[1] - range[0]);
        values[line->index] = same ? values[line[-1].index] : line->at;
    }
    memcpy(values + count, range, 2 * sizeof *range);
    for (int i = 0; i < count; i++)
        tiles[i / 2].ends[axis][i % 2] = values[kw_root_of(parents, i)];
}

static KwBlock grow(Growth *growth, int seed) {
    growth->number++;
    growth->tiles = g_array_new(false, false, sizeof(KwTile));
    const KwTile tile = {
        seed,
        false,
        {{0, interval_of(growth, 2 * seed, 1)}, {0, interval_of(growth, 2 * seed + 1, 1)}}};
    growth->outline = (Outline){.thinnest = {INFINITY, INFINITY}};
    for (int side = 0; side < 4; side++)
        g_array_set_size(growth->fronts[side], 0);
    lay(growth, &tile);
    fill(growth);
    for (int k = 0; k < 4;)
        k += !advance(growth, k ^ 1);

    KwBlock block = {.tiles = growth->tiles};
    memcpy(block.box, growth->outline.box, sizeof block.box);
    align(growth, 0);
    align(growth, 1);
    return block;
}

// The elements that hang together with `first`, nearest first. They are marked in `seen`.
static GArray *sheet_of(const KwAdjacency *adjacency, int first, bool *seen) {
    GArray *sheet = g_array_new(false, false, sizeof(int));
    g_array_append_val(sheet, first);
    seen[first] = true;
    for (guint i = 0; i < sheet->len; i++) {
        const int *firsts = adjacency->firsts + 4 * (size_t)g_array_index(sheet, int, i);
        for (int k = firsts[0]; k < firsts[4]; k++) {
            const int twin = adjacency->segments[k].twin;
            const int element = twin < 0 ? first : adjacency->segments[twin].side / 4;
            if (!seen[element])
                g_array_append_val(sheet, element);
            seen[element] = true;
        }
    }
    return sheet;
}

GArray *kw_blocks_of(const KwAdjacency *adjacency) {
    g_autofree Interval *intervals = find_strips(adjacency);
    g_autofree int *owners = g_new0(int, adjacency->count);
    g_autofree int *places = g_new0(int, adjacency->count);
    g_autoptr(GArray) open = g_array_new(false, false, sizeof(int));
    Growth growth = {adjacency, intervals, owners, places, .open = open};
    for (int side = 0; side < 4; side++)
        growth.fronts[side] = g_array_new(false, false, sizeof(int));
    GArray *blocks = kw_blocks_new();
    g_autofree bool *seen = g_new0(bool, adjacency->count);
    for (int first = 0, number = 0; first < adjacency->count; first++) {
        if (seen[first])
            continue;
        g_autoptr(GArray) sheet = sheet_of(adjacency, first, seen);
        for (guint i = 0; i < sheet->len; i++) {
            if (owners[g_array_index(sheet, int, i)] != 0)
                continue;
            KwBlock block = grow(&growth, g_array_index(sheet, int, i));
            block.sheet = number;
            block.whole = block.tiles->len == sheet->len;
            kw_blocks_add_thinned(blocks, block);
        }
        number++;
    }
    for (int side = 0; side < 4; side++)
        g_array_unref(growth.fronts[side]);
    return blocks;
}
