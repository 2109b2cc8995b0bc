#include "core/formats/cad/step-body.h"

#include "core/formats/raw-spline.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-internal.h"

typedef struct {
    const KwStepFrame *frame;
    const KwModel *model;
    const KwBrep *brep;
    KwFittedEdges fitted;
    int *surfaces;        // for each member
    int *edges;           // for each join; 0 until it is written
    GHashTable *vertices; // by id
    bool trimmed;
} Writer;

static KwForm form_of(const Writer *writer, const KwMember *member) {
    return kw_object_form(kw_model_object(writer->model, member->number));
}

static bool has_trims(const Writer *writer, const KwMember *member) {
    return writer->trimmed && form_of(writer, member).kind == KW_FORM_SPLINE;
}

static int add_vertex(const Writer *writer, const KwEdge *edge, int side) {
    gpointer id = GUINT_TO_POINTER(edge->vertices[side]);
    int vertex = GPOINTER_TO_INT(g_hash_table_lookup(writer->vertices, id));
    if (!vertex)
        vertex = kw_step_add(writer->frame->step, "VERTEX_POINT('',#%d)",
                             kw_step_point(writer->frame, edge->ends[side]));
    g_hash_table_insert(writer->vertices, id, GINT_TO_POINTER(vertex));
    return vertex;
}

static int add_edge_curve(const Writer *writer, const KwJoin *join, const KwEdge *edge) {
    KwStepText *step = writer->frame->step;
    const int curve = kw_step_curve(writer->frame, edge->curve, &edge->form);
    const KwKnots *knots = kw_space_knots(kw_spline_space(edge->curve), 0);
    g_autoptr(GString) trims = g_string_new(NULL);
    for (int k = 0; k < join->count; k++) {
        const KwCoedge *coedge = &join->coedges[k];
        if (!has_trims(writer, coedge->member))
            continue;
        const KwUse *use = coedge->use;
        g_autoptr(KwSpline) trim =
            use->reversed ? kw_curve_reversed(use->trim) : kw_spline_ref(use->trim);
        kw_step_list_refer(
            trims, kw_step_trim(step, writer->surfaces[coedge->member - writer->brep->members],
                                trim, kw_knots_start(knots), kw_knots_end(knots)));
    }
    const bool seam = join->count == 2 && join->coedges[0].member == join->coedges[1].member;
    return trims->len == 0 ? curve
                           : kw_step_add(step, "%s_CURVE('',#%d,(%s),.CURVE_3D.)",
                                         seam ? "SEAM" : "SURFACE", curve, trims->str);
}

// Sewing can give an edge more than two faces, which a shell cannot have. Each then gets its own.
static int add_edge(const Writer *writer, KwCoedge coedge) {
    const int index = kw_brep_find(writer->brep, coedge.use);
    const KwJoin *join = &writer->brep->joins[index];
    const KwEdge *edge = writer->fitted.edges[index];
    const bool apart = join->count > 2 && writer->brep->body->sewn > 0;
    if (writer->edges[index] && !apart)
        return writer->edges[index];
    const int from = add_vertex(writer, edge, 0);
    const int to = add_vertex(writer, edge, 1);
    const int curve = add_edge_curve(writer, apart ? &(KwJoin){edge, 1, &coedge} : join, edge);
    return writer->edges[index] =
               kw_step_add(writer->frame->step, "EDGE_CURVE('',#%d,#%d,#%d,.T.)", from, to, curve);
}

// The uses from `first` to before `end`. 0 if none has an edge.
static int add_loop(const Writer *writer, const KwMember *member, guint first, guint end) {
    KwStepText *step = writer->frame->step;
    g_autoptr(GPtrArray) uses = g_ptr_array_new();
    for (guint k = first; k < end; k++)
        if (kw_joins_use(member->joins, k)->edge)
            g_ptr_array_add(uses, (gpointer)kw_joins_use(member->joins, k));
    const KwUse *const *all = (const KwUse *const *)uses->pdata;
    // A whole sphere is bounded by a pole alone.
    if (uses->len == 2 && all[0]->edge->id == all[1]->edge->id && !has_trims(writer, member))
        return kw_step_add(
            step, "VERTEX_LOOP('',#%d)",
            add_vertex(writer, writer->fitted.edges[kw_brep_find(writer->brep, all[0])], 0));
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint k = 0; k < uses->len; k++)
        kw_step_list_refer(list, kw_step_add(step, "ORIENTED_EDGE('',*,*,#%d,.%c.)",
                                             add_edge(writer, (KwCoedge){member, all[k]}),
                                             all[k]->reversed ? 'F' : 'T'));
    return uses->len > 0 ? kw_step_add(step, "EDGE_LOOP('',(%s))", list->str) : 0;
}

static char *name_of(const Writer *writer, const KwMember *member, const char *inherited) {
    const char *name = kw_model_name(writer->model, member->number);
    g_autofree char *usual = kw_default_name(member->result, member->number);
    return kw_step_quoted(g_str_equal(name, inherited ? inherited : usual) ? NULL : name);
}

