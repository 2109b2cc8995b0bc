#include "app/converter/body-shapes.hpp"

#include "app/converter/labels.hpp"
#include "app/converter/units.hpp"

#include <Interface_Graph.hxx>
#include <ShapeAlgo.hxx>
#include <ShapeAlgo_AlgoContainer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <glib/gstdio.h>

#include <algorithm>
#include <set>

namespace kw {
namespace {

using Object = std::unique_ptr<KwObject, Releaser<kw_object_unref>>;

// Healing would make closed splines periodic, which changes their knots. No face of a model goes
// across the seam of its spline, so none needs that.
class KeepKnots : public ShapeAlgo_AlgoContainer {
    Handle(Geom_Surface)
        ConvertToPeriodic(const Handle(Geom_Surface) & /*surface*/) const override {
        return {};
    }
};

void free_string(GString *string) {
    g_string_free(string, TRUE);
}

void close_file(FILE *file) {
    (void)fclose(file); // it has been read by then
}

// Faces are recognised by these names, whatever healing does to their order.
std::string name_for(int index) {
    return "object " + std::to_string(index);
}

// From IGES, Open CASCADE reads the pole of such a face with a turn too many. As a spline it is
// the same shape.
bool is_revolved_with_pole(const KwObject &object) {
    for (guint k = 0; k < object.joins->uses->len; k++)
        if (kw_joins_use(object.joins, k)->edge == nullptr)
            return object.form.kind == KW_FORM_REVOLUTION;
    return false;
}

// The file has no name on disk, and so is gone even if the program is killed.
void read_text(STEPControl_Reader &reader, const GString &text) {
    char *made = nullptr;
    const int descriptor = g_file_open_tmp("knotwork-XXXXXX", &made, nullptr);
    const Text path(made);
    if (descriptor < 0)
        throw std::runtime_error("no temporary file can be made");
    g_unlink(path.get());
    const std::unique_ptr<FILE, Releaser<close_file>> file(fdopen(descriptor, "w+"));
    if (!file || fwrite(text.str, 1, text.len, file.get()) != text.len ||
        fseek(file.get(), 0, SEEK_SET) != 0)
        throw std::runtime_error("a temporary file cannot be written");
    if (reader.ReadFile(("/dev/fd/" + std::to_string(descriptor)).c_str()) != IFSelect_RetDone)
        throw std::runtime_error("Open CASCADE cannot read the bodies from a temporary file");
    ShapeAlgo::SetAlgoContainer(new KeepKnots);
    adopt_unit(reader, nullptr);
    reader.TransferRoots();
}

} // namespace

BodyShapes::BodyShapes(const KwModel *model, const std::vector<const KwBrep *> &breps,
                       const KwUnit &unit, GPtrArray *warnings) {
    if (breps.empty())
        return;
    const Model chosen(kw_model_new(kw_model_units(model)));
    std::map<std::string, int> numbers;
    for (const KwBrep *brep : breps)
        for (int i = 0; i < brep->member_count; i++) {
            const int index = brep->members[i].number;
            const Object named(
                kw_object_renamed(kw_model_object(model, index), name_for(index).c_str()));
            if (is_revolved_with_pole(*named))
                named->form = {};
            kw_model_put(chosen.get(), named.get());
            numbers[named->name] = index;
        }
    const std::unique_ptr<GString, Releaser<free_string>> text(g_string_new(nullptr));
    KwIo io{};
    io.warnings = warnings;
    kw_step_write(chosen.get(), &unit, text.get(), nullptr, &io, nullptr);
    STEPControl_Reader reader;
    read_text(reader, *text);

    // Faces come before their products, and only one that is alone leaves its name to that.
    const Labels labels(reader);
    const Handle(Transfer_TransientProcess) process =
        reader.WS()->TransferReader()->TransientProcess();
    const Interface_Graph &graph = reader.WS()->Graph();
    for (int i = 1; i <= graph.Size(); i++) {
        const TopoDS_Shape shape = TransferBRep::ShapeResult(process, graph.Entity(i));
        const Label &label = labels.of(shape);
        const auto number = numbers.find(label.name.empty() ? label.part_name : label.name);
        for (TopExp_Explorer face(shape, TopAbs_FACE); number != numbers.end() && face.More();
             face.Next())
            objects.emplace(face.Current().TShape().get(), number->second);
    }
    for (int i = 1; i <= reader.NbShapes(); i++)
        if (!reader.Shape(i).IsNull())
            add(reader.Shape(i), model);
}

void BodyShapes::add(const TopoDS_Shape &shape, const KwModel *model) {
    if (shape.ShapeType() < TopAbs_SOLID) {
        for (TopoDS_Iterator item(shape); item.More(); item.Next())
            add(item.Value(), model);
        return;
    }
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
        if (objects.count(face.Current().TShape().get()) > 0) {
            const KwObject *object = kw_model_object(model, object_of(face.Current()));
            shapes[object->joins->body].push_back(shape.Located({}));
            return;
        }
}

std::vector<TopoDS_Shape> BodyShapes::of(const KwBrep &brep) const {
    const auto found = shapes.find(brep.body);
    if (found == shapes.end())
        return {};
    std::set<int> members;
    for (int i = 0; i < brep.member_count; i++)
        members.insert(brep.members[i].number);
    std::set<int> present;
    for (const TopoDS_Shape &shape : found->second)
        for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
            const auto object = objects.find(face.Current().TShape().get());
            present.insert(object == objects.end() ? -1 : object->second);
        }
    return present == members ? found->second : std::vector<TopoDS_Shape>();
}

} // namespace kw
