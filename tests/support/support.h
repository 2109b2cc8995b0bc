// What all tests share: files, steps, and assertions about splines and refusals.
#pragma once

#include "core/document/change.h"
#include "core/knotwork.h"
#include "core/spline/spline-private.h"

// A path under tests/data, valid until the test ends.
const char *data_path(const char *name);

// A folder that is removed after the test, and a path in it. Valid until the test ends.
const char *scratch_folder(void);
const char *scratch_path(const char *name);

// Writes a scratch file, and returns its path.
const char *scratch_file(const char *name, const char *text);

// The caller frees it.
char *file_text(const char *path);

KwModel *load_model(const char *path);

// One object of a file under tests/data.
KwSpline *load_spline(const char *name, int index);

// From numbers or fractions that spaces separate. Returns their count.
int parse_numbers(const char *text, double *values, int capacity);
KwKnots *knots_of(int degree, const char *text, bool periodic);

// The space after `steps`, which semicolons separate.
KwSpace *try_steps(const KwSpace *space, const char *steps, GError **error);

// The step that `text` spells, which it borrows.
KwStep step_of(const char *text);

// What the steps spell, with "; " between them. The caller frees it.
char *steps_text(KwSteps steps);
void assert_history(const KwObject *object, const char *expected);

// Takes `change`.
KwModel *try_change(const KwModel *model, KwChange *change, GError **error);

// As a step that is typed in the window.
KwModel *try_typed(const KwModel *model, GArray *ids, const char *text, GError **error);
KwChange *step_change(GArray *ids, const char *text);

// `spline` projected onto the space after `steps`. Nothing may be refused.
KwSpline *apply(const KwSpline *spline, const char *steps, KwMethod method, KwBoundary boundary);
KwSpline *project(const KwSpline *spline, const KwSpace *space, KwMethod method,
                  KwBoundary boundary);
KwDeviation measure(const KwSpline *a, const KwSpline *b);

// The same knots, control points, weights and fields, bit for bit.
void assert_identical(const KwSpline *a, const KwSpline *b);

void assert_contains(const char *text, const char *words);

// `*error` is set and its message contains `words`. Clears it.
void assert_refused(GError **error, const char *words);
