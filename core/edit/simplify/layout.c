#include "core/edit/simplify/layout.h"

#include "core/basis/knots-private.h"

// Continuity beyond this may be given up.
enum {
    SMOOTH_ENOUGH = 2
};

KwBreaks *kw_layout_copy(const KwBreaks *layout) {
    KwBreaks *copy = g_memdup2(layout, sizeof *layout);
    copy->items = g_array_copy(layout->items);
    return copy;
}

bool kw_layout_is_free(const KwKnots *source, int degree) {
    return degree > MIN(source->degree - 1, SMOOTH_ENOUGH);
}

// At the start of `*element`, which moves past the knots that are the `same` as that one.
static int continuity_from(const KwKnots *source, int *element, double same) {
    const double value = kw_knots_border(source, *element);
    int continuity = source->degree;
    do
        continuity -= kw_knots_multiplicity(source, source->spans[*element]);
    while (++*element < source->elements && kw_knots_border(source, *element) - value <= same);
    return MAX(continuity, -1);
}

KwBreaks *kw_layout_of(const KwKnots *source, int degree, bool bare) {
    g_autoptr(KwBreaks) layout =
        kw_breaks_new(degree, kw_knots_start(source), kw_knots_end(source));
    layout->periodic = source->periodic;
    const double same = kw_same_knot(layout->range[0], layout->range[1]);
    for (int e = 0; e < (bare ? 1 : source->elements);) {
        const double value = kw_knots_border(source, e);
        const bool first = e == 0;
        const int continuity = continuity_from(source, &e, same);
        if (first ? !source->periodic : layout->range[1] - value <= same)
            continue;
        if (degree > MIN(continuity, SMOOTH_ENOUGH))
            kw_breaks_add(layout, value, MAX(1, degree - continuity));
        else if (first)
            return NULL;
    }
    return g_steal_pointer(&layout);
}

double kw_layout_value(const KwBreaks *layout, int index) {
    if (index < 0 || index >= kw_breaks_count(layout))
        return layout->range[index >= 0];
    return kw_breaks_at(layout, index)->value;
}

bool kw_layout_can_move(const KwBreaks *layout, int index) {
    return index >= layout->periodic && index < kw_breaks_count(layout) &&
           kw_breaks_at(layout, index)->multiplicity == 1;
}

double kw_layout_map(const KwKnots *from, const KwKnots *to, bool reversed, double t) {
    const int element = t < kw_knots_end(from) ? kw_knots_find(from, t) : from->elements;
    const double start = kw_knots_border(from, element);
    const double image = kw_knots_border(to, reversed ? to->elements - element : element);
    if (t == start)
        return image;
    const double end = kw_knots_border(from, element + 1);
    const double next = kw_knots_border(to, reversed ? to->elements - element - 1 : element + 1);
    if (image == start && next == end)
        return t;
    return image + (t - start) / (end - start) * (next - image);
}

KwKnots *kw_layout_knots(const KwBreaks *layout, const KwKnots *from, const KwKnots *to,
                         bool reversed) {
    g_autoptr(KwBreaks) mapped =
        kw_breaks_new(layout->degree, kw_knots_start(to), kw_knots_end(to));
    mapped->periodic = layout->periodic;
    if (layout->periodic)
        kw_breaks_add(mapped, mapped->range[0], kw_breaks_at(layout, 0)->multiplicity);
    const int count = kw_breaks_count(layout);
    for (int i = layout->periodic; i < count; i++) {
        const KwBreak *item = kw_breaks_at(layout, reversed ? count - 1 - i + layout->periodic : i);
        kw_breaks_add(mapped, kw_layout_map(from, to, reversed, item->value), item->multiplicity);
    }
    return kw_breaks_to_knots(mapped);
}

void kw_layout_replace(KwBreaks **layout, KwBreaks *next) {
    g_clear_pointer(layout, kw_breaks_free);
    *layout = next;
}
