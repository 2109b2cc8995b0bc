// Writes IGES and STEP: one named entity or product per object, with all digits.
#include "app/converter/to-shapes.hpp"
#include "app/converter/units.hpp"

#include <Geom_Surface.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>

#include <algorithm>
#include <sstream>

namespace kw {
namespace {

const char *const ALL_DIGITS = "%.16E";

template <typename Add> void add_each(const KwModel *model, Add add) {
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject &object = *kw_model_object(model, i);
        const std::string cause = attempt([&] {
            if (!add(object))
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
    const KwUnit *unit = kw_cad_unit(model, warnings);
    IGESControl_Writer writer(iges_unit_for(*unit, warnings).iges);
    IGESData_GlobalSection global = writer.Model()->GlobalSection();
    global.SetCascadeUnit(unit->millimetres);
    global.SetAuthorName(new TCollection_HAsciiString("")); // the login name otherwise
    writer.Model()->SetGlobalSection(global);
    add_each(model, [&](const KwObject &object) {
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

} // namespace
} // namespace kw

bool kw_cad_write(const KwModel *model, GString *text, GPtrArray *warnings, GError **error) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const std::string cause =
        kw::attempt([&] { g_string_append(text, kw::write_iges(model, warnings).c_str()); });
    if (!cause.empty())
        g_set_error_literal(error, KW_ERROR, KW_ERROR_REFUSED, cause.c_str());
    return cause.empty();
}
