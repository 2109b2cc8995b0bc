"""Prints what meshio or VTK finds in a mesh file, as JSON: read-mesh.py meshio|vtk FILE."""

import json
import sys
from collections import Counter

import numpy as np

# The side of a hexahedron that each of its corners is on, in each direction.
CORNER_SIGNS = np.array([[-1, 1, 1, -1] * 2, [-1, -1, 1, 1] * 2, [-1] * 4 + [1] * 4])


def with_meshio(path):
    import meshio

    mesh = meshio.read(path)
    cells = [tuple(cell) for block in mesh.cells for cell in block.data]
    arrays = dict(mesh.point_data)
    if "object" in mesh.cell_data:
        arrays["object"] = np.concatenate(mesh.cell_data["object"])
    return mesh.points, cells, arrays


def with_vtk(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOGeometry import vtkOBJReader, vtkSTLReader
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    readers = {"stl": vtkSTLReader, "obj": vtkOBJReader, "vtu": vtkXMLUnstructuredGridReader}
    reader = readers[path[-3:]]()
    reader.SetFileName(path)
    reader.Update()
    mesh = reader.GetOutput()
    cells = []
    for i in range(mesh.GetNumberOfCells()):
        ids = mesh.GetCell(i).GetPointIds()
        cells.append(tuple(ids.GetId(k) for k in range(ids.GetNumberOfIds())))
    arrays = {
        data.GetArrayName(i): vtk_to_numpy(data.GetArray(i))
        for data in (mesh.GetPointData(), mesh.GetCellData())
        for i in range(data.GetNumberOfArrays())
    }
    return vtk_to_numpy(mesh.GetPoints().GetData()), cells, arrays


def main():
    points, cells, arrays = {"meshio": with_meshio, "vtk": with_vtk}[sys.argv[1]](sys.argv[2])
    points = points.astype(float)
    lines, triangles, boxes = (
        points[np.array([c for c in cells if len(c) == n], int).reshape(-1, n)] for n in (2, 3, 8)
    )
    a, b, c = (triangles[:, k] - points[0] for k in range(3))
    edges = Counter((tuple(t[k - 1]), tuple(t[k])) for t in triangles for k in range(3))
    found = {
        "points": len(points),
        "lines": len(lines),
        "triangles": len(triangles),
        "length": np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1).sum(),
        "area": np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2,
        "enclosed": (np.cross(a, b) * c).sum() / 6,
        "open": sum(count != 1 or edges[q, p] != 1 for (p, q), count in edges.items()),
        # Exact for prisms.
        "filled": np.linalg.det(CORNER_SIGNS @ (boxes - boxes[:, :1]) / 4).sum(),
    }
    for name, values in arrays.items():
        found["largest " + name] = values.max()
    if "position" in arrays:
        carried = arrays["position"].any(axis=1)
        found["position off"] = np.abs(arrays["position"] - points)[carried].max()
    print(json.dumps({key: float(value) for key, value in found.items()}))


main()
