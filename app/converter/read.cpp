// Reads IGES and STEP: shapes, with their names and units, and a count of what is left out.
#include "app/converter/from-shapes.hpp"

#include <IGESControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeAlgo.hxx>
#include <ShapeAlgo_AlgoContainer.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepGeom_BSplineCurve.hxx>
#include <StepGeom_Surface.hxx>
#include <StepGeom_TrimmedCurve.hxx>
#include <StepShape_FaceSurface.hxx>
#include <StepShape_GeometricSet.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <map>

namespace kw {
namespace {

using Entity = Handle(Standard_Transient);

// Healing would make closed splines periodic, which changes their knots.
class KeepKnots : public ShapeAlgo_AlgoContainer {
    Handle(Geom_Surface)
        ConvertToPeriodic(const Handle(Geom_Surface) & /*surface*/) const override {
        return {};
    }
};

// Programs fill unused names with placeholders, and OpenVSP wraps its own in JSON.
std::string tidy_name(const Handle(TCollection_HAsciiString) & name) {
    if (name.IsNull())
        return "";
    const char *bytes = name->ToCString();
    const Text text(g_utf8_validate(bytes, -1, nullptr) != 0
                        ? g_strdup(bytes)
                        : g_convert(bytes, -1, "UTF-8", "WINDOWS-1252", nullptr, nullptr, nullptr));
    const std::string tidy = text ? g_strstrip(text.get()) : "";
    const std::string key = R"("m_Name":")";
    if (const size_t at = tidy.find(key); at != std::string::npos && tidy[0] == '{')
        return tidy.substr(at + key.size(), tidy.find('"', at + key.size()) - at - key.size());
    return tidy == "NONE" || tidy.rfind("Open CASCADE STEP translator", 0) == 0 ? "" : tidy;
}

std::string name_of(const Entity &entity) {
    if (const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity))
        return iges->HasName() ? tidy_name(iges->NameValue()) : "";
    if (const auto product = Handle(StepBasic_ProductDefinition)::DownCast(entity))
        return product->Formation() && product->Formation()->OfProduct()
                   ? tidy_name(product->Formation()->OfProduct()->Name())
                   : "";
    const auto item = Handle(StepRepr_RepresentationItem)::DownCast(entity);
    const auto face = Handle(StepShape_FaceSurface)::DownCast(entity);
    const std::string own = item ? tidy_name(item->Name()) : "";
    return own.empty() && face ? name_of(face->FaceGeometry()) : own;
}

// Such as "Point (116)" for the class IGESGeom_Point.
std::string kind_of(const Entity &entity) {
    const std::string type = entity->DynamicType()->Name();
    const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity);
    return type.substr(type.find('_') + 1) +
           (iges ? " (" + std::to_string(iges->TypeNumber()) + ")" : "");
}

class Collector {
  public:
    Collector(const KwUnit *unit, GPtrArray *list)
        : model(kw_model_new(unit->name)), warnings(list) {
    }

    KwModel *collect(XSControl_Reader &reader, GError **error) {
        const Handle(Transfer_TransientProcess) process =
            reader.WS()->TransferReader()->TransientProcess();
        const Interface_Graph &graph = reader.WS()->Graph();
        for (int i = 1; i <= graph.Size(); i++) {
            const Entity &entity = graph.Entity(i);
            const TopoDS_Shape shape =
                process ? TransferBRep::ShapeResult(process, entity) : TopoDS_Shape();
            if (!shape.IsNull())
                remember_name(shape, entity);
            else if (is_lost(entity, graph, process))
                kw_skipped_add(skipped.get(), kind_of(entity).c_str());
        }
        for (int i = 1; i <= reader.NbShapes(); i++)
            add(reader.Shape(i), "");
        return kw_skipped_report(skipped.get(), model.get(), warnings, error);
    }

  private:
    // Most entities give no shape because they are parts of others, or bookkeeping.
    static bool is_lost(const Entity &entity, const Interface_Graph &graph,
                        const Handle(Transfer_TransientProcess) & process) {
        const bool free = graph.Sharings(entity).NbEntities() == 0;
        const Handle(Interface_Check) check = process ? process->Check(entity) : nullptr;
        if (graph.Model()->IsUnknownEntity(graph.EntityNumber(entity)) ||
            (check && check->HasFailed()))
            return true;
        if (entity->IsKind("IGESData_IGESEntity"))
            return free || entity->IsKind("IGESGraph_Color");
        return entity->IsKind("StepShape_FaceSurface") || entity->IsKind("StepVisual_StyledItem") ||
               entity->IsKind("StepVisual_TessellatedItem") ||
               (free && entity->IsKind("StepGeom_GeometricRepresentationItem"));
    }

    // A product's name gives way to that of the solid or face that is its whole shape.
    void remember_name(const TopoDS_Shape &shape, const Entity &entity) {
        const std::string name = name_of(entity);
        std::string &known = names[shape.TShape().get()];
        if (!name.empty() && (known.empty() || !entity->IsKind("StepBasic_ProductDefinition")))
            known = name;
    }

    void add(const TopoDS_Shape &shape, const std::string &outer_name) {
        if (shape.IsNull())
            return;
        const std::string &own = names[shape.TShape().get()];
        const std::string &name = own.empty() ? outer_name : own;
        std::string cause;
        if (shape.ShapeType() == TopAbs_FACE)
            cause = attempt([&] { add_face(model.get(), name, TopoDS::Face(shape), warnings); });
        else if (shape.ShapeType() == TopAbs_EDGE)
            cause = attempt([&] { add_edge(model.get(), name, TopoDS::Edge(shape), warnings); });
        else if (shape.ShapeType() == TopAbs_VERTEX)
            kw_skipped_add(skipped.get(), "point");
        else
            for (TopoDS_Iterator item(shape); item.More(); item.Next())
                add(item.Value(), name);
        if (!cause.empty())
            kw_skipped_add(
                skipped.get(),
                ((shape.ShapeType() == TopAbs_FACE ? "face (" : "curve (") + cause + ")").c_str());
    }

