#include "app/converter/labels.hpp"

#include <IGESAppli_LevelFunction.hxx>
#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_LevelListEntity.hxx>
#include <IGESGraph_Color.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Quantity_Color.hxx>
#include <STEPConstruct_Styles.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepGeom_Surface.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <StepShape_FaceSurface.hxx>
#include <StepVisual_ColourRgb.hxx>
#include <StepVisual_PresentationLayerAssignment.hxx>
#include <StepVisual_StyledItem.hxx>
#include <StepVisual_SurfaceStyleTransparent.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>

namespace kw {
namespace {

using Entity = Handle(Standard_Transient);

// No colour lies deeper below its styled item.
const int DEEPEST_STYLE = 8;

// Programs fill unused names with placeholders, and OpenVSP wraps its own in JSON.
std::string clean_name(Text text) {
    const std::string name = text ? g_strstrip(text.get()) : "";
    const std::string key = R"("m_Name":")";
    if (const size_t at = name.find(key); at != std::string::npos && name[0] == '{')
        return name.substr(at + key.size(), name.find('"', at + key.size()) - at - key.size());
    return name == "NONE" || name.rfind("Open CASCADE STEP translator", 0) == 0 ? "" : name;
}

std::string step_name(const Handle(TCollection_HAsciiString) & name) {
    return name ? clean_name(Text(g_uri_unescape_string(name->ToCString(), nullptr))) : "";
}

std::string iges_name(const Handle(TCollection_HAsciiString) & name) {
    return name ? clean_name(Text(g_convert(name->ToCString(), -1, "UTF-8", "ISO-8859-1", nullptr,
                                            nullptr, nullptr)))
                : "";
}

std::string item_name(const Entity &entity) {
    const auto item = Handle(StepRepr_RepresentationItem)::DownCast(entity);
    const auto face = Handle(StepShape_FaceSurface)::DownCast(entity);
    const std::string own = item ? step_name(item->Name()) : "";
    return own.empty() && face ? item_name(face->FaceGeometry()) : own;
}

KwRgba colour_of(const IGESData_IGESEntity &entity) {
    // Black, red, green, blue, yellow, magenta, cyan and white, with a bit for each of red, green,
    // blue.
    static const int NUMBERED[] = {0, 1, 2, 4, 3, 5, 6, 7};
    KwRgba colour{true, {}, 0};
    if (const auto own = Handle(IGESGraph_Color)::DownCast(entity.Color())) {
        own->RGBIntensity(colour.rgb[0], colour.rgb[1], colour.rgb[2]);
        for (double &part : colour.rgb)
            part = CLAMP(part / 100, 0, 1);
        return colour;
    }
    if (entity.RankColor() < 1 || entity.RankColor() > 8)
        return {};
    for (int c = 0; c < 3; c++)
        colour.rgb[c] = NUMBERED[entity.RankColor() - 1] >> c & 1;
    return colour;
}

// The first, if it is on several. 0 is none.
int level_of(const IGESData_IGESEntity &entity) {
    const Handle(IGESData_LevelListEntity) several = entity.LevelList();
    return several && several->NbLevelNumbers() > 0 ? several->LevelNumber(1) : entity.Level();
}

std::map<int, std::string> level_names_in(const Interface_Graph &graph) {
    std::map<int, std::string> names;
    for (int i = 1; i <= graph.Size(); i++)
        if (const auto property = Handle(IGESAppli_LevelFunction)::DownCast(graph.Entity(i)))
            if (const std::string name = iges_name(property->FuncDescription()); !name.empty())
                names.emplace(property->Level(), name);
    return names;
}

KwRgba colour_of(const Handle(StepVisual_Colour) & given, double transparency) {
    KwRgba colour{true, {}, CLAMP(transparency, 0, 1)};
    Quantity_Color named;
    if (const auto rgb = Handle(StepVisual_ColourRgb)::DownCast(given)) {
        const double largest = std::max({rgb->Red(), rgb->Green(), rgb->Blue(), 1.0});
        colour.rgb[0] = std::max(rgb->Red(), 0.0) / largest;
        colour.rgb[1] = std::max(rgb->Green(), 0.0) / largest;
        colour.rgb[2] = std::max(rgb->Blue(), 0.0) / largest;
    } else if (given && STEPConstruct_Styles::DecodeColor(given, named)) {
        named.Values(colour.rgb[0], colour.rgb[1], colour.rgb[2], Quantity_TOC_RGB);
    } else {
        return {};
    }
    return colour;
}

// What a styled item says.
struct Style {
    Handle(StepVisual_Colour) fill, rendered, line;
    double transparency = 0;
    bool by_instance = false;
};

// Goes by the graph, which passes over whatever is missing in a damaged style.
void gather(const Entity &entity, const Interface_Graph &graph, int depth, Style &style) {
    if (const auto clear = Handle(StepVisual_SurfaceStyleTransparent)::DownCast(entity))
        style.transparency = clear->Transparency();
    style.by_instance |= entity->IsKind("StepVisual_PresentationStyleByContext");
    for (Interface_EntityIterator part = graph.Shareds(entity);
         depth < DEEPEST_STYLE && part.More(); part.Next()) {
        const auto colour = Handle(StepVisual_Colour)::DownCast(part.Value());
        Handle(StepVisual_Colour) &role = entity->IsKind("StepVisual_CurveStyle") ? style.line
                                          : entity->IsKind("StepVisual_FillAreaStyleColour")
                                              ? style.fill
                                              : style.rendered;
        if (colour && !role)
            role = colour;
        else if (!colour &&
                 g_str_has_prefix(part.Value()->DynamicType()->Name(), "StepVisual_") != 0 &&
                 !part.Value()->IsKind("StepVisual_StyledItem"))
            gather(part.Value(), graph, depth + 1, style);
    }
}

// An identifier that is a mere number is no name.
std::string name_or_id(const Handle(TCollection_HAsciiString) & name,
                       const Handle(TCollection_HAsciiString) & id) {
    const std::string text = step_name(step_name(name).empty() ? id : name);
    return step_name(name).empty() && text.find_first_not_of("0123456789") == std::string::npos
               ? ""
               : text;
}

} // namespace

