#include "core/document/to-faces.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/length.h"
#include "core/body/brep.h"
#include "core/body/sew.h"
#include "core/edit/faces/faces.h"

// Whether more than two faces meet in an edge.
static bool branches(const KwLoosePiece *pieces, int count) {
    g_autofree KwMember *members = g_new0(KwMember, count);
    for (int i = 0; i < count; i++)
        members[i] = (KwMember){i, pieces[i].spline, pieces[i].spline, pieces[i].joins, NULL};
    g_autoptr(KwBrep) brep = kw_brep_new(members, count);
    for (int i = 0; i < brep->join_count; i++)
        if (brep->joins[i].count > 2)
            return true;
    return false;
}

// Patches with points of their own make one body where they meet, but sheets that lie on each other
// or touch along edges are each sewn alone.
static KwLoosePiece *sew_faces(const KwFaces *faces) {
    const int count = (int)faces->splines->len;
    KwLoosePiece *pieces = g_new0(KwLoosePiece, count);
    for (int i = 0; i < count; i++)
        pieces[i].spline = faces->splines->pdata[i];
    kw_sew(pieces, count);
    if (faces->sheets->len == 1 || (int)faces->sheets->len == count || !branches(pieces, count))
        return pieces;
    for (int i = 0; i < count; i++)
        kw_joins_unref(pieces[i].joins);
    KwLoosePiece *next = pieces;
    for (guint i = 0; i < faces->sheets->len; next += g_array_index(faces->sheets, int, i++))
        kw_sew(next, g_array_index(faces->sheets, int, i));
    return pieces;
}

bool kw_model_put_faces(KwModel *model, const KwObject *object, bool creases, char **note,
                        GCancellable *cancellable, GError **error) {
    *note = NULL;
    if (kw_object_trims(object))
        return kw_fail(error, KW_ERROR_REFUSED,
                       "%s is trimmed across its elements, and cannot be converted to NURBS",
                       object->name);
    g_auto(KwFaces) faces = {0};
    if (!kw_extracted_faces(object->result, creases, &faces, cancellable, error)) {
        if (!g_cancellable_is_cancelled(cancellable))
            g_prefix_error(error, _("%s cannot be converted to NURBS: "), object->name);
        return false;
    }
    const guint count = faces.splines->len;
    g_autofree KwLoosePiece *pieces = sew_faces(&faces);
    for (guint i = 0; i < count; i++) {
        g_autofree char *name = g_strdup_printf("%s, face %u", object->name, i + 1);
        g_autoptr(KwObject) face = kw_object_new(count > 1 ? name : object->name, pieces[i].spline);
        face->id = i == 0 ? object->id : face->id;
        face->hidden = object->hidden;
        face->options = object->options;
        face->attributes =
            (KwAttributes){.layer = object->attributes.layer, .colour = object->attributes.colour};
        face->joins = pieces[i].joins;
        if (count > 1 && !face->joins->body->name)
            face->joins->body->name = g_strdup(object->name);
        kw_model_put(model, face);
    }
    if (faces.gap > 0)
        *note = g_strdup_printf(
            _("The elements of %s are up to about %s apart, and its faces are no more exact."),
            object->name,
            kw_length_text(kw_number_rounded_up(faces.gap, 2), kw_model_units(model)).text);
    return true;
}