    Model model;
    Skipped skipped{kw_skipped_new()};
    GPtrArray *warnings;
    std::map<const TopoDS_TShape *, std::string> names;
};

// The STEP parser counts one line too many.
std::string with_true_line(const std::string &message) {
    const std::string word = "Line ";
    const size_t at = message.find(word);
    if (at == std::string::npos)
        return message;
    char *rest = nullptr;
    const gint64 line = g_ascii_strtoll(message.c_str() + at + word.size(), &rest, 10);
    return "line " + std::to_string(line - 1) + rest;
}

// The first line or entity that could not be parsed. Rhino leaves names unset,
// which does no harm.
std::string first_damage(const XSControl_Reader &reader) {
    const Handle(Interface_InterfaceModel) model = reader.Model();
    if (model->GlobalCheck()->HasFailed())
        return with_true_line(model->GlobalCheck()->CFail(1));
    for (int i = 1; i <= model->NbEntities(); i++) {
        const Handle(Interface_Check) &check = model->Check(i, true);
        for (int k = 1; k <= check->NbFails() && !model->IsUnknownEntity(i); k++)
            if (const std::string cause = check->CFail(k); cause.find("name)") == std::string::npos)
                return model->StringLabel(model->Value(i))->ToCString() + (": " + cause);
    }
    return "";
}

// Damage is told at once, since it may make Open CASCADE crash later.
void load(XSControl_Reader &reader, const char *path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    ShapeAlgo::SetAlgoContainer(new KeepKnots);
    if (reader.ReadFile(path) != IFSelect_RetDone)
        throw std::runtime_error("Open CASCADE cannot parse it");
    const std::string cause = first_damage(reader);
    if (!cause.empty())
        kw_cad_say(KW_CONVERTER_WARNING,
                   ("The file is damaged, so shapes may be missing or wrong: " + cause).c_str());
}

// With the file's unit as its own, Open CASCADE scales nothing.
const KwUnit *adopt(const KwUnit *found) {
    const KwUnit *unit = found != nullptr && found->iges != nullptr ? found : kw_unit_named("mm");
    Interface_Static::SetCVal("xstep.cascade.unit", unit->iges);
    return unit;
}

KwModel *read_iges(const char *path, GPtrArray *warnings, GError **error) {
    IGESControl_Reader reader;
    Interface_Static::SetIVal("read.iges.bspline.continuity", 0); // neither smooth nor split
    load(reader, path);
    IGESData_GlobalSection global = reader.IGESModel()->GlobalSection();
    global.SetCascadeUnit(1);
    const KwUnit *unit = adopt(kw_unit_of_size(global.UnitValue()));
    global.SetCascadeUnit(unit->millimetres);
    reader.IGESModel()->SetGlobalSection(global);
    reader.TransferRoots();
    return Collector(unit, warnings).collect(reader, error);
}

// NaN where the end is given only as a point.
double parameter_in(const StepGeom_HArray1OfTrimmingSelect &choices) {
    for (const StepGeom_TrimmingSelect &choice : choices)
        if (choice.CaseMember() > 0)
            return choice.ParameterValue();
    return NAN;
}

// A free curve that is flagged as closed would be made periodic, which changes its knots. Only one
// that may be trimmed across its seam needs that.
void unflag_free_curves(const Interface_Graph &graph) {
    for (int i = 1; i <= graph.Size(); i++) {
        Entity entity = graph.Entity(i);
        if (graph.Sharings(entity).NbTyped(STANDARD_TYPE(StepShape_GeometricSet)) == 0)
            continue;
        const auto part = Handle(StepGeom_TrimmedCurve)::DownCast(entity);
        if (part && part->SenseAgreement() &&
            parameter_in(*part->Trim1()) < parameter_in(*part->Trim2()))
            entity = part->BasisCurve();
        if (const auto curve = Handle(StepGeom_BSplineCurve)::DownCast(entity))
            curve->SetClosedCurve(StepData_LFalse);
    }
}

KwModel *read_step(const char *path, GPtrArray *warnings, GError **error) {
    STEPControl_Reader reader;
    load(reader, path);
    unflag_free_curves(reader.WS()->Graph());
    TColStd_SequenceOfAsciiString lengths;
    TColStd_SequenceOfAsciiString angles;
    reader.FileUnits(lengths, angles, angles);
    const KwUnit *unit =
        adopt(lengths.IsEmpty() ? nullptr : kw_unit_named(lengths.First().ToCString()));
    reader.SetSystemLengthUnit(unit->millimetres);
    reader.TransferRoots();
    return Collector(unit, warnings).collect(reader, error);
}

} // namespace
} // namespace kw

KwModel *kw_cad_read(KwCadKind kind, const char *path, GPtrArray *warnings, GError **error) {
    KwModel *model = nullptr;
    const std::string cause = kw::attempt([&] {
        model = (kind == KW_CAD_IGES ? kw::read_iges : kw::read_step)(path, warnings, error);
    });
    if (!cause.empty())
        g_set_error_literal(error, KW_ERROR, KW_ERROR_INVALID, cause.c_str());
    return model;
}
