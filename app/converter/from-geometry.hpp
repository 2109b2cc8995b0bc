// From the curves and surfaces of Open CASCADE to splines and their forms. These throw for what no
// spline can stand for.
#pragma once

#include "app/converter/core.hpp"

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <gp_Vec2d.hxx>

#include <array>

namespace kw {

using Ranges = std::array<KwInterval, 2>;

// Healing makes closed splines periodic, which changes their knots. After this, convert_surface()
// gives them as the file had them wherever it can.
void remember_closed_splines();

// By which whole periods `ranges` lie beside the domain of a periodic spline.
gp_Vec2d periods_beside(const Handle(Geom_Surface) & surface, const Ranges &ranges);

// With `profile`, its parameter is that of `curve`, except for an angle as `range` then says.
Spline convert_curve(const Handle(Geom_Curve) & curve, KwInterval &range, bool profile,
                     GPtrArray *warnings);

// The parameters stay those of `surface`, except for the angles that `ranges` then marks.
Spline convert_surface(const Handle(Geom_Surface) & surface, Ranges &ranges, GPtrArray *warnings);

KwForm form_of(const Handle(Geom_Curve) & curve);
KwForm form_of(const Handle(Geom_Surface) & surface);

} // namespace kw
