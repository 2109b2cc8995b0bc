#include "core/umesh/halving.h"

#include "core/umesh/edit.h"

void kw_umesh_divide(KwUMesh *mesh, const double (*shares)[2]) {
    const int count = (int)mesh->faces->len;
    for (int f = 0; f < count; f++) {
        const double own[] = {shares ? shares[f][0] : 0.5, shares ? shares[f][1] : 0.5};
        const int axis = own[0] == 0;
        if (own[axis] == 0)
            continue;
        const KwArea box = kw_uface(mesh, f)->box;
        const int link = kw_umesh_split(
            mesh, f, axis, box.from[axis] + own[axis] * (box.to[axis] - box.from[axis]));
        // The parts may have other coordinates now, and the next cut renumbers one side of the
        // link.
        const KwULink sides[] = {*kw_ulink(mesh, link), *kw_ulink(mesh, link ^ 1)};
        for (int k = 0; axis == 0 && own[1] > 0 && k < 2; k++) {
            const int along = kw_heading_axis(sides[k].heading);
            const double way = (k ? 1 - own[1] : own[1]) * (box.to[1] - box.from[1]);
            kw_umesh_split(mesh, sides[k].face, along,
                           sides[k].at[along] + kw_heading_sign(sides[k].heading) * way);
        }
    }
}

typedef enum {
    UNDECIDED,
    STAYS,
    GOES,
} Fate;

// A straight run of edges that are all allowed, or all not.
typedef struct {
    guint first, end; // in `links`
    Fate fate;
} Line;

typedef struct {
    const KwUMesh *mesh;
    GArray *lines, *links, *queue;
    int *line_of; // for each edge, one more than its line
} Job;

static void add_line(const Job *job, int link, const bool *allowed) {
    const KwUMesh *mesh = job->mesh;
    Line line = {job->links->len, .fate = allowed && !allowed[link / 2] ? STAYS : UNDECIDED};
    const int starts[] = {link, kw_ulink_ahead(mesh, link ^ 1)};
    for (int side = 0; side < 2; side++)
        for (int l = starts[side];
             l >= 0 && !job->line_of[l / 2] && (!allowed || allowed[l / 2] == allowed[link / 2]);
             l = kw_ulink_ahead(mesh, l)) {
            job->line_of[l / 2] = (int)job->lines->len + 1;
            g_array_append_val(job->links, l);
            if (kw_uedge_of(mesh, l)->multiplicity == KW_UMESH_DEGREE ||
                kw_uvertex_of(mesh, l)->capped || kw_uvertex_of(mesh, l ^ 1)->capped)
                line.fate = STAYS;
        }
    line.end = job->links->len;
    if (line.fate == STAYS)
        g_array_append_val(job->queue, job->lines->len);
    g_array_append_val(job->lines, line);
}

// Gives `fate` to the undecided lines across the faces on both sides of one. Those beside a line
// that goes stay at once, so that no two neighbours go.
static void decide_beside(const Job *job, int index, Fate fate, GArray *decided) {
    const KwUMesh *mesh = job->mesh;
    const Line *line = &g_array_index(job->lines, Line, index);
    for (guint i = 2 * line->first; i < 2 * line->end; i++) {
        const KwULink *own = kw_ulink(mesh, kw_found_at(job->links, i / 2) ^ (int)(i % 2));
        for (int l = own->face < 0 ? -1 : kw_uface(mesh, own->face)->link; l >= 0;
             l = kw_ulink_after(mesh, l)) {
            int other = job->line_of[l / 2] - 1;
            if (kw_ulink(mesh, l)->heading != (own->heading ^ 2) ||
                g_array_index(job->lines, Line, other).fate != UNDECIDED)
                continue;
            g_array_index(job->lines, Line, other).fate = fate;
            if (fate == GOES)
                decide_beside(job, other, STAYS, decided);
            else
                g_array_append_val(decided, other);
        }
    }
}

void kw_umesh_doom_alternate(KwUMesh *mesh, const bool *allowed) {
    g_autoptr(GArray) lines = g_array_new(false, false, sizeof(Line));
    g_autoptr(GArray) links = kw_found_new();
    g_autoptr(GArray) queue = kw_found_new();
    g_autofree int *line_of = g_new0(int, mesh->edges->len);
    const Job job = {mesh, lines, links, queue, line_of};
    // The oldest vertices come first, and their lines stay where nothing else decides.
    for (int v = 0; v < (int)mesh->vertices->len; v++) {
        int spokes[KW_MOST_SPOKES + 1];
        const int count = kw_umesh_spokes(mesh, v, spokes);
        for (int k = 0; k < count; k++)
            if (spokes[k] >= 0 && !line_of[spokes[k] / 2])
                add_line(&job, spokes[k], allowed);
    }
    for (guint next = 0, seed = 0; seed < lines->len; seed++) {
        for (; next < queue->len; next++)
            decide_beside(&job, kw_found_at(queue, next), GOES, queue);
        if (g_array_index(lines, Line, seed).fate == UNDECIDED) {
            g_array_index(lines, Line, seed).fate = STAYS;
            decide_beside(&job, (int)seed, GOES, queue);
        }
    }
    for (int l = 0; l < (int)mesh->links->len; l += 2)
        kw_uedge_of(mesh, l)->doomed = g_array_index(lines, Line, line_of[l / 2] - 1).fate == GOES;
}
