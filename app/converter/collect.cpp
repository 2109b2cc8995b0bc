#include "app/converter/collect.hpp"

#include "app/converter/from-shapes.hpp"
#include "app/converter/labels.hpp"
#include "app/converter/losses.hpp"

#include <BRepBndLib.hxx>
#include <Bnd_Box.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <optional>

namespace kw {
namespace {

using Assembly = std::unique_ptr<KwAssembly, Releaser<kw_assembly_unref>>;

// What a shape takes from those around it.
struct Setting {
    std::string name;
    KwAttributes attributes;
    TopLoc_Location part; // where its instance is
    BodyBuilder *body;    // or null
    int shell;
};

int count_of(const TopoDS_Shape &shape, TopAbs_ShapeEnum type, int most) {
    int count = 0;
    for (TopExp_Explorer item(shape, type); item.More() && count < most; item.Next())
        count++;
    return count;
}

// A shell of one face states no joins, and is sewn like a loose one.
bool is_body(const TopoDS_Shape &shape) {
    return shape.ShapeType() == TopAbs_SOLID ||
           (shape.ShapeType() == TopAbs_SHELL && count_of(shape, TopAbs_FACE, 2) > 1);
}

TopoDS_Shape outer_shell(const TopoDS_Shape &solid) {
    TopoDS_Shape outer;
    double largest = -1;
    for (TopoDS_Iterator shell(solid); shell.More(); shell.Next()) {
        Bnd_Box box;
        if (solid.NbChildren() > 1)
            BRepBndLib::Add(shell.Value(), box);
        if (box.SquareExtent() > largest) {
            largest = box.SquareExtent();
            outer = shell.Value();
        }
    }
    return outer;
}

class Collector {
  public:
    Collector(XSControl_Reader &given, const std::string &unit, GPtrArray *list)
        : reader(given), labels(given), model(kw_model_new(unit.empty() ? nullptr : unit.c_str())),
          warnings(list) {
    }

    KwModel *collect(GError **error) {
        const Handle(Transfer_TransientProcess) process =
            reader.WS()->TransferReader()->TransientProcess();
        const Interface_Graph &graph = reader.WS()->Graph();
        for (int i = 1; i <= graph.Size(); i++)
            if (const char *kind = loss_of(graph.Entity(i), graph, process);
                kind != nullptr &&
                (!process || TransferBRep::ShapeResult(process, graph.Entity(i)).IsNull()))
                kw_skipped_add(skipped.get(), kind);
        const std::string unread = unread_in(graph, labels.has_other_colours());
        assembly->unread = unread.empty() ? nullptr : g_strdup(unread.c_str());
        for (int i = 1; i <= reader.NbShapes(); i++)
            if (!reader.Shape(i).IsNull())
                add_root(reader.Shape(i));
        const std::unique_ptr<KwBrep, Releaser<kw_brep_free>> all(kw_model_brep(model.get()));
        kw_brep_record_gaps(all.get());
        return kw_skipped_report(skipped.get(), model.get(), warnings, error);
    }

  private:
    bool has_structure(const TopoDS_Shape &shape, bool top) const {
        if (is_body(shape) || (!top && labels.of(shape).part))
            return true;
        for (TopoDS_Iterator item(shape); shape.ShapeType() < TopAbs_FACE && item.More();
             item.Next())
            if (has_structure(item.Value(), false))
                return true;
        return false;
    }

    // A product that is only a wrapper for loose shapes is no part, so that those can be sewn to
    // the others. A part that is placed by itself, as in IGES, goes into a root without a name.
    void add_root(const TopoDS_Shape &shape) {
        Setting setting{"", {assembly.get(), -1, 0, nullptr, {}, nullptr, 0}, {}, nullptr, 0};
        const Label &label = labels.of(shape);
        if (label.part && label.placings.empty() && !has_structure(shape, true)) {
            setting.name = label.part_name;
            add_contents(shape, setting);
        } else {
            add(shape, shape, setting);
        }
    }

    int add_instance(KwInstance instance) {
        members.push_back(0);
        return kw_assembly_add(assembly.get(), instance);
    }

    int root_for_placings() {
        if (!root)
            root = add_instance({nullptr, nullptr, -1, -1, false, KW_IN_PLACE, {}});
        return *root;
    }

