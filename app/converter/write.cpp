// Writes IGES and STEP: one named entity or product per object, with all digits.
#include "app/converter/to-shapes.hpp"
#include "app/converter/units.hpp"

#include <GeomToStep_MakeSurface.hxx>
#include <Geom_Surface.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <StepGeom_Surface.hxx>
#include <StepRepr_HArray1OfRepresentationItem.hxx>
#include <StepShape_FaceSurface.hxx>
#include <StepShape_GeometricSet.hxx>
#include <StepShape_HArray1OfGeometricSetSelect.hxx>
#include <StepShape_ShapeRepresentation.hxx>

#include <algorithm>
#include <sstream>

namespace kw {
namespace {

const char *const ALL_DIGITS = "%.16E";

// Stands for the backslash of an escape in a STEP name, which Open CASCADE would double.
const char ESCAPE = '\x01';

const KwUnit *choose_unit(const KwModel *model, GPtrArray *warnings) {
    const KwUnit *unit = kw_unit_named(kw_model_units(model));
    if (unit == nullptr) {
        kw_warn(warnings,
                "The model has no unit that CAD files know, so the file says millimetres.");
        unit = kw_unit_named("mm");
    }
    return unit;
}

template <typename Add> void add_each(const KwModel *model, GPtrArray *warnings, Add add) {
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject &object = *kw_model_object(model, i);
        const List pieces(kw_cad_pieces(&object));
        if (pieces->len > 1)
            kw_warn(warnings, "“%s” breaks at a repeated knot, and is written as %u pieces.",
                    object.name, pieces->len);
        const std::string cause = attempt([&] {
            if (pieces->len == 0)
                throw std::runtime_error("its trims leave nothing of it");
            for (guint k = 0; k < pieces->len; k++)
                if (!add(*static_cast<const KwObject *>(pieces->pdata[k])))
                    throw std::runtime_error("Open CASCADE cannot write it");
        });
        if (!cause.empty())
            throw std::runtime_error("object " + std::to_string(i) + " (" + object.name +
                                     "): " + cause);
    }
}

void name_entity(IGESData_IGESModel &model, int index, const char *name, GPtrArray *warnings) {
    const Text ascii(g_str_to_ascii(name, "C"));
    std::string plain = ascii.get();
    std::replace_if(
        plain.begin(), plain.end(), [](char c) { return c < ' '; }, ' ');
    if (plain != name)
        kw_warn(warnings, "Names were respelled in ASCII, which is all that IGES holds.");
    const Handle(IGESBasic_Name) property = new IGESBasic_Name;
    property->Init(1, new TCollection_HAsciiString(plain.c_str()));
    model.Entity(index)->AddProperty(property);
    model.AddEntity(property);
}

// An entity is added before those that it refers to.
std::string write_iges(const KwModel *model, GPtrArray *warnings) {
    IGESControl_Controller::Init();
    const KwUnit *unit = choose_unit(model, warnings);
    IGESControl_Writer writer(iges_unit_for(*unit, warnings).iges);
    IGESData_GlobalSection global = writer.Model()->GlobalSection();
    global.SetCascadeUnit(unit->millimetres);
    global.SetAuthorName(new TCollection_HAsciiString("")); // the login name otherwise
    writer.Model()->SetGlobalSection(global);
    add_each(model, warnings, [&](const KwObject &object) {
        const int first = writer.Model()->NbEntities() + 1;
        const bool added = object.trims != nullptr ? writer.AddShape(shape_of(object))
                                                   : writer.AddGeom(geometry_of(object.result));
        if (added)
            name_entity(*writer.Model(), first, object.name, warnings);
        return added;
    });
    writer.ComputeModel();

    IGESData_IGESWriter printer(writer.Model());
    printer.FloatWriter().SetFormat(ALL_DIGITS);
    printer.SendModel(IGESSelect_WorkLibrary::DefineProtocol());
    std::ostringstream text;
    printer.Print(text);
    return text.str();
}

// An apostrophe is escaped too, since programs built on Open CASCADE misread a doubled one.
Handle(TCollection_HAsciiString) step_name(const char *name) {
    std::string escaped;
    for (const char *c = name; *c != '\0'; c = g_utf8_next_char(c)) {
        const gunichar code = g_utf8_get_char(c);
        const int bytes = code > G_MAXUINT16 ? 4 : 2;
        const Text sequence(g_strdup_printf("%cX%d%c%0*X%cX0%c", ESCAPE, bytes, ESCAPE, 2 * bytes,
                                            code, ESCAPE, ESCAPE));
        escaped += code >= ' ' && code <= '~' && code != '\'' ? std::string(1, *c) : sequence.get();
    }
    return new TCollection_HAsciiString(escaped.c_str());
}

void name_entities(const StepData_StepModel &model, int first, const char *name) {
    for (int i = first; i <= model.NbEntities(); i++) {
        if (const auto product = Handle(StepBasic_Product)::DownCast(model.Value(i))) {
            product->SetId(step_name(name));
            product->SetName(step_name(name));
        } else if (const auto face = Handle(StepShape_FaceSurface)::DownCast(model.Value(i))) {
            face->SetName(step_name(name));
        }
    }
}

template <typename Type> Handle(Type) find_entity(const StepData_StepModel &model, int first) {
    for (int i = first; i <= model.NbEntities(); i++)
        if (model.Value(i)->IsKind(STANDARD_TYPE(Type)))
            return Handle(Type)::DownCast(model.Value(i));
    return {};
}

// A surface that has collapsed to a point makes no face, so it goes into its product bare.
bool add_bare_surface(StepData_StepModel &model, int first, const KwObject &object) {
    const auto product = find_entity<StepShape_ShapeRepresentation>(model, first);
    if (!product || object.trims != nullptr)
        return false;
    const auto surface = Handle(Geom_Surface)::DownCast(geometry_of(object.result));
    const Handle(StepShape_HArray1OfGeometricSetSelect) elements =
        new StepShape_HArray1OfGeometricSetSelect(1, 1);
    elements->ChangeValue(1).SetValue(GeomToStep_MakeSurface(surface).Value());
    const Handle(StepShape_GeometricSet) set = new StepShape_GeometricSet;
    set->Init(step_name(object.name), elements);
    product->SetItems(new StepRepr_HArray1OfRepresentationItem(1, 1, set));
    model.AddWithRefs(set);
    return true;
}

std::string write_step(const KwModel *model, GPtrArray *warnings) {
    STEPControl_Controller::Init();
    const KwUnit *unit = choose_unit(model, warnings);
    begin_step_in(*unit);
    STEPControl_Writer writer;
    add_each(model, warnings, [&](const KwObject &object) {
        const int first = writer.Model()->NbEntities() + 1;
        const bool added =
            writer.Transfer(shape_of(object), STEPControl_AsIs, false) == IFSelect_RetDone;
        name_entities(*writer.Model(), first, object.name);
        const bool faceless =
            !is_curve(object.result) && !find_entity<StepShape_FaceSurface>(*writer.Model(), first);
        return faceless ? add_bare_surface(*writer.Model(), first, object) : added;
    });
    state_unit(*writer.Model(), *unit);

    StepData_StepWriter printer(writer.Model());
    printer.FloatWriter().SetFormat(ALL_DIGITS);
    printer.SendModel(Handle(StepData_Protocol)::DownCast(writer.Model()->Protocol()));
    std::ostringstream stream;
    printer.Print(stream);
    std::string text = stream.str();
    std::replace(text.begin(), text.end(), ESCAPE, '\\');
    return text;
}

} // namespace
} // namespace kw

bool kw_cad_write(KwCadKind kind, const KwModel *model, GString *text, GPtrArray *warnings,
                  GError **error) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const std::string cause = kw::attempt([&] {
        g_string_append(
            text, (kind == KW_CAD_IGES ? kw::write_iges : kw::write_step)(model, warnings).c_str());
    });
    if (!cause.empty())
        g_set_error_literal(error, KW_ERROR, KW_ERROR_REFUSED, cause.c_str());
    return cause.empty();
}
