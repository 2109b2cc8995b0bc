// A tree of boxes around leaves that are so flat that a descent finds their closest point.
#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/measure/locator-private.h"

// The sides of a flat net turn from their mean by an angle whose cosine is at least this.
static const double FLAT = 0.94;

// A trim strays from a side of its polyline by less than this part of that side.
static const double BULGE = 0.25;

// The leaf under a point of a trim is within this part of the size from it.
static const double NEAR_TRIM = 1e-9;

static const double SETTLED = 1e-4; // see kw_foot_within()
static const double ROUNDING = 4e-15; // of the coordinates

enum {
    DEEPEST_HALVING = 9,
    DEEPEST_ON_CURVE = 30,
    DEEPEST_ON_TRIM = 16,
    DEEPEST_UNEVEN = 40, // below that, the tree is halved by count
};

typedef struct {
    double low[3], high[3];
} Box;

// A part of a patch, or of a trim from the parameter low[0] to high[0].
typedef struct {
    Box box;
    int patch;
    bool cut; // by the trims
    const KwSpline *trim;
    double low[2], high[2];
} Leaf;

typedef struct {
    Box box;
    int second; // the first half follows the node; 0 for a leaf
    int leaf;
} Node;

static const Box EMPTY = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

static void include(Box *box, const double point[3], double margin) {
    for (int c = 0; c < 3; c++) {
        box->low[c] = MIN(box->low[c], point[c] - margin);
        box->high[c] = MAX(box->high[c], point[c] + margin);
    }
}

// Whether the sides of a net of points along `d` all have about one direction.
static bool is_straight(const KwQuad *points, const int order[2], int d) {
    const size_t along = d ? order[0] : 1;
    const size_t across = d ? 1 : order[0];
    KwQuad mean = {0};
    for (int j = 0; j < order[1 - d]; j++)
        mean += points[j * across + (order[d] - 1) * along] - points[j * across];
    const double square = KW_QUAD_DOT(mean, mean);
    for (int j = 0; j < order[1 - d]; j++)
        for (int i = 1; i < order[d]; i++) {
            const KwQuad side = points[i * along + j * across] - points[(i - 1) * along + j * across];
            const double length = KW_QUAD_DOT(side, side);
            const double part = KW_QUAD_DOT(side, mean);
            if (length > 1e-16 * square && !(part > 0 && part / square * part >= FLAT * FLAT * length))
                return false;
        }
    return true;
}

// Of the sides of a net along `d`, the sum of how far they turn from one to the next along `e`.
static double turn_of(const KwQuad *points, const int order[2], int d, int e) {
    const int along = d ? order[0] : 1;
    const int next = e ? order[0] : 1;
    double sum = 0;
    for (int j = 0; j + d + e < order[1]; j++)
        for (int i = 0; i + 2 - d - e < order[0]; i++) {
            const KwQuad *p = points + (size_t)j * order[0] + i;
            const KwQuad a = p[along] - p[0];
            const KwQuad b = p[next + along] - p[next];
            const double lengths[] = {sqrt(KW_QUAD_DOT(a, a)), sqrt(KW_QUAD_DOT(b, b))};
            if (MIN(lengths[0], lengths[1]) > 1e-8 * MAX(lengths[0], lengths[1]))
                sum += sqrt(fabs(1 - KW_QUAD_DOT(a, b) / lengths[0] / lengths[1]));
        }
    return sum / order[1 - e];
}

static void add_leaves(KwLocator *locator, const KwPatch *patch, const KwPiece *piece, int depth) {
    Leaf leaf = {.box = EMPTY,
                 .patch = (int)locator->patches->len,
                 .low = {piece->from[0], piece->from[1]},
                 .high = {piece->to[0], piece->to[1]}};
    KwStretches near;
    leaf.cut = !kw_outline_near(locator->outline, patch, leaf.low, leaf.high, &near) || near.count > 0;
    if (!leaf.cut && !kw_outline_keeps(locator->outline, patch,
                                       (double[]){(leaf.low[0] + leaf.high[0]) / 2,
                                                  (leaf.low[1] + leaf.high[1]) / 2}))
        return;
    const int *order = patch->order;
    const size_t count = (size_t)order[0] * order[1];
    const KwQuad *net = (const KwQuad *)piece->net.values;
    g_autofree KwQuad *points = g_new0(KwQuad, 2 * count);
    for (size_t i = 0; i < count; i++) {
        points[i] = net[i] * (1 / net[i][3]);
        const KwQuad point = points[i] + patch->origin;
        include(&leaf.box, (const double *)&point, 0);
    }
    if (depth == (order[1] > 1 ? DEEPEST_HALVING : DEEPEST_ON_CURVE) || (is_straight(points, order, 0) && is_straight(points, order, 1))) {
        g_array_append_val(locator->leaves, leaf);
        return;
    }
    const int direction = turn_of(points, order, 0, 1) + turn_of(points, order, 1, 1) >
                          turn_of(points, order, 0, 0) + turn_of(points, order, 1, 0);
    KwPiece halves[2];
    kw_piece_split(piece, direction, (double *[]){(double *)points, (double *)(points + count)},
                   halves);
    add_leaves(locator, patch, &halves[0], depth + 1);
    add_leaves(locator, patch, &halves[1], depth + 1);
}

