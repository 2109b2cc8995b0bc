// Searches the trees of a locator, the nearer half first.
#include "core/base/vector.h"
#include "core/measure/locator-private.h"

// The leaf under a point of a trim is within this part of the size from it.
static const double NEAR_TRIM = 1e-9;

static const double SETTLED = 1e-4; // see kw_foot_within()

KwLocator *kw_locator_new(KwShape shape) {
    g_return_val_if_fail(shape.spline->space->directions <= 2, NULL);
    KwLocator *locator = g_new(KwLocator, 1);
    kw_locator_init(locator, shape);
    return locator;
}

void kw_locator_free(KwLocator *locator) {
    if (locator)
        kw_locator_clear(locator);
    g_free(locator);
}

typedef struct {
    const KwLocator *locator;
    const double *point, *hint;
    bool at_hint; // only finds the patch that has those parameters
    KwLocatorPlace best;
    double trimmed; // the least distance of a place that was trimmed away, until the trims are
                    // searched
    bool edged;     // they have been
    KwFoot edge;    // the best on the trims, if that is `best`
} Search;

static double off_hint(const Search *search, const KwLocatorPlace *spot) {
    double sum = 0;
    for (int d = 0; d < search->locator->spline->space->directions; d++)
        sum += fabs(kw_patch_parameter(spot->patch, d, spot->x[d]) - search->hint[d]);
    return sum;
}

static void search_patch(Search *search, const KwLeaf *leaf) {
    const KwLocator *locator = search->locator;
    KwLocatorPlace spot = {.patch = &g_array_index(locator->patches, KwPatch, leaf->patch)};
    if (search->at_hint) {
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
    const bool tie =
        search->hint && fabs(spot.distance - search->best.distance) <= locator->rounding;
    if (tie ? off_hint(search, &spot) >= off_hint(search, &search->best)
            : !(spot.distance < search->best.distance))
        return;
    if (!leaf->cut || kw_arcs_keep(locator->arcs, spot.patch, spot.x))
        search->best = spot;
    else if (!search->edged)
        search->trimmed = MIN(search->trimmed, spot.distance);
}

static void offer(Search *search, KwFoot foot) {
    foot.distance = kw_distance(foot.point, search->point);
    if (foot.distance < search->best.distance) {
        search->edge = foot;
        search->best.distance = foot.distance;
    }
}

static void search_trim(Search *search, const KwLeaf *leaf) {
    const KwSpline *spline = search->locator->spline;
    const KwFoot foot =
        kw_foot_within(spline, leaf->trim, search->point, (leaf->low[0] + leaf->high[0]) / 2,
                       (double[]){leaf->low[0], leaf->high[0]}, SETTLED);
    if (kw_domain_has(spline, (KwUv){foot.at[0], foot.at[1]})) {
        offer(search, foot);
        return;
    }
    // The shape has a corner where the trim leaves the domain.
    for (int end = 0; end < 2; end++) {
        double t[] = {end ? leaf->high[0] : leaf->low[0], foot.t};
        if (!kw_domain_has(spline, kw_curve_at(leaf->trim, t[0])))
            continue;
        for (int i = 0; i < DBL_MANT_DIG; i++) {
            const double middle = (t[0] + t[1]) / 2;
            t[!kw_domain_has(spline, kw_curve_at(leaf->trim, middle))] = middle;
        }
        offer(search, kw_foot_at(spline, leaf->trim, t[0]));
    }
}

static double square_to(const KwLeafBox *box, const double point[3]) {
    double square = 0;
    for (int c = 0; c < 3; c++) {
        const double gap = MAX(box->low[c] - point[c], point[c] - box->high[c]);
        square += gap > 0 ? gap * gap : 0;
    }
    return square;
}

static void visit(Search *search, const KwTreeNode *node, double square) {
    const double reach = MIN(search->best.distance, search->trimmed) + search->locator->rounding;
    if (!(square <= reach * reach))
        return;
    if (node->second) {
        const KwTreeNode *halves[] = {
            node + 1, &g_array_index(search->locator->nodes, KwTreeNode, node->second)};
        const double squares[] = {square_to(&halves[0]->box, search->point),
                                  square_to(&halves[1]->box, search->point)};
        const int first = squares[1] < squares[0];
        visit(search, halves[first], squares[first]);
        visit(search, halves[!first], squares[!first]);
        return;
    }
    const KwLeaf *leaf = &g_array_index(search->locator->leaves, KwLeaf, node->leaf);
    (leaf->trim ? search_trim : search_patch)(search, leaf);
}

KwLocatorPlace kw_locator_spot(const KwLocator *locator, const double point[3],
                               const double *hint) {
    Search search = {locator, point, hint, .best = {.distance = INFINITY}, .trimmed = INFINITY};
    if (locator->nodes->len == 0)
        return search.best;
    const KwTreeNode *root = (const KwTreeNode *)locator->nodes->data;
    visit(&search, root, 0);
    if (!(search.trimmed < search.best.distance))
        return search.best;

    const KwLocatorPlace inner = search.best;
    search.edged = true;
    search.trimmed = INFINITY;
    visit(&search, root + locator->trim_root, 0);
    if (search.best.distance < inner.distance) {
        Search edge = {locator,
                       search.edge.point,
                       search.edge.at,
                       true,
                       .best = {.distance = locator->rounding +
                                            NEAR_TRIM * kw_distance(root->box.low, root->box.high)},
                       .trimmed = INFINITY};
        visit(&edge, root, 0);
        edge.best.distance = search.edge.distance;
        search.best = edge.best.patch ? edge.best : inner;
    }
    // Another sheet of the surface may be nearer than the trims.
    visit(&search, root, 0);
    return search.best;
}

KwFoot kw_locator_foot_at(const KwLocator *locator, const KwLocatorPlace *spot) {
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
    const KwLocatorPlace spot = kw_locator_spot(locator, point, hint);
    return spot.patch ? kw_locator_foot_at(locator, &spot) : (KwFoot){.distance = INFINITY};
}
