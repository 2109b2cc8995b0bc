// The operations of knotwork-cli; docs/command-line.md says more of each.
//
// An operation leaves its model as it is, and works on the objects that its options choose. The
// model that it returns has the others whole and under their numbers, unless that is said. If one
// object refuses, all do. Lengths are in model units. `options`, `report` and `cancellable` may be
// NULL.
#pragma once

#include "core/document/model.h"
#include "core/operations/options.h"
#include "core/operations/report.h"

G_BEGIN_DECLS

// Only the chosen objects, whole. The entries have no error.
KW_API KwModel *kw_model_select(const KwModel *model, const KwOptions *options, KwReport *report,
                                GError **error);

// Projects each object onto the space after `steps`, a list that ends with NULL; docs/steps.md has
// them, “simplify T” included. A step passes over objects that lack a direction which others have.
// The error is the distance from the original at equal parameters. Trims and fields follow. Heeds
// the method, the boundary and the history. “to-tensor” replaces an extracted surface by faces, of
// which the first takes its place and the others are appended. Each has an entry.
KW_API KwModel *kw_model_apply(const KwModel *model, const char *const *steps,
                               const KwOptions *options, KwReport *report,
                               GCancellable *cancellable, GError **error);

// The same for the spaces with the fewest control points that can be found, such that each bound is
// within `tolerance` and bodies keep their joins, as docs/bodies.md states. Heeds `tspline`, the
// gap and the angle too.
KW_API KwModel *kw_model_simplify(const KwModel *model, double tolerance, const KwOptions *options,
                                  KwReport *report, GCancellable *cancellable, GError **error);

// Measures the distance to the objects of `other`, in order, into `report`, which is needed. It is
// by the metric of the options, and by shape has the angle too. `other` has as many objects as
// `model`, or as are chosen. It is converted to the unit of `model` where both are known.
KW_API bool kw_model_compare(const KwModel *model, const KwModel *other, const KwOptions *options,
                             KwReport *report, GCancellable *cancellable, GError **error);

// All that follow start from an object's shape, and give objects without a history. Their errors
// come from samples. They heed the method and, but for fitting, the averaging. Those that need
// normals pass over objects without any, with a warning, unless these were chosen or are all.

// Stores the control vectors of the normals as the field "normal". The error is their distance from
// the unit normal.
KW_API KwModel *kw_model_lift_normals(const KwModel *model, const KwOptions *options,
                                      KwReport *report, GCancellable *cancellable, GError **error);

// Moves each object along its normals, or against them by a negative distance, with its trims and
// fields. It is refined until it is within `tolerance` of the exact offset, unless that is 0. Heeds
// `faceted` too. The faces of a body are extended or cut back so that they stay joined.
//
// Chained plane curves move as one outline, to the left of the first, with the `corners` of the
// options. Holes move the other way, and loops and overlaps are cut away. A curve of which nothing
// is left is removed, and the further parts of one that is cut apart are appended. Only a smooth
// curve that is an outline of its own, with nothing to cut, keeps its fields. Any other, and one
// that is or has a hole, takes a tolerance of 0 as a thousandth of the distance.
KW_API KwModel *kw_model_offset(const KwModel *model, double distance, double tolerance,
                                const KwOptions *options, KwReport *report,
                                GCancellable *cancellable, GError **error);

// The same for a closed shell, by default with half the thickness to each side. Tensor surfaces
// without trims give a volume each, if those can meet and `solid` is not set. Other faces give a
// solid, which is refused if it would cross itself. Of the parts that come from one object, the
// first takes its place and the others are appended. Each has an entry.
KW_API KwModel *kw_model_thicken(const KwModel *model, double thickness, double tolerance,
                                 const KwOptions *options, KwReport *report,
                                 GCancellable *cancellable, GError **error);

// Stores a formula in x, y, z, u, v and w as the field `name`, which is UTF-8 and not empty. Commas
// separate the components of a vector. The error is the distance between field and formula.
KW_API KwModel *kw_model_project_formula(const KwModel *model, const char *name,
                                         const char *formula, const KwOptions *options,
                                         KwReport *report, GCancellable *cancellable,
                                         GError **error);

// Refuses a formula that cannot be parsed, as the above would, and shows where.
KW_API bool kw_formula_check(const char *formula, GError **error);

// Stores the field `name` of the one object of `from` that has it, a planar surface, as it is at
// the same places. It is zero outside that surface. Units are converted as for comparing.
KW_API KwModel *kw_model_transfer_field(const KwModel *model, const char *name, const KwModel *from,
                                        const KwOptions *options, KwReport *report,
                                        GCancellable *cancellable, GError **error);

// Only a curve for each chosen polygon, such as kw_model_load_points() gives, within `tolerance` of
// its points. The error is their distance from the curve. Heeds the degree too.
KW_API KwModel *kw_model_fit(const KwModel *model, double tolerance, const KwOptions *options,
                             KwReport *report, GCancellable *cancellable, GError **error);

G_END_DECLS
