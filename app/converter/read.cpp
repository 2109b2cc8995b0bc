// Has Open CASCADE read IGES and STEP, without changing their splines.
#include "app/converter/read.hpp"

#include "app/converter/collect.hpp"
#include "app/converter/from-geometry.hpp"
#include "app/converter/iges-transfer.hpp"
#include "app/converter/losses.hpp"
#include "app/converter/units.hpp"

#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <StepGeom_BSplineCurve.hxx>
#include <StepGeom_TrimmedCurve.hxx>
#include <StepShape_GeometricSet.hxx>
#include <XSControl_WorkSession.hxx>

namespace kw {
namespace {

using Entity = Handle(Standard_Transient);

// Damage is told at once, since it may make Open CASCADE crash later.
void load(XSControl_Reader &reader, const char *path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    remember_closed_splines();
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
    transfer_by_members(reader);
    return collect(reader, unit, warnings, error);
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
    const std::string unit = make_shapes(reader, path, warnings);
    return collect(reader, unit, warnings, error);
}

} // namespace

std::string make_shapes(STEPControl_Reader &reader, const char *path, GPtrArray *warnings) {
    load(reader, path);
    unflag_free_curves(reader.WS()->Graph());
    std::string unit = adopt_unit(reader, warnings);
    reader.TransferRoots();
    return unit;
}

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
