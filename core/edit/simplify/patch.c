#include "core/edit/simplify/patch.h"

#include "core/spline/spline-private.h"

KwBrep *kw_patches_brep(const KwSimplifyPatch *patches, int count) {
    g_autofree KwMember *members = g_new0(KwMember, count + 1);
    for (int i = 0; i < count; i++)
        members[i] = (KwMember){.number = i,
                                patches[i].original,
                                patches[i].result ? patches[i].result : patches[i].original,
                                patches[i].joins};
    return kw_brep_new(members, count);
}

void kw_verdict_add(KwVerdict *verdict, double excess, KwRestraint restraint, const KwSpace *space,
                    const double *at) {
    const int row = space->directions > 1 ? kw_zone_of(space->knots[1], at[1]) : 0;
    double *zone = &verdict->zones.at[row][kw_zone_of(space->knots[0], at[0])];
    *zone = excess > *zone ? excess : *zone;
    if (excess > verdict->excess) {
        verdict->excess = excess;
        verdict->restraint = restraint;
    }
}
