#include "app/converter/losses.hpp"

#include <IGESData_IGESEntity.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_InterfaceModel.hxx>
#include <StepData_UndefinedEntity.hxx>
#include <TCollection_HAsciiString.hxx>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <map>
#include <set>
#include <vector>

namespace kw {
namespace {

using Entity = Handle(Standard_Transient);

const char *const FACE = "face";
const char *const BOUNDARY = "boundary of a face";
const char *const CURVE = "curve";
const char *const SURFACE = "surface";
const char *const SOLID = "solid";
const char *const PART = "part";
const char *const MESH = "mesh";
const char *const ANNOTATION = "annotation";
const char *const EXTERNAL = "part in another file";

bool matches(const char *pattern, const std::string &text) {
    return g_regex_match_simple(pattern, text.c_str(), G_REGEX_RAW, G_REGEX_MATCH_DEFAULT) != 0;
}

const char *iges_kind(const IGESData_IGESEntity &entity) {
    static const struct {
        int first, last;
        const char *kind;
    } TYPES[] = {
        {100, 106, CURVE},   {108, 108, SURFACE},  {110, 112, CURVE},   {114, 114, SURFACE},
        {116, 116, "point"}, {118, 122, SURFACE},  {126, 126, CURVE},   {128, 128, SURFACE},
        {130, 130, CURVE},   {136, 136, MESH},     {140, 140, SURFACE}, {141, 142, BOUNDARY},
        {143, 144, FACE},    {150, 186, SOLID},    {190, 198, SURFACE}, {202, 230, ANNOTATION},
        {308, 308, PART},    {408, 408, PART},     {412, 414, PART},    {416, 416, EXTERNAL},
        {430, 430, SOLID},   {508, 508, BOUNDARY}, {510, 510, FACE},    {514, 514, SOLID},
    };
    const int type = entity.TypeNumber();
    if (type == 106 && entity.FormNumber() >= 20 && entity.FormNumber() <= 40)
        return ANNOTATION; // centre lines, hatching and witness lines
    for (const auto &row : TYPES)
        if (type >= row.first && type <= row.last)
            return row.kind;
    return nullptr;
}

const char *step_kind(const Entity &entity) {
    static const std::pair<const char *, const char *> CLASSES[] = {
        {"StepShape_Face", FACE},
        {"StepShape_FaceBound", BOUNDARY},
        {"StepShape_Loop", BOUNDARY},
        {"StepShape_Edge", BOUNDARY},
        {"StepGeom_Curve", CURVE},
        {"StepGeom_Surface", SURFACE},
        {"StepShape_SolidModel", SOLID},
        {"StepShape_ConnectedFaceSet", SOLID},
        {"StepShape_ShellBasedSurfaceModel", SOLID},
        {"StepShape_GeometricSet", PART},
        {"StepShape_ShapeRepresentation", PART},
        {"StepShape_ShapeDefinitionRepresentation", PART},
        {"StepShape_ContextDependentShapeRepresentation", PART},
        {"StepRepr_ShapeRepresentationRelationship", PART},
        {"StepRepr_NextAssemblyUsageOccurrence", PART},
        {"StepVisual_AnnotationOccurrence", ANNOTATION},
        {"StepVisual_TessellatedAnnotationOccurrence", ANNOTATION},
        {"StepAP214_AppliedExternalIdentificationAssignment", EXTERNAL},
    };
    if (const auto unknown = Handle(StepData_UndefinedEntity)::DownCast(entity))
        return matches("^TESSELLATED_(SOLID|SHELL)$|TRIANGULATED_SURFACE_SET$", unknown->StepType())
                   ? MESH
                   : nullptr;
    for (const auto &[name, kind] : CLASSES)
        if (entity->IsKind(name))
            return kind;
    return nullptr;
}

const char *kind_of(const Entity &entity) {
    const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity);
    return iges ? iges_kind(*iges) : step_kind(entity);
}

bool has_package(const Entity &entity, const char *prefix) {
    return g_str_has_prefix(entity->DynamicType()->Name(), prefix) != 0;
}

// Whether a shape could rest on it.
bool is_geometric(const Entity &entity) {
    if (const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity))
        return iges_kind(*iges) != ANNOTATION &&
               (iges_kind(*iges) != nullptr || iges->TypeNumber() / 100 == 1 ||
                iges->TypeNumber() / 100 == 5);
    return has_package(entity, "StepGeom_") || has_package(entity, "StepShape_") ||
           step_kind(entity) == PART || entity->IsKind("StepBasic_NamedUnit") ||
           entity->IsKind("StepBasic_MeasureWithUnit") || entity->IsKind("StepRepr_MappedItem") ||
           entity->IsKind("StepRepr_RepresentationMap") ||
           entity->IsKind("StepRepr_DefinitionalRepresentation") ||
           entity->IsKind("StepRepr_ItemDefinedTransformation");
}

