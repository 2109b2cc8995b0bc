#include "core/formats/iga/read.h"

#include "core/base/language.h"
#include "core/formats/iga/embedded.h"
#include "core/formats/raw-spline.h"

static bool *find_used(const KwSpace *space) {
    bool *used = g_new0(bool, kw_space_function_count(space));
    for (int e = 0; e < space->elements; e++)
        for (int a = 0; a < kw_extracted_at(space, e)->count; a++)
            used[kw_extracted_at(space, e)->functions[a]] = true;
    return used;
}

static KwSpline *surface_of(const KwSpace *space, const GArray *nodes, GError **error) {
    g_autofree bool *used = find_used(space);
    g_autofree double *points = g_new(double, (size_t)3 * nodes->len);
    g_autofree double *weights = g_new(double, nodes->len);
    for (guint i = 0; i < nodes->len; i++) {
        const KwIgaNode *node = &g_array_index(nodes, KwIgaNode, i);
        if (!used[i] && node->weight == 0)
            node = &g_array_index(nodes, KwIgaNode, kw_extracted_at(space, 0)->functions[0]);
        memcpy(points + (size_t)3 * i, node->at, sizeof node->at);
        weights[i] = node->weight;
    }
    return kw_spline_new(space, 3, (int)nodes->len, points, weights, error);
}

KwModel *kw_iga_finish(const GArray *nodes, GArray *elements, const char *mesh, KwSkipped *skipped,
                       const KwIo *io, GError **error) {
    g_autoptr(KwSpace) space = kw_space_new_extracted((int)nodes->len, elements, error);
    g_autoptr(KwSpline) surface = space ? surface_of(space, nodes, error) : NULL;
    if (!surface)
        return NULL;
    if (mesh && !kw_iga_embed(surface, mesh, io->warnings))
        kw_skipped_add(skipped, _("T-mesh"));
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add_read(model, NULL, surface, NULL);
    return kw_skipped_report(skipped, model, io->warnings, error);
}
