// What must hold in the window whatever was done in it.
#pragma once

#include "core/document/model.h"

// At any moment, also while work is running. `first` is the model that was opened.
void assert_consistent(const KwModel *first, GRand *random);

// The document comes back whole from a file.
void assert_reopens(void);
