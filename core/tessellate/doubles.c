#include "core/tessellate/doubles.h"

#include "core/base/arrays.h"

// The side of a triangle that has a node for an end.
typedef struct {
    guint32 low; // the smaller id
    int member;
    guint corner; // at which it begins
} Side;

// A vertex that goes into the side at a corner.
typedef struct {
    guint corner;
    guint32 vertex;
} Split;

// All such sides, by the larger id.
typedef struct {
    KwMeshSheet *sheets;
    const KwBrep *brep;
    guint32 first_node, first_free;
    guint *starts; // for each node, and one beyond
    Side *sides;
    GArray **splits; // for each member, or NULL
    guint32 added;
} Edges;

static KwMeshSheet *sheet_of(const Edges *edges, const Side *side) {
    return &edges->sheets[edges->brep->members[side->member].number];
}

static guint32 *corner_of(const Edges *edges, const Side *side, guint step) {
    return kw_sheet_corners(sheet_of(edges, side), side->corner / 3) + (side->corner + step) % 3;
}

static guint32 id_of(const Edges *edges, const Side *side, guint step) {
    return kw_sheet_id(sheet_of(edges, side), *corner_of(edges, side, step));
}

// With `sides`, they are entered, and each start moves to the next. Before that they are counted.
static void list_sides(const Edges *edges) {
    for (int member = 0; member < edges->brep->member_count; member++) {
        const KwMeshSheet *sheet = &edges->sheets[edges->brep->members[member].number];
        for (guint i = 0; i < kw_sheet_triangles(sheet); i++) {
            const guint32 *c = kw_sheet_corners(sheet, i);
            for (guint k = 0; k < 3 && kw_sheet_reaches(sheet, c, edges->first_node); k++) {
                const guint32 from = kw_sheet_id(sheet, c[k]);
                const guint32 to = kw_sheet_id(sheet, c[(k + 1) % 3]);
                if (MAX(from, to) < edges->first_node)
                    continue;
                guint *start = &edges->starts[MAX(from, to) - edges->first_node + 1];
                if (edges->sides)
                    edges->sides[start[0]++] = (Side){MIN(from, to), member, 3 * i + k};
                else
                    start[1]++;
            }
        }
    }
}

static int compare_sides(const void *first, const void *second) {
    const Side *a = first;
    const Side *b = second;
    if (a->low != b->low)
        return kw_compare(a->low, b->low);
    return a->member != b->member ? a->member - b->member : kw_compare(a->corner, b->corner);
}

// 1 if it runs towards the larger id as seen from outside, else -1; 0 once it is left out.
static int way_of(const Edges *edges, const Side *side) {
    const KwJoins *joins = edges->brep->members[side->member].joins;
    if (*corner_of(edges, side, 0) == *corner_of(edges, side, 1))
        return 0;
    const bool turned = joins->reversed && !sheet_of(edges, side)->mesh.hollow;
    return (id_of(edges, side, 0) == side->low) != turned ? 1 : -1;
}

static const KwBody *body_of(const Edges *edges, const Side *side) {
    return edges->brep->members[side->member].joins->body;
}

static bool are_partners(const Edges *edges, const Side *a, const Side *b) {
    return body_of(edges, a) == body_of(edges, b) && way_of(edges, a) * way_of(edges, b) < 0;
}

static void leave_out(const Edges *edges, const Side *side) {
    *corner_of(edges, side, 1) = *corner_of(edges, side, 2) = *corner_of(edges, side, 0);
}

typedef void EdgeFunc(Edges *edges, const Side *sides, guint count);

static void cancel(Edges *edges, const Side *sides, guint count) {
    for (const Side *a = sides; a < sides + count; a++) {
        for (const Side *b = a + 1; b < sides + count; b++) {
            if (!are_partners(edges, a, b) || id_of(edges, a, 2) != id_of(edges, b, 2))
                continue;
            leave_out(edges, a);
            leave_out(edges, b);
        }
    }
}

static void add_split(const Edges *edges, const Side *side, const double *point) {
    KwMeshSheet *sheet = sheet_of(edges, side);
    const guint32 from = *corner_of(edges, side, 0);
    const guint32 to = *corner_of(edges, side, 1);
    if (!edges->splits[side->member])
        edges->splits[side->member] = g_array_new(false, false, sizeof(Split));
    const Split split = {side->corner,
                         kw_sheet_add(sheet, from, to, edges->first_free + edges->added, point)};
    g_array_append_val(edges->splits[side->member], split);
}

