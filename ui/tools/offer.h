// What the tools share: finding knots under the pointer, and offering a step on them.
#pragma once

#include "ui/tools/cells.h"
#include "ui/tools/tool.h"

// The space of the committed result under the pointer; NULL if there is none, or it has no knots.
const KwSpace *kw_tool_space(const KwToolContext *context, const KwPointer *pointer);

// Whether an edit at the pointer is one of a cell or an edge.
bool kw_tool_is_local(const KwToolContext *context, const KwPointer *pointer);

// What the tool says while the pointer is on nothing.
const char *kw_tool_hint(const KwToolContext *context);

// Whether the pointer can name a knot of this direction.
bool kw_tool_allows(const KwToolContext *context, const KwPointer *pointer, int direction);

// The interior knot, or periodic seam, nearest to the pointer. Returns false if none is near.
bool kw_tool_aim(const KwToolContext *context, const KwPointer *pointer, KwAim *aim);

// A step of this kind on what is aimed at.
KwStep kw_aim_step(const KwAim *aim, KwStepKind kind);

// What a step would mark on `object`.
KwHighlight kw_tool_highlight(const KwToolContext *context, guint object, const KwStep *step,
                              KwIntent intent);

// As in "u = 0.25". The caller frees it.
char *kw_tool_knot_name(int direction, double value);

// On an unstructured T-mesh, steps are given in the plane of the context's pointer.
// Previews `step` on `object` and marks its knot, or where it moves to.
void kw_tool_offer(KwToolContext *context, guint object, const KwStep *step, KwIntent intent,
                   const char *hint);

// Ends any preview, and marks only the place under `pointer`, which may be NULL.
void kw_tool_withdraw(KwToolContext *context, const KwPointer *pointer);

// Commits the step on offer, if there is one.
void kw_tool_take(KwToolContext *context);

// As a tool's `click`: commits what it offers at the pointer, or says why there is nothing.
void kw_tool_click(KwToolContext *context, const KwPointer *pointer);