static void add_patch(KwLocator *locator, int element) {
    g_autofree KwQuad *net = NULL;
    const KwPatch patch = kw_patch_of(locator->spline, element, &net);
    const KwPiece piece = {.net = {.size = {patch.order[0], patch.order[1], 1},
                                   .width = KW_QUAD,
                                   .values = (double *)net},
                           .from = {-1, -1},
                           .to = {1, 1}};
    const guint before = locator->leaves->len;
    add_leaves(locator, &patch, &piece, 0);
    if (locator->leaves->len > before)
        g_array_append_val(locator->patches, patch);
    else
        g_free(patch.terms);
}

static bool is_within(const KwSpline *surface, KwUv at) {
    KwUv low;
    KwUv high;
    kw_surface_domain(surface, &low, &high);
    const KwUv room = {kw_same_knot(low.u, high.u), kw_same_knot(low.v, high.v)};
    return at.u >= low.u - room.u && at.u <= high.u + room.u && at.v >= low.v - room.v && at.v <= high.v + room.v;
}

static bool are_aligned(const double *a, const double *b) {
    return kw_dot(a, b, 3) >= FLAT * kw_length(a) * kw_length(b);
}

// Beyond the domain, the tangent of a trim means nothing.
static bool follows(const KwSpline *surface, const KwFoot *foot, const double *chord) {
    return are_aligned(foot->tangent, chord) || !is_within(surface, (KwUv){foot->at[0], foot->at[1]});
}

static void add_stretch(KwLocator *locator, const KwSpline *trim, const KwFoot *from, const KwFoot *to, int depth) {
    const KwFoot middle = kw_foot_at(locator->spline, trim, (from->t + to->t) / 2);
    double chords[2][3];
    kw_subtract(middle.point, from->point, chords[0]);
    kw_subtract(to->point, middle.point, chords[1]);
    const double longer = MAX(kw_length(chords[0]), kw_length(chords[1]));
    if (depth < DEEPEST_ON_TRIM && longer > locator->rounding / NEAR_TRIM &&
        !(are_aligned(chords[0], chords[1]) && follows(locator->spline, from, chords[0]) &&
          follows(locator->spline, to, chords[1]))) {
        add_stretch(locator, trim, from, &middle, depth + 1);
        add_stretch(locator, trim, &middle, to, depth + 1);
        return;
    }
    Leaf leaf = {.box = EMPTY, .trim = trim, .low = {from->t}, .high = {to->t}};
    include(&leaf.box, from->point, BULGE * longer);
    include(&leaf.box, middle.point, BULGE * longer);
    include(&leaf.box, to->point, BULGE * longer);
    g_array_append_val(locator->leaves, leaf);
}

static void add_trim(KwLocator *locator, const KwSpline *trim) {
    int count = 0;
    g_autofree double *found = kw_trace_ticks(locator->spline, trim, &count);
    g_autoptr(GArray) ticks = g_array_new(false, false, sizeof(double));
    g_array_append_vals(ticks, found, count);
    for (int e = 1; e < trim->space->elements; e++)
        g_array_append_vals(ticks, (double[]){kw_knots_border(trim->space->knots[0], e)}, 1);
    g_array_sort(ticks, kw_ascending);
    for (guint i = 1; i < ticks->len; i++) {
        const double *t = &g_array_index(ticks, double, i - 1);
        if (t[1] == t[0])
            continue;
        const KwFoot from = kw_foot_at(locator->spline, trim, t[0]);
        const KwFoot to = kw_foot_at(locator->spline, trim, nextafter(t[1], t[0]));
        add_stretch(locator, trim, &from, &to, 0);
    }
}

