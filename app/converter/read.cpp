// Reads IGES and STEP: shapes, with their names and units, and a count of what is left out.
#include "app/converter/from-shapes.hpp"
#include "app/converter/losses.hpp"
#include "app/converter/units.hpp"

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
std::string clean_name(Text text) {
    const std::string canonical = text ? g_strstrip(text.get()) : "";
    const std::string key = R"("m_Name":")";
    if (const size_t at = canonical.find(key); at != std::string::npos && canonical[0] == '{')
        return canonical.substr(at + key.size(),
                                canonical.find('"', at + key.size()) - at - key.size());
    return canonical == "NONE" || canonical.rfind("Open CASCADE STEP translator", 0) == 0
               ? ""
               : canonical;
}

std::string step_name(const Handle(TCollection_HAsciiString) & name) {
    return name ? clean_name(Text(g_uri_unescape_string(name->ToCString(), nullptr))) : "";
}

std::string iges_name(const Handle(TCollection_HAsciiString) & name) {
    return name ? clean_name(Text(g_convert(name->ToCString(), -1, "UTF-8", "ISO-8859-1", nullptr,
                                            nullptr, nullptr)))
                : "";
}

std::string name_of(const Entity &entity) {
    if (const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity))
        return iges->HasName() ? iges_name(iges->NameValue()) : "";
    if (const auto product = Handle(StepBasic_ProductDefinition)::DownCast(entity))
        return product->Formation() && product->Formation()->OfProduct()
                   ? step_name(product->Formation()->OfProduct()->Name())
                   : "";
    const auto item = Handle(StepRepr_RepresentationItem)::DownCast(entity);
    const auto face = Handle(StepShape_FaceSurface)::DownCast(entity);
    const std::string own = item ? step_name(item->Name()) : "";
    return own.empty() && face ? name_of(face->FaceGeometry()) : own;
}

class Collector {
  public:
    Collector(const std::string &unit, GPtrArray *list)
        : model(kw_model_new(unit.empty() ? nullptr : unit.c_str())), warnings(list) {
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
            else if (const char *kind = loss_of(entity, graph, process))
                kw_skipped_add(skipped.get(), kind);
        }
        for (int i = 1; i <= reader.NbShapes(); i++)
            add(reader.Shape(i), "");
        if (has_several_colours(graph))
            kw_warn(warnings, "The colours of the shapes are not read.");
        return kw_skipped_report(skipped.get(), model.get(), warnings, error);
    }

  private:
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
        const std::string kind = shape.ShapeType() == TopAbs_FACE ? "face" : "curve";
        if (cause.rfind(KERNEL_FAILURE, 0) == 0)
            kw_skipped_add(skipped.get(), kind.c_str());
        else if (!cause.empty())
            kw_skipped_add(skipped.get(), (kind + " (" + cause + ")").c_str());
    }

    Model model;
    Skipped skipped{kw_skipped_new()};
    GPtrArray *warnings;
    std::map<const TopoDS_TShape *, std::string> names;
};

// Damage is told at once, since it may make Open CASCADE crash later.
void load(XSControl_Reader &reader, const char *path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    ShapeAlgo::SetAlgoContainer(new KeepKnots);
    if (reader.ReadFile(path) != IFSelect_RetDone)
        throw std::runtime_error("Open CASCADE cannot parse it");
    const std::string damage = damage_in(reader.WS()->Graph(), path);
    if (!damage.empty())
        kw_cad_say(KW_CONVERTER_WARNING, damage.c_str());
}

KwModel *read_iges(const char *path, GPtrArray *warnings, GError **error) {
    IGESControl_Reader reader;
    Interface_Static::SetIVal("read.iges.bspline.continuity", 0); // neither smooth nor split
    load(reader, path);
    const std::string unit = adopt_unit(*reader.IGESModel(), warnings);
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
    const std::string unit = adopt_unit(reader, warnings);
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
