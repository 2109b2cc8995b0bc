#include "render/scene/traces.h"

#include <string.h>

static int weight_of(const KwUEdge *edge) {
    return edge->multiplicity + KW_UMESH_DEGREE * edge->soft;
}

static guint64 mix(guint64 hash, double value) {
    guint64 bits = 0;
    memcpy(&bits, &value, sizeof bits);
    hash = (hash ^ bits ^ bits >> 32) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 29;
}

// For each face, of its place and its edges, in any order.
static guint64 *hash_faces(const KwUMesh *mesh) {
    guint64 *hashes = g_new0(guint64, mesh->faces->len);
    for (int link = 0; link < (int)mesh->links->len; link++) {
        const KwULink *own = kw_ulink(mesh, link);
        if (own->face >= 0)
            hashes[own->face] += mix(mix(mix(kw_uface(mesh, own->face)->patch + 1,
                                             4 * weight_of(kw_uedge_of(mesh, link)) + own->heading),
                                         own->at[0]),
                                     own->at[1]);
    }
    return hashes;
}

static KwSegment segment_of(const KwArea *area) {
    const int d = area->to[0] - area->from[0] > area->to[1] - area->from[1];
    return (KwSegment){d, area->from[d], area->from[1 - d], area->to[1 - d], 1};
}

static KwArea area_of(const KwSegment *segment) {
    KwArea area;
    area.from[segment->d] = area.to[segment->d] = segment->value;
    area.from[1 - segment->d] = segment->from;
    area.to[1 - segment->d] = segment->to;
    return area;
}

static KwPatchLine trace_of(const KwUMesh *mesh, int link) {
    KwUnfolded laid = kw_atlas_lay(mesh, kw_ulink(mesh, link)->face, (KwMotion){0});
    const KwArea own = kw_atlas_link_area(mesh, &laid, link);
    const int patch = kw_umesh_patch_at(
        mesh, laid.face, (const double[]){kw_area_middle(&own, 0), kw_area_middle(&own, 1)},
        &laid.motion);
    const KwArea area = kw_motion_area(laid.motion, &own);
    return (KwPatchLine){patch, segment_of(&area)};
}

// Of the edge in the middle of a trace; 0 if there is none.
static int weight_at(const KwUMesh *mesh, const KwPatchLine *trace) {
    const KwArea area = area_of(&trace->segment);
    const double at[] = {kw_area_middle(&area, 0), kw_area_middle(&area, 1)};
    const KwUnfolded laid = kw_atlas_face(mesh, trace->patch, at);
    const int d = trace->segment.d;
    for (int heading = d; laid.face >= 0 && heading < 4; heading += 2)
        if (fabs(kw_area_side(&laid.box, heading) - at[d]) <= mesh->slack)
            return weight_of(kw_uedge_of(mesh, kw_atlas_link(mesh, &laid, heading, at[1 - d])));
    return 0;
}

// Faces that both meshes have cancel in a table of sums, which leaves few edges to look at.
GArray *kw_traces_of_changes(const KwUMesh *before, const KwUMesh *after, guint most) {
    const KwUMesh *const meshes[] = {after, before};
    g_autofree guint64 *ours = hash_faces(after);
    g_autofree guint64 *theirs = hash_faces(before);
    const guint64 *const hashes[] = {ours, theirs};
    const guint64 size = 2 * (guint64)after->faces->len + 1;
    g_autofree guint64 *sums = g_new0(guint64, size);
    for (int m = 0; m < 2; m++)
        for (guint face = 0; face < meshes[m]->faces->len; face++)
            sums[hashes[m][face] % size] += m ? -hashes[m][face] : hashes[m][face];

    GArray *changes = g_array_new(false, false, sizeof(KwPatchLine));
    for (int m = 0; m < 2; m++) {
        const KwUMesh *mesh = meshes[m];
        for (int link = 0; link < (int)mesh->links->len && changes->len <= most; link += 2) {
            if (kw_ulink_is_boundary(mesh, link) ||
                sums[hashes[m][kw_ulink(mesh, link)->face] % size] == 0)
                continue;
            const KwPatchLine trace = trace_of(mesh, link);
            const int other = weight_at(meshes[1 - m], &trace);
            if (m ? other == 0 : other != weight_of(kw_uedge_of(mesh, link)))
                g_array_append_val(changes, trace);
        }
    }
    return changes->len > most ? g_array_set_size(changes, 0) : changes;
}

// Adds a KwUElement for what each of the faces has of `area`.
static void cut(const GArray *faces, const KwArea *area, double slack, GArray *pieces) {
    for (guint i = 0; i < faces->len; i++) {
        const KwUnfolded *laid = &g_array_index(faces, KwUnfolded, i);
        const KwArea box = kw_area_grown(laid->box, slack);
        if (!kw_areas_overlap(&box, area))
            continue;
        const KwArea common = kw_areas_common(&box, area);
        KwUElement piece = {laid->face, kw_motion_area(kw_motion_inverse(laid->motion), &common)};
        g_array_append_val(pieces, piece);
    }
}