// The faces of a void are written facing out of it, for a shell that is then turned over.
static int add_face(const Writer *writer, const KwMember *member, bool turned,
                    const char *inherited) {
    const KwJoins *joins = member->joins;
    const bool reversed = joins->reversed != turned;
    g_autoptr(GString) bounds = g_string_new(NULL);
    for (guint first = 0, end = 1; first < joins->uses->len; first = end++) {
        while (end < joins->uses->len &&
               kw_joins_use(joins, end)->loop == kw_joins_use(joins, first)->loop)
            end++;
        const int loop = add_loop(writer, member, first, end);
        if (loop)
            kw_step_list_refer(bounds,
                               kw_step_add(writer->frame->step, "FACE_%sBOUND('',#%d,.%c.)",
                                           first == 0 ? "OUTER_" : "", loop, reversed ? 'F' : 'T'));
    }
    g_autofree char *name = name_of(writer, member, inherited);
    return kw_step_add(writer->frame->step, "ADVANCED_FACE(%s,(%s),#%d,.%c.)", name, bounds->str,
                       writer->surfaces[member - writer->brep->members],
                       reversed != form_of(writer, member).opposed ? 'F' : 'T');
}

// The numbers of its shells, the outer one first.
static GArray *shells_of(const KwBrep *brep) {
    GArray *shells = g_array_new(false, false, sizeof(int));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < brep->member_count; i++) {
        const int shell = brep->members[i].joins->shell;
        if (g_hash_table_add(seen, GINT_TO_POINTER(shell)))
            g_array_insert_val(shells, shell == 0 ? 0 : shells->len, shell);
    }
    return shells;
}

static void add_shells(const Writer *writer, KwStepBody *body, const char *name,
                       const char *inherited) {
    KwStepText *step = writer->frame->step;
    const KwBrep *brep = writer->brep;
    const bool closed = kw_brep_is_closed(brep);
    g_autoptr(GArray) shells = shells_of(brep);
    const bool solid = closed && brep->body->solid && g_array_index(shells, int, 0) == 0;
    g_autoptr(GString) list = g_string_new(NULL);
    int outer = 0;
    for (guint k = 0; k < shells->len; k++) {
        g_autoptr(GString) faces = g_string_new(NULL);
        for (int i = 0; i < brep->member_count; i++)
            if (brep->members[i].joins->shell == g_array_index(shells, int, k)) {
                body->faces[i] = add_face(writer, &brep->members[i], solid && k > 0, inherited);
                kw_step_list_refer(faces, body->faces[i]);
                g_array_append_val(body->order, i);
            }
        const int shell =
            kw_step_add(step, "%s_SHELL('',(%s))", closed ? "CLOSED" : "OPEN", faces->str);
        if (solid && k == 0)
            outer = shell;
        else
            kw_step_list_refer(
                list,
                solid ? kw_step_add(step, "ORIENTED_CLOSED_SHELL('',*,#%d,.F.)", shell) : shell);
    }
    body->kind = solid ? KW_STEP_SOLID : KW_STEP_SHEET;
    if (!solid)
        body->item = kw_step_add(step, "SHELL_BASED_SURFACE_MODEL(%s,(%s))", name, list->str);
    else if (shells->len > 1)
        body->item = kw_step_add(step, "BREP_WITH_VOIDS(%s,#%d,(%s))", name, outer, list->str);
    else
        body->item = kw_step_add(step, "MANIFOLD_SOLID_BREP(%s,#%d)", name, outer);
}

KwStepBody kw_step_body(const KwStepFrame *frame, const KwModel *model, const KwBrep *brep,
                        const char *name, const char *inherited) {
    g_auto(KwFittedEdges) fitted = kw_brep_fit_edges(brep);
    g_autofree int *surfaces = g_new0(int, brep->member_count);
    g_autofree int *edges = g_new0(int, brep->join_count + 1);
    g_autoptr(GHashTable) vertices = g_hash_table_new(NULL, NULL);
    const Writer writer = {frame,    model, brep,     fitted,
                           surfaces, edges, vertices, kw_brep_rests_on_trims(brep)};
    KwStepBody body = {.faces = g_new0(int, brep->member_count),
                       .order = g_array_new(false, false, sizeof(int)),
                       .gap = fitted.gap};
    for (int i = 0; i < brep->member_count; i++) {
        const KwMember *member = &brep->members[i];
        const KwForm form = form_of(&writer, member);
        surfaces[i] =
            kw_step_surface(frame, member->result, &form, "''", !has_trims(&writer, member));
    }
    g_autofree char *quoted = kw_step_quoted(name);
    if (brep->join_count > 0) {
        add_shells(&writer, &body, quoted, inherited);
        return body;
    }
    g_autoptr(GString) list = g_string_new(NULL);
    for (int i = 0; i < brep->member_count; i++) {
        kw_step_list_refer(list, body.faces[i] = surfaces[i]);
        g_array_append_val(body.order, i);
    }
    body.kind = KW_STEP_SET;
    body.item = kw_step_add(frame->step, "GEOMETRIC_SET(%s,(%s))", quoted, list->str);
    return body;
}
