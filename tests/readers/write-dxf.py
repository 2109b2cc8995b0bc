"""Has ezdxf write a drawing with one spline in its model and others on its layouts.

The arguments are the path, the release, the code page, "asc" or "bin", and the name of the layer.
"""

import sys

import ezdxf

path, release, encoding, form, layer = sys.argv[1:]
drawing = ezdxf.new(release, setup=True, units=ezdxf.units.M)
drawing.encoding = encoding
drawing.layers.add(layer)
points = [(0, 0, 0), (1, 2, 0), (3, 2, 1), (4, 0.1, -1)]
spline = drawing.modelspace().add_open_spline(points, dxfattribs={"layer": layer})
spline.set_xdata("ACAD", [(1000, layer), (1004, b"\0\n\xff"), (1040, 0.5), (1070, -2), (1071, 7)])
drawing.blocks.new("logo").add_open_spline(points)
for layout in (drawing.layout("Layout1"), drawing.layouts.new("Second")):
    layout.add_open_spline(points)
    layout.add_blockref("logo", (5, 5))
drawing.saveas(path, fmt=form)
