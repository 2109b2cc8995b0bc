// Motions of the parameter plane that keep its grid: quarter turns and shifts.
#pragma once

#include "core/tmesh/boxes.h"

// A heading is a number of quarter turns from +u: 0 to 3, anticlockwise.
static inline int kw_heading_axis(int heading) {
    return heading & 1;
}

static inline double kw_heading_sign(int heading) {
    return heading & 2 ? -1 : 1;
}

// It turns about the origin, and then shifts. All zero is the identity.
typedef struct {
    int turn;
    double shift[2];
} KwMotion;

// `moved` may be `at`.
static inline void kw_motion_apply(KwMotion motion, const double at[2], double moved[2]) {
    const int odd = motion.turn & 1;
    const double u = kw_heading_sign(motion.turn + odd) * at[odd] + motion.shift[0];
    moved[1] = kw_heading_sign(motion.turn) * at[!odd] + motion.shift[1];
    moved[0] = u;
}

// That with this turn which takes `from` to `to`.
static inline KwMotion kw_motion_between(int turn, const double from[2], const double to[2]) {
    KwMotion motion = {turn & 3, {0, 0}};
    double turned[2];
    kw_motion_apply(motion, from, turned);
    for (int d = 0; d < 2; d++)
        motion.shift[d] = to[d] - turned[d];
    return motion;
}

// First `inner`, then `outer`.
static inline KwMotion kw_motion_after(KwMotion outer, KwMotion inner) {
    KwMotion both = {(outer.turn + inner.turn) & 3, {0, 0}};
    kw_motion_apply(outer, inner.shift, both.shift);
    return both;
}

static inline KwMotion kw_motion_inverse(KwMotion motion) {
    const double origin[] = {0, 0};
    return kw_motion_between(-motion.turn, motion.shift, origin);
}

static inline KwArea kw_motion_area(KwMotion motion, const KwArea *area) {
    double a[2];
    double b[2];
    kw_motion_apply(motion, area->from, a);
    kw_motion_apply(motion, area->to, b);
    const KwArea moved = {{MIN(a[0], b[0]), MIN(a[1], b[1])}, {MAX(a[0], b[0]), MAX(a[1], b[1])}};
    return moved;
}

static inline KwArea kw_area_grown(KwArea area, double margin) {
    for (int d = 0; d < 2; d++) {
        area.from[d] -= margin;
        area.to[d] += margin;
    }
    return area;
}
