// Steps as values, and lists of them. docs/steps.md says what each does.
#pragma once

#include "core/edit/simplify/goal.h"

typedef enum {
    KW_STEP_INSERT,
    KW_STEP_REMOVE,
    KW_STEP_SUBDIVIDE,
    KW_STEP_MERGE,
    KW_STEP_ELEVATE,
    KW_STEP_REDUCE,
    KW_STEP_ROUGHEN,
    KW_STEP_SMOOTH,
    KW_STEP_MOVE,
    KW_STEP_REBUILD,
    KW_STEP_TO_TSPLINE,
    KW_STEP_TO_TENSOR,
    KW_STEP_SIMPLIFY,
    KW_STEP_CAPS,
    KW_STEP_KINDS,
} KwStepKind;

enum {
    KW_ALL_DIRECTIONS = -1
};

typedef struct {
    KwStepKind kind;
    int direction; // or KW_ALL_DIRECTIONS
    double knot;
    bool all_knots;     // instead of `knot`
    double destination; // of a move
    int degree;         // by how much it changes, or what it is rebuilt with
    int spans;          // of a rebuild
    bool local;         // the step applies to a part of a surface only
    double stretch[2];
    double region[2][2]; // instead, for a subdivision or a merge
    // On an unstructured T-mesh, knots, stretches and regions are in the coordinates of this patch.
    // They go on beyond it, as its neighbours unfold.
    int patch;
    bool on_patch; // the text names it
    bool smooth;   // of caps: they are G1
    bool uncut;    // of to-tspline: a closed surface stays so
    KwSimplifyGoal goal;
    // The text that it was read from, to quote it and to write it back by; NULL for any other.
    const char *spelling;
    bool has_unit; // that text has one, after the tolerance
} KwStep;

// Whether the two do the same, however they are spelt.
bool kw_step_equal(const KwStep *a, const KwStep *b);

// A list of steps; all zero is the empty one. Passed by value, it is only lent.
typedef struct {
    KwStep *at;
    int count;
} KwSteps;

// A list that is built by these owns its steps and their spellings, until it is cleared.
void kw_steps_append(KwSteps *steps, const KwStep *step);
KwSteps kw_steps_copy(KwSteps steps);
void kw_steps_clear(KwSteps *steps);

// Lends the steps from index `from` up to, but without, `to`.
KwSteps kw_steps_part(KwSteps steps, int from, int to);

// How many steps at their start the two lists have in common.
int kw_steps_shared(KwSteps a, KwSteps b);

// The goal of the first step if that simplifies; else NULL.
const KwSimplifyGoal *kw_steps_goal(KwSteps steps);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwSteps, kw_steps_clear)
