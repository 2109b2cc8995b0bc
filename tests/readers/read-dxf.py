"""Prints points of each spline of a DXF file as ezdxf evaluates them: number, t, x, y, z."""

import sys

import ezdxf

drawing = ezdxf.readfile(sys.argv[1])
audit = drawing.audit()
assert not audit.errors and not audit.fixes, [e.message for e in audit.errors + audit.fixes]
assert drawing.units == ezdxf.units.MM
for number, entity in enumerate(drawing.modelspace()):
    knots, order = list(entity.knots), entity.dxf.degree + 1
    assert len(set(knots[:order])) == len(set(knots[-order:])) == 1, "the knots are not clamped"
    curve = entity.construction_tool()
    for share in (0, 0.07, 0.31, 0.53, 0.78, 0.96, 1):
        t = knots[0] + share * (knots[-1] - knots[0])
        print(number, t, *curve.point(share * curve.max_t))
