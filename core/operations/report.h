// What an operation has found: an entry of figures for each object that it made, figures of the
// whole, and warnings. An operation empties the report that it is given, and then fills it.
#pragma once

#include "core/base/api.h"
#include "core/edit/simplify/restraint.h"

G_BEGIN_DECLS

typedef struct KwReport KwReport;

// In place of the number of an entry.
enum {
    KW_REPORT_WHOLE = -1
};

// Each is one number, unless it is a place, which has a parameter for each direction. Truth is 1 or
// 0, and lengths are in model units. Later releases add figures, and give more operations these.
typedef enum {
    // Of each entry that is about an object.
    KW_FIGURE_SOURCE,        // the number of the object that it came from, in the given model
    KW_FIGURE_OBJECT,        // its number in the returned model, or in the second of a comparison
    KW_FIGURE_POINTS_BEFORE, // the control points of what it is measured against
    KW_FIGURE_POINTS,        // its own

    // Of its error, which each operation defines. The whole has the largest max and bound.
    KW_FIGURE_EXACT,           // there is none beyond rounding; see KwDeviation
    KW_FIGURE_RMS,             // the root mean square
    KW_FIGURE_MAX,             // the largest that was found
    KW_FIGURE_AT,              // the place of that
    KW_FIGURE_BOUND,           // none is larger; missing where the error comes from samples
    KW_FIGURE_METHOD,          // the KwMethod that fitted the interior
    KW_FIGURE_REWEIGHTED,      // see KwProjectReport
    KW_FIGURE_PROJECT_SECONDS, // the time to the result
    KW_FIGURE_MEASURE_SECONDS, // and for measuring it, where that comes after

    // Of lifted normals, offsets and shells. By shape, the angle is between the two normals.
    KW_FIGURE_ANGLE,    // the largest between the lifted and the true normal, in degrees
    KW_FIGURE_ANGLE_AT, // the place of that
    KW_FIGURE_CREASES,  // along how many knots the normal jumps

    // Of a fitted curve.
    KW_FIGURE_POLYGON,    // how far it leaves the lines between the points
    KW_FIGURE_POLYGON_AT, // the place of that
    KW_FIGURE_CORNERS,    // how many it has
    KW_FIGURE_CLOSED,     // it ends where it starts

    // Of the whole, if the operation had a tolerance.
    KW_FIGURE_TOLERANCE,

    // Of the whole after simplifying, which also has the sums of the control points.
    KW_FIGURE_HELD,        // how many objects kept knots so that an edge stays shut
    KW_FIGURE_GAP,         // the largest that opened between objects, from samples
    KW_FIGURE_GAP_OBJECTS, // the numbers of those two; missing if there is no gap
    KW_FIGURE_GAP_AT,      // its x, y and z; missing likewise

    // Of the studies; see studies.h.
    KW_FIGURE_DEGREE,
    KW_FIGURE_SPANS,
    KW_FIGURE_RMS_BY_METHOD,
    KW_FIGURE_RANGE,
    KW_FIGURE_SAMPLES,

    // Of an object that simplifying has made no lighter, if the reason is known: a KwRestraint.
    KW_FIGURE_RESTRAINT,

    // Of bodies; see kw_report_bodies().
    KW_FIGURE_OBJECTS,            // the numbers of all that it has
    KW_FIGURE_VOLUME,             // that it encloses, if it is closed and the options ask for it
    KW_FIGURE_EDGE_POINTS_BEFORE, // the control points of the edges that are splines
    KW_FIGURE_EDGE_POINTS,

    // Of an object that simplifying has made analytic: 1 for a line, 2 a circle, 4 a plane, 5 a
    // cylinder, 6 a cone, 7 a sphere and 8 a torus. And of a body, how many edges it has made so.
    KW_FIGURE_FORM,
    KW_FIGURE_EDGE_FORMS,
} KwFigure;

// An empty report.
KW_API KwReport *kw_report_new(void);
KW_API void kw_report_free(KwReport *report);

// The number of entries. They are in the order of their sources, and a refusal leaves none.
KW_API int kw_report_count(const KwReport *report);

// The first number of a figure of `entry`, or of KW_REPORT_WHOLE. NaN if that has no such figure.
KW_API double kw_report_figure(const KwReport *report, int entry, KwFigure figure);

// All its numbers, or NULL. They are the report's until it is used again. `count` may be NULL.
KW_API const double *kw_report_figures(const KwReport *report, int entry, KwFigure figure,
                                       int *count);

// A report with an entry for each body that has one of the objects above: solids, sheets, groups of
// volumes and chains of curves. It is the report's, and NULL for such a report itself. The figures
// are the objects; whether it is closed; its volume; the largest distance of an edge from its
// faces, as the gap; the most by which steps have opened a smooth join, as the angle; the control
// points of its faces and edges; and their largest bound. Its whole has the largest gap and angle.
KW_API const KwReport *kw_report_bodies(const KwReport *report);

// The name of an entry about a body, which is the report's too. NULL for any other.
KW_API const char *kw_report_name(const KwReport *report, int entry);

// Sentences for people, in a list that ends with NULL and is the report's until it is used again.
// After a refusal, those that came before it.
KW_API const char *const *kw_report_warnings(const KwReport *report);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwReport, kw_report_free)

G_END_DECLS