static void add_nodes(KwLocator *locator, int from, int to, int depth) {
    Leaf *leaves = (Leaf *)locator->leaves->data;
    Node node = {.box = EMPTY, .leaf = from};
    for (int i = from; i < to; i++) {
        include(&node.box, leaves[i].box.low, 0);
        include(&node.box, leaves[i].box.high, 0);
    }
    const guint index = locator->nodes->len;
    g_array_append_val(locator->nodes, node);
    if (to - from == 1)
        return;
    const Box *box = &node.box;
    int c = 0;
    for (int other = 1; other < 3; other++)
        c = box->high[other] - box->low[other] > box->high[c] - box->low[c] ? other : c;
    int middle = from;
    for (int i = from; i < to; i++)
        if (leaves[i].box.low[c] + leaves[i].box.high[c] < box->low[c] + box->high[c]) {
            const Leaf leaf = leaves[i];
            leaves[i] = leaves[middle];
            leaves[middle++] = leaf;
        }
    if (middle == from || middle == to || depth > DEEPEST_UNEVEN)
        middle = (from + to) / 2;
    add_nodes(locator, from, middle, depth + 1);
    g_array_index(locator->nodes, Node, index).second = (int)locator->nodes->len;
    add_nodes(locator, middle, to, depth + 1);
}

KwLocator *kw_locator_new(KwShape shape) {
    g_return_val_if_fail(shape.spline->space->directions <= 2, NULL);
    KwLocator *locator = g_new(KwLocator, 1);
    *locator = (KwLocator){.spline = kw_spline_ref(shape.spline),
                           .patches = g_array_new(false, false, sizeof(KwPatch)),
                           .leaves = g_array_new(false, false, sizeof(Leaf)),
                           .nodes = g_array_new(false, false, sizeof(Node)),
                           .rounding = ROUNDING * kw_spline_magnitude(shape.spline)};
    if (shape.trims && shape.spline->space->directions == 2)
        locator->outline = kw_outline_new(shape.trims, shape.spline);
    locator->trims = locator->outline ? kw_trims_ref(shape.trims) : NULL;
    for (int e = 0; e < shape.spline->space->elements; e++)
        add_patch(locator, e);
    if (locator->leaves->len == 0)
        return locator;
    for (int i = 0; locator->trims && i < shape.trims->count; i++)
        for (guint c = 0; c < shape.trims->loops[i].curves->len; c++)
            add_trim(locator, shape.trims->loops[i].curves->pdata[c]);
    add_nodes(locator, 0, (int)locator->leaves->len, 0);
    return locator;
}

void kw_locator_free(KwLocator *locator) {
    if (!locator)
        return;
    for (guint i = 0; i < locator->patches->len; i++)
        g_free(g_array_index(locator->patches, KwPatch, i).terms);
    g_array_unref(locator->patches);
    g_array_unref(locator->leaves);
    g_array_unref(locator->nodes);
    g_clear_pointer(&locator->outline, kw_outline_free);
    g_clear_pointer(&locator->trims, kw_trims_unref);
    kw_spline_unref(locator->spline);
    g_free(locator);
}

typedef struct {
    const KwLocator *locator;
    const double *point, *hint;
    enum {
        ON_PATCHES,
        ON_TRIMS,
        AT_HINT, // only finds the patch that has those parameters
    } stage;
    KwSpot best;
    double trimmed; // the least distance of a place that was trimmed away
    KwFoot edge;    // the best on the trims, if that is `best`
} Search;

static double off_hint(const Search *search, const KwSpot *spot) {
    double sum = 0;
    for (int d = 0; d < search->locator->spline->space->directions; d++)
        sum += fabs(kw_patch_parameter(spot->patch, d, spot->x[d]) - search->hint[d]);
    return sum;
}

static void search_patch(Search *search, const Leaf *leaf) {
    const KwLocator *locator = search->locator;
    KwSpot spot = {.patch = &g_array_index(locator->patches, KwPatch, leaf->patch)};
    if (search->stage == AT_HINT) {
        for (int d = 0; d < 2; d++) {
            const double x = kw_patch_coordinate(spot.patch, d, search->hint[d]);
            spot.x[d] = CLAMP(x, -1, 1);
        }
        spot.distance = search->best.distance;
        if (!search->best.patch || off_hint(search, &spot) < off_hint(search, &search->best))
            search->best = spot;
        return;
    }
    for (int d = 0; d < 2; d++)
        spot.x[d] = (leaf->low[d] + leaf->high[d]) / 2;
    spot.distance = kw_patch_descend(spot.patch, search->point, leaf->low, leaf->high, spot.x);
    const bool tie = search->hint && fabs(spot.distance - search->best.distance) <= locator->rounding;
    if (tie ? off_hint(search, &spot) >= off_hint(search, &search->best)
            : !(spot.distance < search->best.distance))
        return;
    if (!leaf->cut || kw_outline_keeps(locator->outline, spot.patch, spot.x))
        search->best = spot;
    else
        search->trimmed = MIN(search->trimmed, spot.distance);
}

static void offer(Search *search, KwFoot foot) {
    foot.distance = kw_distance(foot.point, search->point);
    if (foot.distance < search->best.distance) {
        search->edge = foot;
        search->best.distance = foot.distance;
    }
}