std::vector<Entity> users_of(const Entity &entity, const Interface_Graph &graph) {
    std::vector<Entity> users;
    for (Interface_EntityIterator user = graph.Sharings(entity); user.More(); user.Next())
        if (is_geometric(user.Value()))
            users.push_back(user.Value());
    return users;
}

// Whether a curve or surface is a shape by itself, rather than what another is made of.
bool stands_alone(const Entity &entity, const Interface_Graph &graph) {
    const std::vector<Entity> users = users_of(entity, graph);
    return std::all_of(users.begin(), users.end(),
                       [](const Entity &user) { return kind_of(user) == PART; });
}

bool is_within_annotation(const Entity &entity, const Interface_Graph &graph) {
    for (Interface_EntityIterator user = graph.Sharings(entity); user.More(); user.Next())
        if (kind_of(user.Value()) == ANNOTATION)
            return true;
    return false;
}

// The nearest faces, free curves, solids or parts that rest on the entities, by kind.
std::map<std::string, int> shapes_on(std::vector<Entity> open, const Interface_Graph &graph) {
    std::map<std::string, int> counts;
    std::set<const Standard_Transient *> seen;
    while (!open.empty()) {
        const Entity entity = open.back();
        open.pop_back();
        if (!seen.insert(entity.get()).second)
            continue;
        const char *kind = kind_of(entity);
        if (kind == FACE || kind == SOLID || kind == PART ||
            ((kind == CURVE || kind == SURFACE) && stands_alone(entity, graph)))
            counts[kind]++;
        else
            for (const Entity &user : users_of(entity, graph))
                if (kind != SURFACE || !user->IsKind("StepGeom_Pcurve")) // leads to the neighbours
                    open.push_back(user);
    }
    return counts;
}

// Programs leave these fields unset or misspell them, and no shape depends on them.
bool is_harmless(const char *failure) {
    return matches(R"(name\)|description\)|\((id|dimensions|reference_designator|curve_form|)"
                   R"(surface_form|self_intersect|knot_spec)\))",
                   failure);
}

bool is_damaged(const Interface_InterfaceModel &model, int index) {
    if (model.Value(index)->IsKind("StepGeom_Pcurve"))
        return false; // it is made anew from the edge in space
    const Handle(Interface_Check) &check = model.Check(index, true);
    for (int k = 1; k <= check->NbFails(); k++)
        if (!is_harmless(check->CFail(k)))
            return is_geometric(model.Value(index));
    return false;
}

// The first line with bad syntax in a record that is more than a style or bookkeeping, or 0. Such a
// record is dropped, so only the text tells what it was.
long first_bad_line(const Interface_Check &check, const char *path) {
    const std::string word = "Line ";
    std::set<long> lines;
    for (int k = 1; k <= check.NbFails(); k++)
        if (const char *at = std::strstr(check.CFail(k), word.c_str()))
            lines.insert(std::strtol(at + word.size(), nullptr, 10) - 1); // it counts one too many
    std::ifstream file(path);
    std::string record;
    long number = 0;
    for (std::string line; !lines.empty() && std::getline(file, line);) {
        if (line.find('=') != std::string::npos && line.find('#') < line.find('='))
            record.clear();
        record += line;
        if (lines.erase(++number) > 0 &&
            !matches(R"(^[^=]*=[\s(]*\w*(STYLE|COLOUR|PRESENTATION_(LAYER|REP)|FONT|APPROVAL|)"
                     R"(PERSON|ORGANIZATION|DATE|TIME|SECURITY|CATEGORY))",
                     record))
            return number;
    }
    return 0;
}

} // namespace