Labels::Labels(const XSControl_Reader &reader)
    : process(reader.WS()->TransferReader()->TransientProcess()),
      level_names(level_names_in(reader.WS()->Graph())) {
    const Interface_Graph &graph = reader.WS()->Graph();
    for (int i = 1; process && i <= graph.Size(); i++) {
        const Entity &entity = graph.Entity(i);
        const TopoDS_Shape shape = shape_of(entity);
        if (!shape.IsNull() && entity->IsKind(STANDARD_TYPE(IGESData_IGESEntity)))
            read_iges(entity, shape);
        else if (!shape.IsNull())
            read_step(entity, shape);
        else if (entity->IsKind(STANDARD_TYPE(StepVisual_PresentationLayerAssignment)))
            read_layer(entity);
        else if (entity->IsKind(STANDARD_TYPE(StepVisual_StyledItem)))
            read_style(entity, graph);
    }
}

TopoDS_Shape Labels::shape_of(const Entity &entity) const {
    return entity ? TransferBRep::ShapeResult(process, entity) : TopoDS_Shape();
}

const Label &Labels::of(const TopoDS_Shape &shape) const {
    static const Label none;
    const auto found = labels.find(shape.TShape().get());
    return found == labels.end() ? none : found->second;
}

std::string Labels::placing_name(const TopoDS_Shape &shape) const {
    for (const auto &[location, name] : of(shape).placings)
        if (location == shape.Location())
            return name;
    return "";
}

KwAttributes Labels::placing_style(const TopoDS_Shape &shape) const {
    for (const auto &[location, style] : of(shape).placing_styles)
        if (location == shape.Location())
            return style;
    return {};
}