static void separate(Edges *edges, const Side *sides, guint count) {
    g_autofree guint *pairs = g_new0(guint, count); // the number of each in its body, from 1
    for (guint i = 0; i < count; i++) {
        guint k = i + 1;
        while (k < count && (pairs[k] || !are_partners(edges, &sides[i], &sides[k])))
            k++;
        if (pairs[i] || k == count)
            continue;
        guint before = 0;
        for (guint j = 0; j < i; j++)
            if (body_of(edges, &sides[j]) == body_of(edges, &sides[i]))
                before = MAX(before, pairs[j]);
        pairs[i] = pairs[k] = before + 1;
        if (before == 0)
            continue;
        const KwMeshSheet *sheet = sheet_of(edges, &sides[i]);
        const bool up = id_of(edges, &sides[i], 0) == sides[i].low;
        const double *from = kw_sheet_point(sheet, *corner_of(edges, &sides[i], !up));
        const double *to = kw_sheet_point(sheet, *corner_of(edges, &sides[i], up));
        double point[3];
        for (int c = 0; c < 3; c++)
            point[c] = from[c] + (to[c] - from[c]) / (before + 1);
        add_split(edges, &sides[i], point);
        add_split(edges, &sides[k], point);
        edges->added++;
    }
}

static void for_each_edge(Edges *edges, guint least, EdgeFunc *func) {
    for (guint32 node = 0; node < edges->first_free - edges->first_node; node++) {
        const Side *stop = edges->sides + edges->starts[node + 1];
        for (const Side *first = edges->sides + edges->starts[node], *end = first; first < stop;
             first = end) {
            while (end < stop && end->low == first->low)
                end++;
            if (end - first >= least)
                func(edges, first, (guint)(end - first));
        }
    }
}

// A triangle that is split gives each of its other sides to the part that has it.
static void apply_splits(KwMeshSheet *sheet, const GArray *splits) {
    g_autoptr(GHashTable) moved = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < splits->len; i++) {
        const Split *split = &g_array_index(splits, Split, i);
        guint corner = split->corner;
        for (gpointer next; (next = g_hash_table_lookup(moved, GUINT_TO_POINTER(corner)));)
            corner = GPOINTER_TO_UINT(next);
        guint32 *c = kw_sheet_corners(sheet, corner / 3);
        const guint32 rest[] = {split->vertex, c[(corner + 1) % 3], c[(corner + 2) % 3]};
        c[(corner + 1) % 3] = split->vertex;
        g_hash_table_insert(moved, GUINT_TO_POINTER(corner / 3 * 3 + (corner + 1) % 3),
                            GUINT_TO_POINTER(sheet->mesh.cells->len + 1));
        g_array_append_vals(sheet->mesh.cells, rest, 3);
    }
}

guint32 kw_sheets_mend_doubles(KwMeshSheet *sheets, const KwBrep *brep, guint32 first_node,
                               guint32 first_free) {
    const guint32 nodes = first_free - first_node;
    g_autofree guint *starts = g_new0(guint, (size_t)nodes + 2);
    Edges edges = {sheets, brep, first_node, first_free, starts, NULL, NULL, 0};
    list_sides(&edges);
    for (guint32 i = 0; i <= nodes; i++)
        starts[i + 1] += starts[i];
    g_autofree Side *sides = edges.sides = g_new0(Side, starts[nodes + 1] + 1);
    list_sides(&edges);
    for (guint32 i = 0; i < nodes; i++)
        qsort(sides + starts[i], starts[i + 1] - starts[i], sizeof *sides, compare_sides);

    g_autofree GArray **splits = edges.splits = g_new0(GArray *, brep->member_count + 1);
    for_each_edge(&edges, 2, cancel);
    for_each_edge(&edges, 4, separate);
    for (int i = 0; i < brep->member_count; i++) {
        g_autoptr(GArray) own = splits[i];
        if (own)
            apply_splits(&sheets[brep->members[i].number], own);
        kw_sheet_drop_collapsed(&sheets[brep->members[i].number]);
    }
    return edges.added;
}
