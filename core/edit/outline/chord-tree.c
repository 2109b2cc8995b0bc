#include "core/edit/outline/chord-tree.h"

enum {
    LEAF = 8, // chords in a box that is not divided
    NEWTON_STEPS = 3,
};

// The chords from `from` up to `to`. The halves of node n are 2n and 2n + 1.
typedef struct {
    size_t node;
    int from, to;
} Branch;

typedef struct {
    const KwXyBox *boxes;
    bool (*visit)(const int pair[2], gpointer data);
    gpointer data;
} Walk;

static Branch root_of(const KwConvolution *convolution) {
    return (Branch){1, 0, (int)convolution->chords->len};
}

static Branch half_of(Branch branch, int second) {
    const int middle = (branch.from + branch.to) / 2;
    return (Branch){2 * branch.node + second, second ? middle : branch.from,
                    second ? branch.to : middle};
}

static KwXyBox box_of(const KwConvolution *convolution, int index) {
    const KwOffsetChord *chord = kw_convolution_chord(convolution, index);
    const KwXy end = kw_convolution_chord(convolution, chord->next)->start;
    return kw_xy_box_union((KwXyBox){chord->start, chord->start}, (KwXyBox){end, end});
}

static KwXyBox make_boxes(const KwChordTree *tree, Branch branch) {
    KwXyBox box = box_of(tree->convolution, branch.from);
    if (branch.to - branch.from > LEAF)
        box = kw_xy_box_union(make_boxes(tree, half_of(branch, 0)),
                              make_boxes(tree, half_of(branch, 1)));
    else
        for (int i = branch.from + 1; i < branch.to; i++)
            box = kw_xy_box_union(box, box_of(tree->convolution, i));
    return tree->boxes[branch.node] = box;
}

KwChordTree kw_chord_tree_of(const KwConvolution *convolution) {
    const KwChordTree tree = {convolution,
                              g_new0(KwXyBox, 4 * (size_t)(convolution->chords->len / LEAF + 1))};
    make_boxes(&tree, root_of(convolution));
    return tree;
}

void kw_chord_tree_clear(KwChordTree *tree) {
    g_free(tree->boxes);
}

// `a` is `b`, or comes before it.
static bool visit_pairs(const Walk *walk, Branch a, Branch b) {
    if (!kw_xy_boxes_meet(walk->boxes[a.node], walk->boxes[b.node]))
        return true;
    bool more = true;
    if (MAX(a.to - a.from, b.to - b.from) <= LEAF) {
        for (int i = a.from; i < a.to; i++)
            for (int k = MAX(b.from, i + 1); more && k < b.to; k++)
                more = walk->visit((int[]){i, k}, walk->data);
    } else if (a.node == b.node) {
        for (int k = 0; more && k < 3; k++)
            more = visit_pairs(walk, half_of(a, k / 2), half_of(a, k > 0));
    } else {
        const bool first = a.to - a.from >= b.to - b.from;
        for (int k = 0; more && k < 2; k++)
            more = visit_pairs(walk, first ? half_of(a, k) : a, first ? b : half_of(b, k));
    }
    return more;
}

void kw_chord_tree_pairs(const KwChordTree *tree, bool (*visit)(const int pair[2], gpointer data),
                         gpointer data) {
    const Branch root = root_of(tree->convolution);
    visit_pairs(&(Walk){tree->boxes, visit, data}, root, root);
}

static double depth_behind(const KwConvolution *convolution, int index, KwXy point) {
    const KwOffsetChord *chord = kw_convolution_chord(convolution, index);
    const KwOffsetRun *run = kw_chord_run(convolution, chord);
    if (!run || chord->folded || run->segment->mitre)
        return 0;
    double t = (chord->t[0] + chord->t[1]) / 2;
    for (int round = 0; round < NEWTON_STEPS; round++) {
        const KwOffsetPoint foot = kw_offset_run_at(run, t);
        t = fmax(0, fmin(1, t + kw_xy_dot(point - foot.point, foot.tangent) / foot.speed));
    }
    return convolution->distance - cabs(kw_xy_segment_at(run->segment, 0, t).point - point);
}

static double depth_in(const KwChordTree *tree, Branch branch, KwXy point) {
    const KwXy room = 3 * tree->convolution->sag * (1 + I);
    const KwXyBox near = {point - room, point + room};
    if (!kw_xy_boxes_meet(tree->boxes[branch.node], near))
        return 0;
    if (branch.to - branch.from > LEAF)
        return fmax(depth_in(tree, half_of(branch, 0), point),
                    depth_in(tree, half_of(branch, 1), point));
    double depth = 0;
    for (int i = branch.from; i < branch.to; i++)
        if (kw_xy_boxes_meet(box_of(tree->convolution, i), near))
            depth = fmax(depth, depth_behind(tree->convolution, i, point));
    return depth;
}

double kw_chord_tree_depth(const KwChordTree *tree, KwXy point) {
    return depth_in(tree, root_of(tree->convolution), point);
}