void Labels::read_iges(const Entity &entity, const TopoDS_Shape &shape) {
    from_iges = true;
    const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity);
    Label &label = labels[shape.TShape().get()];
    const std::string name = iges->HasName() ? iges_name(iges->NameValue()) : "";
    KwAttributes style{};
    style.colour = colour_of(*iges);
    if (const int level = level_of(*iges); level_names.count(level) > 0)
        style.layer = g_intern_string(level_names[level].c_str());
    else if (level > 0)
        style.layer = g_intern_string(std::to_string(level).c_str());
    if (entity->IsKind(STANDARD_TYPE(IGESBasic_SingularSubfigure))) {
        label.placings.emplace_back(shape.Location(), name);
        label.placing_styles.emplace_back(shape.Location(), style);
        return;
    }
    if (const auto part = Handle(IGESBasic_SubfigureDef)::DownCast(entity)) {
        label.part = true;
        label.part_name = iges_name(part->Name()).empty() ? name : iges_name(part->Name());
    } else if (!name.empty()) {
        label.name = name;
    }
    label.colour = style.colour.given ? style.colour : label.colour;
    label.layer = style.layer != nullptr ? style.layer : label.layer;
}

void Labels::read_step(const Entity &entity, const TopoDS_Shape &shape) {
    if (const auto usage = Handle(StepRepr_NextAssemblyUsageOccurrence)::DownCast(entity)) {
        // Some programs put a stock phrase into the name, and the name into the description.
        const std::string name = usage->HasDescription() ? step_name(usage->Description()) : "";
        labels[shape.TShape().get()].placings.emplace_back(
            shape.Location(), name.empty() ? name_or_id(usage->Name(), usage->Id()) : name);
    } else if (const auto product = Handle(StepBasic_ProductDefinition)::DownCast(entity)) {
        Label &label = labels[shape.TShape().get()];
        label.part = true;
        if (label.part_name.empty() && product->Formation() && product->Formation()->OfProduct())
            label.part_name = name_or_id(product->Formation()->OfProduct()->Name(),
                                         product->Formation()->OfProduct()->Id());
    } else if (const std::string name = item_name(entity); !name.empty()) {
        labels[shape.TShape().get()].name = name;
    }
}

void Labels::read_layer(const Entity &entity) {
    const auto layer = Handle(StepVisual_PresentationLayerAssignment)::DownCast(entity);
    const std::string name = step_name(layer->Name());
    for (int k = 1; !name.empty() && layer->AssignedItems() && k <= layer->NbAssignedItems(); k++) {
        Entity item = layer->AssignedItemsValue(k).Value();
        if (const auto styled = Handle(StepVisual_StyledItem)::DownCast(item))
            item = styled->ItemAP242().Value();
        if (const TopoDS_Shape shape = shape_of(item); !shape.IsNull())
            labels[shape.TShape().get()].layer = g_intern_string(name.c_str());
    }
}

void Labels::read_style(const Entity &entity, const Interface_Graph &graph) {
    const Entity item = Handle(StepVisual_StyledItem)::DownCast(entity)->ItemAP242().Value();
    const TopoDS_Shape shape = shape_of(item);
    if (shape.IsNull())
        return;
    Style style;
    gather(entity, graph, 0, style);
    if (style.by_instance || item->IsKind("StepShape_Edge") ||
        entity->IsKind("StepVisual_ContextDependentOverRidingStyledItem")) {
        other_colours |= style.fill || style.line;
        return;
    }
    const bool curves = shape.ShapeType() == TopAbs_EDGE || shape.ShapeType() == TopAbs_WIRE ||
                        item->IsKind("StepShape_GeometricCurveSet");
    const Handle(StepVisual_Colour) &surface = style.fill ? style.fill : style.rendered;
    const KwRgba colour =
        colour_of(curves && style.line ? style.line : surface, style.transparency);
    if (colour.given)
        labels[shape.TShape().get()].colour = colour;
}

} // namespace kw
