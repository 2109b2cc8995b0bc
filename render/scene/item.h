// One visible object of a scene: its two versions as they are drawn, and its error.
#pragma once

#include "core/document/object.h"
#include "render/scene/shell.h"

typedef enum {
    KW_ORIGINAL,
    KW_RESULT,
    KW_VERSIONS
} KwVersion;

typedef struct {
    const KwObject *object;
    KwDrawable *shapes[KW_VERSIONS];
    KwShell *shell; // or NULL

    KwMetric metric;          // on show
    const KwObject *measured; // with its deviation in that: `object` or `other`
    KwObject *other; // a copy with the deviation in the metric that is not its own, once known
} KwItem;

typedef struct {
    const KwLens *lens;
    int budget; // of vertices for each version
    const char *units;
    GCancellable *cancellable;
    bool reversed; // the side that counts is against the normal
} KwMaking;

// Takes what still holds from `before`, which may be NULL; its shapes only if its lens was `alike`.
// Meaningless once cancelled.
KwItem kw_item_make(const KwMaking *making, const KwObject *object, const KwItem *before,
                    bool alike);
void kw_item_clear(KwItem *item);

// Whether the result has the domain and the trims of the original.
bool kw_shares_parameters(const KwObject *object);

// kw_object_metric(), but a volume has no measure by shape.
static inline KwMetric kw_own_metric(const KwObject *object) {
    return kw_space_directions(kw_spline_space(object->result)) < 3 ? kw_object_metric(object)
                                                                    : KW_METRIC_PARAMETER;
}

// A copy with the deviation in the metric that is not its own; NULL where there is no such measure.
KwObject *kw_in_other_metric(const KwObject *object, GCancellable *cancellable);

// The bit 1 << metric, or none if it is exact in either metric.
static inline unsigned kw_item_metrics(const KwItem *item) {
    return (unsigned)(item->metric == KW_METRIC_SHAPE || !item->measured->deviation.exact)
           << item->metric;
}

// What is picked and marked in the pane of `version`. Places and knots are those of the result, and
// after simplifying by shape the original has others.
static inline const KwDrawable *kw_item_marked(const KwItem *item, KwVersion version) {
    return item->shapes[kw_own_metric(item->object) == KW_METRIC_SHAPE ? KW_RESULT : version];
}

// The distance at parameters of the result, as its colour shows it. By shape it is NaN where the
// colours are not those of the error.
double kw_item_error_at(const KwItem *item, const double *at);
