# For freecadcmd: cuts a corner off each solid of the file $KNOTWORK_SOLIDS, and counts the successes.
import os

import FreeCAD
import Part


def can_be_cut(solid):
    box = solid.BoundBox
    corner = box.Center + FreeCAD.Vector(-0.013 * box.XLength, -0.6 * box.YLength, -0.6 * box.ZLength)
    knife = Part.makeBox(box.XLength, 1.2 * box.YLength, 1.2 * box.ZLength, corner)
    rest = solid.cut(knife)
    taken = solid.common(knife)
    return (rest.isValid() and 0 < rest.Volume < solid.Volume
            and abs(rest.Volume + taken.Volume - solid.Volume) < 0.01 * solid.Volume)


solids = Part.read(os.environ["KNOTWORK_SOLIDS"]).Solids
print(f"cut {sum(map(can_be_cut, solids))} of {len(solids)} solids", flush=True)
