#include "core/tessellate/sheet.h"

#include "core/base/vector.h"
#include "core/tessellate/build.h"

KwMeshSheet kw_sheet_of(KwMeshLayout *layout, guint32 first_id, GCancellable *cancellable) {
    KwMeshSheet sheet = {
        kw_mesh_on(layout, cancellable), g_array_new(false, false, sizeof(KwMeshBlend)),
        g_array_new(false, false, sizeof(double)), g_array_new(false, false, sizeof(guint32))};
    g_autofree double *points = kw_mesh_sample(&sheet.mesh, layout->subject.spline);
    g_array_append_vals(sheet.points, points, 3 * sheet.mesh.count);
    g_array_set_size(sheet.ids, sheet.mesh.count);
    for (int i = 0; i < sheet.mesh.count; i++)
        g_array_index(sheet.ids, guint32, i) = first_id + i;
    return sheet;
}

void kw_sheet_clear(KwMeshSheet *sheet) {
    kw_mesh_clear(&sheet->mesh);
    g_array_unref(sheet->blends);
    g_array_unref(sheet->points);
    g_array_unref(sheet->ids);
}

guint32 kw_sheet_add(KwMeshSheet *sheet, guint32 from, guint32 to, guint32 id,
                     const double point[3]) {
    g_array_append_val(sheet->ids, id);
    g_array_append_vals(sheet->points, point, 3);
    const double before = kw_distance(kw_sheet_point(sheet, from), point);
    const double after = kw_distance(kw_sheet_point(sheet, to), point);
    const KwMeshBlend blend = {from, to, before > 0 ? before / (before + after) : 0};
    g_array_append_val(sheet->blends, blend);
    return sheet->ids->len - 1;
}

void kw_sheet_drop_collapsed(KwMeshSheet *sheet) {
    guint kept = 0;
    for (guint i = 0; i < kw_sheet_triangles(sheet); i++) {
        const guint32 *c = kw_sheet_corners(sheet, i);
        const guint32 ids[] = {kw_sheet_id(sheet, c[0]), kw_sheet_id(sheet, c[1]),
                               kw_sheet_id(sheet, c[2])};
        if (ids[0] != ids[1] && ids[1] != ids[2] && ids[2] != ids[0])
            memmove(kw_sheet_corners(sheet, kept++), c, 3 * sizeof *c);
    }
    g_array_set_size(sheet->mesh.cells, 3 * kept);
}

KwTriangleShape kw_sheet_shape(const KwMeshSheet *sheet, const guint32 *corners) {
    KwTriangleShape shape = {.longest = 0};
    double sides[3][3];
    double most = 0;
    for (int k = 0; k < 3; k++) {
        kw_subtract(kw_sheet_point(sheet, corners[(k + 1) % 3]), kw_sheet_point(sheet, corners[k]),
                    sides[k]);
        const double square = kw_dot(sides[k], sides[k], 3);
        shape.longest = square > most ? k : shape.longest;
        most = MAX(most, square);
    }
    kw_cross(sides[0], sides[1], shape.normal);
    shape.width = most > 0 ? kw_length(shape.normal) / sqrt(most) : 0;
    return shape;
}
