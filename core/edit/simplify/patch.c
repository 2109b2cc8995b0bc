#include "core/edit/simplify/patch.h"

KwBrep *kw_patches_brep(const KwSimplifyPatch *patches, int count) {
    g_autofree KwMember *members = g_new0(KwMember, count + 1);
    for (int i = 0; i < count; i++)
        members[i] = (KwMember){i, patches[i].original,
                                patches[i].result ? patches[i].result : patches[i].original,
                                patches[i].joins};
    return kw_brep_new(members, count);
}
