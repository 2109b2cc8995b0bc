#include "app/converter/units.hpp"

#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Interface_Static.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <StepBasic_ConversionBasedUnitAndLengthUnit.hxx>
#include <StepBasic_MeasureWithUnit.hxx>
#include <StepRepr_ProductDefinitionShape.hxx>
#include <StepRepr_RepresentationContext.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <TCollection_HAsciiString.hxx>
#include <XSControl_WorkSession.hxx>

namespace kw {
namespace {

const int IGES_MILLIMETRES = 2;
const int IGES_NAMED_UNIT = 3;
const int IGES_LAST_UNIT = 11;

// Units that are defined by one another for longer run in a circle.
const int LONGEST_DEFINITION = 8;

void work_in(const KwUnit *unit) {
    Interface_Static::SetCVal("xstep.cascade.unit",
                              unit != nullptr && unit->iges != nullptr ? unit->iges : "MM");
}

// Open CASCADE takes a unit that is defined by another than an SI unit, as a yard by feet, for the
// millimetre.
void define_by_si_units(const Interface_Graph &graph) {
    for (int i = 1; i <= graph.Size(); i++) {
        const auto unit = Handle(StepBasic_ConversionBasedUnit)::DownCast(graph.Entity(i));
        const Handle(StepBasic_MeasureWithUnit) factor = unit ? unit->ConversionFactor() : nullptr;
        for (int k = 0; factor && k < LONGEST_DEFINITION; k++) {
            const auto base =
                Handle(StepBasic_ConversionBasedUnit)::DownCast(factor->UnitComponent().Value());
            if (!base || !base->ConversionFactor())
                break;
            factor->SetValueComponent(factor->ValueComponent() *
                                      base->ConversionFactor()->ValueComponent());
            factor->SetUnitComponent(base->ConversionFactor()->UnitComponent());
        }
    }
}

// In millimetres, or 0 if it states none.
double unit_size(const Interface_Graph &graph, const Handle(StepRepr_Representation) & shape) {
    if (!shape || !shape->ContextOfItems())
        return 0;
    for (Interface_EntityIterator units = graph.Shareds(shape->ContextOfItems()); units.More();
         units.Next()) {
        STEPConstruct_UnitContext context;
        const auto unit = Handle(StepBasic_NamedUnit)::DownCast(units.Value());
        if (unit && context.ComputeFactors(unit) == 0 && context.LengthDone())
            return context.LengthFactor();
    }
    return 0;
}

// That of the outermost product, or else of any shape. The parts of an assembly may have others.
double main_unit_size(STEPControl_Reader &reader) {
    const Interface_Graph &graph = reader.WS()->Graph();
    double size = 0;
    for (int i = 1; size == 0 && i <= reader.NbRootsForTransfer(); i++)
        for (auto shapes = graph.TypedSharings(reader.RootForTransfer(i),
                                               STANDARD_TYPE(StepRepr_ProductDefinitionShape));
             shapes.More(); shapes.Next())
            for (auto uses = graph.Sharings(shapes.Value()); size == 0 && uses.More(); uses.Next())
                if (const auto use =
                        Handle(StepShape_ShapeDefinitionRepresentation)::DownCast(uses.Value()))
                    size = unit_size(graph, use->UsedRepresentation());
    for (int i = 1; size == 0 && i <= graph.Size(); i++)
        size = unit_size(graph, Handle(StepShape_ShapeRepresentation)::DownCast(graph.Entity(i)));
    return size;
}

} // namespace

std::string adopt_unit(IGESData_IGESModel &model, GPtrArray *warnings) {
    IGESData_GlobalSection global = model.GlobalSection();
    global.SetCascadeUnit(1);
    const KwUnit *unit = kw_unit_of_size(global.UnitValue());
    std::string name = unit != nullptr ? unit->name : "mm";
    const int flag = global.UnitFlag();
    if (flag == IGES_NAMED_UNIT || flag < 1 || flag > IGES_LAST_UNIT) {
        const Text stated(
            g_utf8_make_valid(global.UnitName() ? global.UnitName()->ToCString() : "", -1));
        const KwUnit *named = kw_unit_named(g_strstrip(stated.get()));
        if (named == nullptr)
            kw_warn(warnings, "The file's unit, “%s”, is unknown. Its numbers are unchanged.",
                    stated.get());
        name = named != nullptr ? named->name : stated.get();
        unit = nullptr;
        global.SetUnitFlag(IGES_MILLIMETRES);
    }
    if (global.Scale() > 0 && global.Scale() != 1)
        kw_warn(warnings, "The model is drawn at %.9g times its real size, and is read as drawn.",
                global.Scale());
    work_in(unit);
    global.SetCascadeUnit(unit != nullptr ? unit->millimetres : 1);
    model.SetGlobalSection(global);
    return name;
}

std::string adopt_unit(STEPControl_Reader &reader, GPtrArray *warnings) {
    define_by_si_units(reader.WS()->Graph());
    reader.SetSystemLengthUnit(1);
    const double size = main_unit_size(reader);
    const KwUnit *unit = kw_unit_of_size(size);
    if (unit == nullptr && size > 0)
        kw_warn(warnings,
                "The file has a unit of its own, %.9g mm, and is converted to millimetres.", size);
    work_in(unit);
    reader.SetSystemLengthUnit(unit != nullptr ? size : 1);
    return unit != nullptr ? unit->name : "mm";
}

const KwUnit &iges_unit_for(const KwUnit &unit, GPtrArray *warnings) {
    if (unit.iges != nullptr)
        return unit;
    const KwUnit *other = kw_unit_named(unit.millimetres < 1 ? "µm" : "mm");
    for (const char *name : {"ft", "m"}) {
        const double count = unit.millimetres / kw_unit_named(name)->millimetres;
        if (count > 1 && std::abs(count - std::round(count)) < 1e-12 * count)
            other = kw_unit_named(name);
    }
    kw_warn(warnings, "IGES has no unit “%s”, so lengths are converted to %s.", unit.name,
            other->name);
    return *other;
}

} // namespace kw
