// Whether a surface has a fold that its original lacks, judged by the normals on a lattice.
#pragma once

#include "core/edit/simplify/patch.h"

typedef struct {
    GArray *ticks[2];
    double *normals; // of the original; zero outside the trims and near poles
} KwFoldCheck;

KwFoldCheck kw_fold_check_of(const KwSpline *original, const KwTrims *trims);
void kw_fold_check_clear(KwFoldCheck *check);

void kw_fold_check_judge(const KwFoldCheck *check, const KwSpline *result, KwVerdict *verdict);
