<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.knotwork.Knotwork</id>
  <metadata_license>CC0-1.0</metadata_license>
  <name>Knotwork</name>
  <summary>Refine and coarsen splines, and see the error</summary>
  <description>
    <p>
      Knotwork edits the knots and degrees of B-splines, NURBS and T-splines. Every edit projects
      the original onto a new space by Bézier projection, and shows how far the shape has moved.
    </p>
    <ul>
      <li>Lighten a model to the fewest control points within a tolerance</li>
      <li>Inspect normals and curvature, and thicken a surface to a shell</li>
      <li>Read and write IGES, STEP, OBJ, DXF and the formats of isogeometric analysis</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.knotwork.Knotwork.desktop</launchable>
  <provides>
    <binary>knotwork</binary>
    <binary>knotwork-cli</binary>
    <mediatype>application/x-knotwork</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
