#include "core/tmesh/stretch.h"

#include "core/basis/knots-private.h"

double kw_tmesh_tolerance(const KwTMesh *mesh, int d) {
    return kw_same_knot(kw_tmesh_value(mesh, d, 0),
                        kw_tmesh_value(mesh, d, kw_tmesh_last(mesh, d)));
}

// The first line whose value is above `value`, or not below it if `or_equal`.
static int first_above(const KwTMesh *mesh, int d, double value, bool or_equal) {
    int low = 0;
    int high = kw_tmesh_last(mesh, d) + 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        const double there = kw_tmesh_value(mesh, d, middle);
        if (there > value || (or_equal && there == value))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

KwRun kw_tmesh_group(const KwTMesh *mesh, int d, double value) {
    const double tolerance = kw_tmesh_tolerance(mesh, d);
    return (KwRun){first_above(mesh, d, value - tolerance, true),
                   first_above(mesh, d, value + tolerance, false) - 1};
}

static double snap(const KwTMesh *mesh, int d, double value, double slack) {
    const int above = CLAMP(first_above(mesh, d, value, true), 1, kw_tmesh_last(mesh, d));
    const double low = kw_tmesh_value(mesh, d, above - 1);
    const double high = kw_tmesh_value(mesh, d, above);
    const double nearest = value - low < high - value ? low : high;
    return ABS(nearest - value) <= slack ? nearest : value;
}

KwRun kw_tmesh_range(const KwTMesh *mesh, int d, double from, double to, double slack) {
    const KwRun range = {
        MAX(first_above(mesh, d, snap(mesh, d, from, slack), false) - 1, 0),
        MIN(first_above(mesh, d, snap(mesh, d, to, slack), true), kw_tmesh_last(mesh, d))};
    return kw_tmesh_through_frame(mesh, 1 - d, range);
}

static bool has_length(const KwTMesh *mesh, int d, KwRun run) {
    return kw_tmesh_value(mesh, 1 - d, run.from) < kw_tmesh_value(mesh, 1 - d, run.to);
}

// The next index after `at` where a run of the line begins or ends, if it is before `limit`.
static int next_change(const GArray *runs, int at, int limit) {
    const int index = kw_runs_search(runs, at + 1);
    if (index == kw_runs_count(runs))
        return limit;
    const KwRun run = kw_runs_at(runs, index);
    return MIN(run.from > at ? run.from : run.to, limit);
}

GArray *kw_tmesh_portions(const KwTMesh *mesh, const KwStretch *stretch) {
    const KwRun group = kw_tmesh_group(mesh, stretch->d, stretch->value);
    GArray *portions = g_array_new(false, false, sizeof(KwPortion));
    for (int at = stretch->range.from; at < stretch->range.to;) {
        KwPortion portion = {.range = {at, stretch->range.to}};
        for (int i = group.from; i <= group.to; i++) {
            portion.range.to =
                next_change(kw_tmesh_runs(mesh, stretch->d, i), at, portion.range.to);
            portion.multiplicity += kw_tmesh_covers(mesh, stretch->d, i, (KwRun){at, at + 1});
        }
        portion.has_length = has_length(mesh, stretch->d, portion.range);
        g_array_append_val(portions, portion);
        at = portion.range.to;
    }
    return portions;
}

KwRun kw_tmesh_multiplicities(const KwTMesh *mesh, const KwStretch *stretch) {
    g_autoptr(GArray) portions = kw_tmesh_portions(mesh, stretch);
    KwRun found = {G_MAXINT, 0};
    for (guint i = 0; i < portions->len; i++) {
        const KwPortion *portion = &g_array_index(portions, KwPortion, i);
        if (portion->has_length)
            found = (KwRun){MIN(found.from, portion->multiplicity),
                            MAX(found.to, portion->multiplicity)};
    }
    return found;
}

// A line of the knot that is absent on `range`: one that would just go on, if there is one, and a
// new one if none is free.
static int free_line(KwTMesh *mesh, const KwStretch *stretch, KwRun range) {
    const int d = stretch->d;
    const KwRun group = kw_tmesh_group(mesh, d, stretch->value);
    int best = -1;
    int most = -1;
    for (int i = group.from; i <= group.to; i++) {
        const int touches = kw_tmesh_covers(mesh, d, i, (KwRun){range.from, range.from}) +
                            kw_tmesh_covers(mesh, d, i, (KwRun){range.to, range.to});
        if (touches > most && !kw_tmesh_covers(mesh, d, i, range)) {
            best = i;
            most = touches;
        }
    }
    if (best >= 0)
        return best;
    const double value =
        group.to >= group.from ? kw_tmesh_value(mesh, d, group.to) : stretch->value;
    kw_tmesh_insert_lines(mesh, d, &value, 1);
    return group.to + 1;
}

// Draws across the repeats of a crossing knot where the line goes on beyond them.
static void draw(KwTMesh *mesh, int d, int index, KwRun range) {
    const GArray *runs = kw_tmesh_runs(mesh, d, index);
    const int next = kw_runs_search(runs, range.from);
    if (next > 0 && !has_length(mesh, d, (KwRun){kw_runs_at(runs, next - 1).to, range.from}))
        range.from = kw_runs_at(runs, next - 1).to;
    const int after = kw_runs_search(runs, range.to + 1);
    if (after < kw_runs_count(runs) && kw_runs_at(runs, after).from > range.to &&
        !has_length(mesh, d, (KwRun){range.to, kw_runs_at(runs, after).from}))
        range.to = kw_runs_at(runs, after).from;
    kw_tmesh_draw(mesh, d, index, range);
}

// One more line on each portion whose multiplicity is within `among`. Returns whether any with a
// length got one.
static bool add_layer(KwTMesh *mesh, const KwStretch *stretch, KwRun among) {
    g_autoptr(GArray) portions = kw_tmesh_portions(mesh, stretch);
    bool any = false;
    for (guint i = 0; i < portions->len; i++) {
        const KwPortion *portion = &g_array_index(portions, KwPortion, i);
        if (!portion->has_length || portion->multiplicity < among.from ||
            portion->multiplicity > among.to)
            continue;
        draw(mesh, stretch->d, free_line(mesh, stretch, portion->range), portion->range);
        any = true;
    }
    return any;
}

void kw_tmesh_fill(KwTMesh *mesh, const KwStretch *stretch, int least) {
    while (add_layer(mesh, stretch, (KwRun){0, least - 1}))
        continue;
}

bool kw_tmesh_raise(KwTMesh *mesh, const KwStretch *stretch, int most) {
    return add_layer(mesh, stretch, (KwRun){1, most - 1});
}

static void ban(KwTMesh *mesh, int d, int index, KwRun range) {
    kw_tmesh_erase(mesh, d, index, range);
    kw_runs_add(&kw_tmesh_line(mesh, d, index)->runs[KW_BANNED], range);
}

// Erasing can leave a run that only joins the repeats of a crossing knot.
static void erase_stubs(KwTMesh *mesh, const KwStretch *stretch) {
    const int d = stretch->d;
    const KwRun group = kw_tmesh_group(mesh, d, stretch->value);
    for (int i = group.from; i <= group.to; i++) {
        for (int k = kw_runs_count(kw_tmesh_runs(mesh, d, i)) - 1; k >= 0; k--) {
            const KwRun run = kw_runs_at(kw_tmesh_runs(mesh, d, i), k);
            if (!has_length(mesh, d, run) && run.to >= stretch->range.from &&
                run.from <= stretch->range.to)
                ban(mesh, d, i, run);
        }
    }
}

bool kw_tmesh_lower(KwTMesh *mesh, const KwStretch *stretch, int least) {
    g_autoptr(GArray) portions = kw_tmesh_portions(mesh, stretch);
    const KwRun group = kw_tmesh_group(mesh, stretch->d, stretch->value);
    bool any = false;
    for (guint i = 0; i < portions->len; i++) {
        const KwPortion *portion = &g_array_index(portions, KwPortion, i);
        if (portion->multiplicity <= least)
            continue;
        int line = group.to;
        while (!kw_tmesh_covers(mesh, stretch->d, line, portion->range))
            line--;
        ban(mesh, stretch->d, line, portion->range);
        any |= portion->has_length;
    }
    erase_stubs(mesh, stretch);
    return any;
}

bool kw_tmesh_clear(KwTMesh *mesh, const KwStretch *stretch) {
    const bool any = kw_tmesh_multiplicities(mesh, stretch).to > 0;
    const KwRun group = kw_tmesh_group(mesh, stretch->d, stretch->value);
    for (int i = group.from; i <= group.to; i++)
        ban(mesh, stretch->d, i, stretch->range);
    erase_stubs(mesh, stretch);
    return any;
}