static void search_trim(Search *search, const Leaf *leaf) {
    const KwSpline *spline = search->locator->spline;
    const KwFoot foot = kw_foot_within(spline, leaf->trim, search->point, (leaf->low[0] + leaf->high[0]) / 2, (double[]){leaf->low[0], leaf->high[0]}, SETTLED);
    if (is_within(spline, (KwUv){foot.at[0], foot.at[1]})) {
        offer(search, foot);
        return;
    }
    // The shape has a corner where the trim leaves the domain.
    for (int end = 0; end < 2; end++) {
        double t[] = {end ? leaf->high[0] : leaf->low[0], foot.t};
        if (!is_within(spline, kw_curve_at(leaf->trim, t[0])))
            continue;
        for (int i = 0; i < DBL_MANT_DIG; i++)
            {
 const double middle = (t[0] + t[1]) / 2;
 t[!is_within(spline, kw_curve_at(leaf->trim, middle))] = middle;
}
        offer(search, kw_foot_at(spline, leaf->trim, t[0]));
    }
}

static double square_to(const Box *box, const double point[3]) {
    double square = 0;
    for (int c = 0; c < 3; c++) {
        const double gap = MAX(box->low[c] - point[c], point[c] - box->high[c]);
        square += gap > 0 ? gap * gap : 0;
    }
    return square;
}

static void visit(Search *search, const Node *node, double square) {
    const double reach = search->best.distance + search->locator->rounding;
    if (!(square <= reach * reach))
        return;
    if (node->second) {
        const Node *halves[] = {node + 1, &g_array_index(search->locator->nodes, Node, node->second)};
        const double squares[] = {square_to(&halves[0]->box, search->point),
                                  square_to(&halves[1]->box, search->point)};
        const int first = squares[1] < squares[0];
        visit(search, halves[first], squares[first]);
        visit(search, halves[!first], squares[!first]);
        return;
    }
    const Leaf *leaf = &g_array_index(search->locator->leaves, Leaf, node->leaf);
    if (leaf->trim && search->stage == ON_TRIMS)
        search_trim(search, leaf);
    else if (!leaf->trim && search->stage != ON_TRIMS)
        search_patch(search, leaf);
}

KwSpot kw_locator_spot(const KwLocator *locator, const double point[3], const double *hint) {
    Search search = {locator, point, hint, ON_PATCHES, {.distance = INFINITY}, .trimmed = INFINITY};
    if (locator->nodes->len == 0)
        return search.best;
    const Node *root = (const Node *)locator->nodes->data;
    visit(&search, root, 0);
    if (!(search.trimmed < search.best.distance))
        return search.best;
    const KwSpot inner = search.best;
    search.stage = ON_TRIMS;
    visit(&search, root, 0);
    if (!(search.best.distance < inner.distance))
        return inner;
    Search edge = {locator, search.edge.point, search.edge.at, AT_HINT,
                   .best = {.distance = locator->rounding + NEAR_TRIM * kw_distance(root->box.low, root->box.high)}};
    visit(&edge, root, 0);
    edge.best.distance = search.edge.distance;
    return edge.best.patch ? edge.best : inner;
}

KwFoot kw_locator_foot_at(const KwLocator *locator, const KwSpot *spot) {
    const KwPatch *patch = spot->patch;
    const KwSpace *space = locator->spline->space;
    KwQuad jet[3];
    kw_patch_tangents(patch, spot->x, jet);
    KwTangents shape = {.point = {0}};
    double at[KW_MAX_DIRECTIONS] = {0};
    for (int c = 0; c < 3; c++)
        shape.point[c] = jet[0][c] + patch->origin[c];
    for (int d = 0; d < space->directions; d++) {
        at[d] = kw_patch_parameter(patch, d, spot->x[d]);
        // The end of an element belongs to the next, which may be elsewhere.
        if (at[d] >= patch->to[d] && patch->to[d] < kw_knots_end(space->knots[d]))
            at[d] = nextafter(patch->to[d], -INFINITY);
        for (int c = 0; c < 3; c++)
            shape.along[d][c] = 2 * jet[1 + d][c] / (patch->to[d] - patch->from[d]);
    }
    KwFoot foot = kw_foot_of(locator->spline, at, &shape);
    foot.distance = spot->distance;
    if (space->directions == 1) {
        foot.t = at[0];
        memcpy(foot.tangent, shape.along[0], sizeof foot.tangent);
    }
    return foot;
}

KwFoot kw_locator_foot(const KwLocator *locator, const double point[3], const double *hint) {
    const KwSpot spot = kw_locator_spot(locator, point, hint);
    return spot.patch ? kw_locator_foot_at(locator, &spot) : (KwFoot){.distance = INFINITY};
}
