// Where a file marks off its objects, a faulty one costs only itself.
#pragma once

#include "core/document/model.h"

// An empty list of GError, which owns them.
GPtrArray *kw_faults_new(void);

// Takes the error for which an object is left out, and clears `*fault`.
void kw_faults_add(GPtrArray *faults, GError **fault);

// Warns of the objects that were left out. If `model` has no other, fails with the first fault.
bool kw_faults_report(const GPtrArray *faults, const KwModel *model, GPtrArray *warnings,
                      GError **error);
