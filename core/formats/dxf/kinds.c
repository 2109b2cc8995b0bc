#include "core/formats/dxf/kinds.h"

#include "core/base/language.h"

const char *kw_dxf_kind(const char *type) {
    static const char *const KINDS[][2] = {
        {"3DFACE", N_("mesh face")},
        {"3DSOLID", N_("solid")},
        {"ACAD_PROXY_ENTITY", N_("object of an add-on")},
        {"ACAD_TABLE", N_("table")},
        {"ARC", N_("arc")},
        {"ARC_DIMENSION", N_("dimension")},
        {"ATTDEF", NULL},
        {"ATTRIB", N_("text")},
        {"BODY", N_("solid")},
        {"CIRCLE", N_("circle")},
        {"DIMENSION", N_("dimension")},
        {"ELLIPSE", N_("ellipse")},
        {"HATCH", N_("hatch")},
        {"HELIX", N_("helix")},
        {"IMAGE", N_("image")},
        {"LEADER", N_("leader")},
        {"LINE", N_("line")},
        {"LWPOLYLINE", N_("polyline")},
        {"MESH", N_("mesh")},
        {"MLEADER", N_("leader")},
        {"MLINE", N_("multiline")},
        {"MTEXT", N_("text")},
        {"MULTILEADER", N_("leader")},
        {"NURBSURFACE", N_("surface")},
        {"POINT", N_("point")},
        {"POLYLINE", N_("polyline")},
        {"RAY", N_("construction line")},
        {"REGION", N_("region")},
        {"SEQEND", NULL},
        {"SOLID", N_("filled area")},
        {"SURFACE", N_("surface")},
        {"TEXT", N_("text")},
        {"TOLERANCE", N_("tolerance frame")},
        {"TRACE", N_("filled area")},
        {"VERTEX", NULL},
        {"VIEWPORT", NULL},
        {"WIPEOUT", N_("wipeout")},
        {"XLINE", N_("construction line")},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++)
        if (g_ascii_strcasecmp(type, KINDS[i][0]) == 0)
            return KINDS[i][1] ? _(KINDS[i][1]) : NULL;
    return type;
}