std::string damage_in(const Interface_Graph &graph, const char *path) {
    const Interface_InterfaceModel &model = *graph.Model();
    std::vector<Entity> damaged;
    for (int i = 1; i <= model.NbEntities(); i++)
        if (is_damaged(model, i) && !shapes_on({model.Value(i)}, graph).empty())
            damaged.push_back(model.Value(i));
    const long line = first_bad_line(*model.GlobalCheck(), path);
    if (damaged.empty() && line == 0)
        return "";

    std::string shapes;
    for (const auto &[kind, count] : shapes_on(damaged, graph))
        shapes += (shapes.empty() ? "" : " and ") + std::to_string(count) + " " + kind +
                  (count > 1 ? "s" : "");
    const std::string place =
        line > 0 ? "line " + std::to_string(line)
                 : std::string("entity ") + model.StringLabel(damaged.front())->ToCString();
    return "The file is damaged at " + place + ": " + (shapes.empty() ? "shapes" : shapes) +
           " may be missing or wrong.";
}

const char *loss_of(const Entity &entity, const Interface_Graph &graph,
                    const Handle(Transfer_TransientProcess) & process) {
    const char *kind = kind_of(entity);
    if (kind == nullptr || kind == MESH || kind == EXTERNAL)
        return kind;
    const bool iges = entity->IsKind("IGESData_IGESEntity");
    if (kind == ANNOTATION)
        return is_within_annotation(entity, graph) ? nullptr : kind;
    const Handle(Interface_Check) check = process ? process->Check(entity) : nullptr;
    const bool failed = check && check->HasFailed();
    if (iges)
        return failed || graph.Sharings(entity).NbEntities() == 0 ||
                       (kind == FACE && stands_alone(entity, graph))
                   ? kind
                   : nullptr;
    if (kind == FACE)
        return entity->IsKind("StepShape_FaceSurface") ? kind : nullptr;
    if (kind == CURVE || kind == SURFACE)
        return stands_alone(entity, graph) ? kind : nullptr;
    if (kind == SOLID) // the faces of the others are counted
        return entity->IsKind("StepShape_SolidModel") &&
                       !entity->IsKind("StepShape_ManifoldSolidBrep")
                   ? kind
                   : nullptr;
    return failed ? kind : nullptr;
}

std::string unread_in(const Interface_Graph &graph, bool other_colours) {
    static const std::pair<const char *, const char *> KINDS[] = {
        {"^StepDimTol_|^StepShape_(Dimensional(Size|Location)|Angular|PlusMinus)|^DATUM|TOLERANCE",
         "dimensions and tolerances"},
        {"^StepVisual_(Tessellated)?Annotation|^StepVisual_DraughtingCallout", "annotations"},
        {"^StepRepr_(PropertyDefinitionRepresentation|Material)", "materials and other properties"},
        {"^StepVisual_CameraModel", "saved views"},
        {"^StepVisual_Invisibility", "which shapes are hidden"},
        {"^StepKinematics_", "joints"},
        {"^StepRepr_ConstructiveGeometryRepresentation$", "construction geometry"},
        {"^StepBasic_(Approval|Person|SecurityClassification|Document)$", "authors and approvals"},
    };
    std::set<const Standard_Type *> types;
    std::set<std::string> names;
    for (int i = 1; i <= graph.Size(); i++) {
        if (const auto unknown = Handle(StepData_UndefinedEntity)::DownCast(graph.Entity(i)))
            names.insert(unknown->StepType());
        else if (types.insert(graph.Entity(i)->DynamicType().get()).second)
            names.insert(graph.Entity(i)->DynamicType()->Name());
    }
    std::string list = other_colours ? "colours of edges or of single instances" : "";
    for (const auto &kind : KINDS)
        if (std::any_of(names.begin(), names.end(),
                        [&](const std::string &name) { return matches(kind.first, name); }))
            list += (list.empty() ? "" : ", ") + std::string(kind.second);
    return list;
}

} // namespace kw