    // `shape` is where the model has it, and `own` where its parent has it.
    void add(const TopoDS_Shape &shape, const TopoDS_Shape &own, Setting setting) {
        const Label &label = labels.of(shape);
        if (!label.part || setting.body != nullptr) {
            add_contents(shape, setting);
            return;
        }
        std::string name = labels.placing_name(own);
        std::string part_name = label.part_name;
        const KwAttributes style = labels.placing_style(own);
        setting.attributes.colour = style.colour.given ? style.colour : setting.attributes.colour;
        setting.attributes.layer = style.layer != nullptr ? style.layer : setting.attributes.layer;
        // IGES needs a placing even for its outermost part, and for a mere wrapper of shapes.
        const KwPlacement where = placement_of(own.Location());
        const bool placed =
            label.placings.size() > 1 || !name.empty() || !kw_placement_is_identity(&where);
        if (!placed && part_name.empty() && !label.placing_styles.empty() &&
            setting.attributes.instance >= 0) {
            add_contents(shape, setting);
            return;
        }
        const int parent = setting.attributes.instance < 0 && placed ? root_for_placings()
                                                                     : setting.attributes.instance;
        const auto first = parts.find(shape.TShape().get());
        const int instance = add_instance({name.data(),
                                           part_name.data(),
                                           parent,
                                           first == parts.end() ? -1 : first->second,
                                           false,
                                           placement_of(setting.part.Inverted() * shape.Location()),
                                           {}});
        parts.emplace(shape.TShape().get(), instance);
        setting.attributes.instance = instance;
        setting.part = shape.Location();
        setting.name = part_name.empty() ? setting.name : part_name;
        const int before = kw_model_count(model.get());
        add_contents(shape, setting);
        kw_assembly_at(assembly.get(), instance)->empty = kw_model_count(model.get()) == before;
    }

    void add_contents(const TopoDS_Shape &shape, Setting setting) {
        const Label &label = labels.of(shape);
        setting.name = label.name.empty() ? setting.name : label.name;
        setting.attributes.layer = label.layer != nullptr ? label.layer : setting.attributes.layer;
        if (label.colour.given)
            setting.attributes.colour = label.colour;
        if (shape.ShapeType() == TopAbs_FACE || shape.ShapeType() == TopAbs_EDGE)
            add_object(shape, setting);
        else if (shape.ShapeType() == TopAbs_VERTEX)
            kw_skipped_add(skipped.get(), "point");
        else if (setting.body == nullptr && is_body(shape))
            add_body(shape, setting);
        else
            add_children(shape, setting);
    }

    void add_children(const TopoDS_Shape &shape, Setting setting) {
        const TopoDS_Shape outer =
            shape.ShapeType() == TopAbs_SOLID ? outer_shell(shape) : TopoDS_Shape();
        int voids = 0;
        for (TopoDS_Iterator item(shape), own(shape, true, false); item.More();
             item.Next(), own.Next()) {
            if (!outer.IsNull())
                setting.shell = item.Value().IsSame(outer) ? 0 : ++voids;
            add(item.Value(), own.Value(), setting);
        }
    }

    void add_body(const TopoDS_Shape &shape, Setting setting) {
        const int instance = setting.attributes.instance;
        const char *part_name =
            instance < 0 ? nullptr : kw_assembly_at(assembly.get(), instance)->part_name;
        const bool named =
            !labels.of(shape).name.empty() || g_strcmp0(part_name, setting.name.c_str()) != 0;
        BodyBuilder body(named ? setting.name : "", shape.ShapeType() == TopAbs_SOLID,
                         setting.attributes.colour);
        setting.body = &body;
        setting.attributes.colour = {};
        add_children(shape, setting);
    }

    void add_object(const TopoDS_Shape &shape, Setting setting) {
        const bool face = shape.ShapeType() == TopAbs_FACE;
        if (setting.attributes.instance >= 0)
            setting.attributes.member = members[setting.attributes.instance]++;
        const std::string cause = attempt([&] {
            const Shape made =
                face ? face_of(TopoDS::Face(shape), setting.body, setting.shell, warnings)
                     : curve_of(TopoDS::Edge(shape), warnings);
            KwObject *object = kw_model_add_read(model.get(), setting.name.c_str(),
                                                 made.spline.get(), made.loops.get());
            object->attributes = kw_attributes_copy(&setting.attributes);
            if (made.joins && labels.repeats_colours() &&
                kw_rgba_equal(&object->attributes.colour, &made.joins->body->colour))
                object->attributes.colour = {};
            object->form = made.form;
            object->joins = made.joins ? kw_joins_ref(made.joins.get()) : nullptr;
        });
        const std::string kind = face ? "face" : "curve";
        if (cause.rfind(KERNEL_FAILURE, 0) == 0)
            kw_skipped_add(skipped.get(), kind.c_str());
        else if (!cause.empty())
            kw_skipped_add(skipped.get(), (kind + " (" + cause + ")").c_str());
    }

    XSControl_Reader &reader;
    const Labels labels;
    Model model;
    Assembly assembly{kw_assembly_new()};
    Skipped skipped{kw_skipped_new()};
    GPtrArray *warnings;
    std::map<const TopoDS_TShape *, int> parts; // their first instances
    std::vector<int> members;                   // how many each instance has so far
    std::optional<int> root;
};

} // namespace

KwModel *collect(XSControl_Reader &reader, const std::string &unit, GPtrArray *warnings,
                 GError **error) {
    return Collector(reader, unit, warnings).collect(error);
}

} // namespace kw
