// The shell of a result, as the thickness slider shows it. Immutable and reference counted.
#pragma once

#include "core/document/object.h"
#include "core/edit/offset/offset.h"
#include "render/lens.h"
#include "render/scene/drawable.h"

typedef struct KwShell KwShell;

struct KwShell {
    double thickness;
    KwShellSide side;
    GPtrArray *shapes; // KwDrawable
    char *warning;     // or why there is no shell; NULL if all is well
    KwOffset *offset;  // may be NULL
    KwShell *owner;    // of the offset, unless this is
};

// `earlier`, unless NULL, is a shell of the same result, whose normals are used again.
KwShell *kw_shell_shapes_new(const KwObject *object, double thickness, KwShellSide side,
                             const char *units, const KwShell *earlier, int budget,
                             GCancellable *cancellable);
KwShell *kw_shell_ref(const KwShell *shell);
void kw_shell_unref(KwShell *shell);
