// Places along an edge, each with the nearest place on every use of it: where gaps and angles are
// measured. They are found on the originals, and then serve any version of the shapes.
#pragma once

#include "core/body/brep.h"
#include "core/measure/closest.h"

// Faces that meet at a smaller angle, in radians, join smoothly there.
#define KW_SMOOTH_JOIN (3 * G_PI / 180)

typedef struct {
    const KwJoin *join;
    int count;
    KwFoot *places; // on the edge's curve; without one, on the use that has the most detail
    KwFoot *feet;   // for each use, `count` of them
    double *starts; // likewise, parameters near the closest places on the results
    double *angles; // see kw_stations_angle()
    int leader;     // that use, or -1 for the curve
    double drift;   // the largest distance of a foot
    double gap;     // the same; but from a curve, that of the nearest place on the face
} KwStations;

// `curve` is that of any version of the edge, or NULL. `join` must outlive them.
KwStations kw_stations_of(const KwJoin *join, const KwSpline *curve);
void kw_stations_clear(KwStations *stations);

static inline const KwFoot *kw_station_foot(const KwStations *stations, int use, int index) {
    return stations->feet + (size_t)use * stations->count + index;
}

// The angle between the normals of the originals there. NaN unless two faces meet that have one.
static inline double kw_stations_angle(const KwStations *stations, int index) {
    return stations->angles[index];
}

// How the results of its members meet at an edge.
typedef struct {
    double gap, drift; // as in KwStations
    double widening;   // the most by which two uses are further apart than on the originals
    double at[3];      // the place of that, on a result
    const KwMember *between[2];
    double opening; // the most by which a smooth join has opened, in radians
    double slip;    // there, the most by which a normal turns between its trim and the edge
} KwJoinFit;

// Between the uses, for stations that have no curve. The other measures from a curve with the
// parameters of theirs, and leaves out the widening.
KwJoinFit kw_stations_measure_between(const KwStations *stations);
KwJoinFit kw_stations_measure_from(const KwStations *stations, const KwSpline *curve);

// Raises the figures of `fit` to those of one station.
void kw_station_measure_from(const KwStations *stations, const KwSpline *curve, int index,
                             KwJoinFit *fit);

// The larger of each figure.
void kw_join_fit_combine(KwJoinFit *fit, const KwJoinFit *other);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwStations, kw_stations_clear)