static void cut_line(const KwUMesh *mesh, const KwPatchLine *trace, int side, GArray *pieces) {
    g_autoptr(GArray) strip = kw_atlas_strip(mesh, trace->patch, &trace->segment, side);
    const KwArea area = area_of(&trace->segment);
    cut(strip, &area, mesh->slack, pieces);
}

// The pieces of a box, and of its outline.
static void cut_box(const KwUMesh *mesh, const KwHighlight *highlight, GArray *pieces,
                    GArray *outline) {
    const KwArea *box = &highlight->area;
    const KwArea common = kw_areas_common(box, kw_patch_box(mesh, highlight->patch));
    const KwUnfolded start =
        kw_atlas_face(mesh, highlight->patch,
                      (const double[]){kw_area_middle(&common, 0), kw_area_middle(&common, 1)});
    if (start.face < 0)
        return;
    g_auto(KwUnfolding) unfolding = kw_unfolding_of(mesh);
    const KwArea window = kw_area_grown(*box, -mesh->slack);
    kw_unfold(&unfolding, start.face, start.motion, &window, KW_UNFOLD_ONCE);
    cut(unfolding.faces, box, mesh->slack, pieces);
    for (int heading = 0; heading < 4; heading++) {
        KwArea side = *box;
        side.from[heading & 1] = side.to[heading & 1] = kw_area_side(box, heading);
        cut(unfolding.faces, &side, mesh->slack, outline);
    }
}

// A piece of a line, on each element that it meets.
static void add_segments(const KwUBasis *basis, const KwUElement *piece, GArray *segments) {
    const KwSegment line = segment_of(&piece->box);
    const double slack = 2 * basis->mesh->slack;
    for (int e = basis->firsts[piece->face]; e < basis->firsts[piece->face + 1]; e++) {
        const KwArea *box = &kw_uelement(basis, e)->box;
        const KwArea grown = kw_area_grown(*box, slack);
        KwArea own = kw_areas_common(&grown, &piece->box);
        if (own.from[line.d] > own.to[line.d] ||
            own.to[1 - line.d] - own.from[1 - line.d] <= 2 * slack)
            continue;
        for (int i = 0; i < 4; i++) {
            const int d = i % 2;
            double *end = (i < 2 ? own.from : own.to) + d;
            *end = CLAMP((*end - box->from[d]) / (box->to[d] - box->from[d]), 0, 1);
            *end = d ? *end : fmin(e + *end, nextafter(e + 1, 0));
        }
        KwSegment segment = {line.d, own.from[line.d], own.from[1 - line.d], own.to[1 - line.d], 1};
        g_array_append_val(segments, segment);
    }
}

static bool is_covered(const GArray *cover, const KwUElement *piece, double slack) {
    bool covered = false;
    for (guint i = 0; !covered && i < cover->len; i++) {
        const KwUElement *other = &g_array_index(cover, KwUElement, i);
        const KwArea box = kw_area_grown(other->box, 2 * slack);
        covered = other->face == piece->face && kw_area_holds(&box, piece->box.from) &&
                  kw_area_holds(&box, piece->box.to);
    }
    return covered;
}

void kw_traces_mark(const KwSpace *space, const KwHighlight *highlight, const GArray *changes,
                    GArray *own, GArray *repaired) {
    const KwUBasis *basis = kw_space_ubasis(space);
    const KwUMesh *mesh = basis->mesh;
    g_autoptr(GArray) asked = g_array_new(false, false, sizeof(KwUElement));
    g_autoptr(GArray) cover = g_array_new(false, false, sizeof(KwUElement));
    g_autoptr(GArray) changed = g_array_new(false, false, sizeof(KwUElement));
    if (highlight->boxed) {
        cut_box(mesh, highlight, cover, asked);
    } else {
        const int d = highlight->direction;
        KwPatchLine line = {
            highlight->patch,
            {d, highlight->knot, highlight->area.from[1 - d], highlight->area.to[1 - d], 1}};
        cut_line(mesh, &line, 1, asked);
        g_array_append_vals(cover, asked->data, asked->len);
        cut_line(mesh, &line, -1, cover);
        line.segment.value = highlight->origin;
        for (int side = -1; highlight->moves && side < 2; side += 2)
            cut_line(mesh, &line, side, cover);
    }
    for (guint i = 0; changes && i < changes->len; i++)
        cut_line(mesh, &g_array_index(changes, KwPatchLine, i), 1, changed);
    for (guint i = 0; i < asked->len; i++)
        add_segments(basis, &g_array_index(asked, KwUElement, i), own);
    for (guint i = 0; i < changed->len; i++) {
        const KwUElement *piece = &g_array_index(changed, KwUElement, i);
        if (!is_covered(cover, piece, mesh->slack))
            add_segments(basis, piece, repaired);
        else if (highlight->boxed)
            add_segments(basis, piece, own);
    }
}
