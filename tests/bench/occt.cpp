// The timed work, by Open CASCADE.
#include "tests/bench/work.h"

#include <Geom_BSplineSurface.hxx>
#include <cmath>

namespace {

void perform(Work work, int spans, Geom_BSplineSurface &surface) {
    if (work == WORK_HALVE) {
        TColStd_Array1OfReal middles(1, spans);
        TColStd_Array1OfInteger once(1, spans);
        once.Init(1);
        for (int i = 1; i <= spans; i++)
            middles(i) = (i - 0.5) / spans;
        surface.InsertUKnots(middles, once);
        surface.InsertVKnots(middles, once);
    } else if (work == WORK_RAISE) {
        surface.IncreaseDegree(4, 4);
    } else {
        for (int i = spans; i > 1; i -= 2)
            surface.RemoveUKnot(i, 0, 1e10);
        for (int i = spans; i > 1; i -= 2)
            surface.RemoveVKnot(i, 0, 1e10);
    }
}

} // namespace

double time_occt(Work work, int spans, const double *points, int count, double *result) {
    TColgp_Array2OfPnt poles(1, spans + 3, 1, spans + 3);
    for (int j = 1; j <= spans + 3; j++)
        for (int i = 1; i <= spans + 3; i++, points += 3)
            poles(i, j) = gp_Pnt(points[0], points[1], points[2]);
    TColStd_Array1OfReal knots(0, spans);
    TColStd_Array1OfInteger repeats(0, spans);
    for (int i = 0; i <= spans; i++) {
        knots(i) = static_cast<double>(i) / spans;
        repeats(i) = i == 0 || i == spans ? 4 : 1;
    }
    Geom_BSplineSurface surface(poles, knots, knots, repeats, repeats, 3, 3);

    const double start = seconds_now();
    perform(work, spans, surface);
    const double seconds = seconds_now() - start;

    if (surface.NbUPoles() * surface.NbVPoles() != count)
        return NAN;
    for (int j = 1; j <= surface.NbVPoles(); j++)
        for (int i = 1; i <= surface.NbUPoles(); i++, result += 3)
            surface.Pole(i, j).Coord(result[0], result[1], result[2]);
    return seconds;
}
