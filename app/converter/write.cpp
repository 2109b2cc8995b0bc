// Writes IGES, with all digits: parts as subfigures, bodies as B-reps, and other objects loose.
#include "app/converter/body-shapes.hpp"
#include "app/converter/iges-brep.hpp"
#include "app/converter/iges-subfigures.hpp"
#include "app/converter/to-shapes.hpp"
#include "app/converter/units.hpp"

extern "C" {
#include "core/formats/cad/order.h"
#include "core/formats/cad/products.h"
}

#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>

#include <algorithm>
#include <sstream>

namespace kw {
namespace {

const char *const ALL_DIGITS = "%.16E";
const size_t TEXT_COLUMNS = 72;

template <typename Item> std::vector<Item *> items_of(const GPtrArray *array) {
    std::vector<Item *> items;
    for (guint i = 0; i < array->len; i++)
        items.push_back(static_cast<Item *>(array->pdata[i]));
    return items;
}

// Many programs read only loose faces, so outside parts sewing makes no B-rep but a solid.
bool is_brep(const KwBrep &brep, const KwProduct &product) {
    return brep.join_count > 0 &&
           (!product.loose || brep.body->sewn == 0 ||
            (brep.member_count > 1 && brep.body->solid && kw_brep_is_closed(&brep)));
}

std::vector<const KwBrep *> breps_in(const KwProducts &products) {
    std::vector<const KwBrep *> breps;
    for (const KwProduct *product : items_of<KwProduct>(products.products))
        for (const KwBrep *brep : items_of<KwBrep>(product->breps))
            if (is_brep(*brep, *product))
                breps.push_back(brep);
    return breps;
}

// Many programs look for colours only on faces.
const KwRgba &colour_shown(const KwObject &object) {
    const KwRgba &own = object.attributes.colour;
    return own.given || object.joins == nullptr ? own : object.joins->body->colour;
}

// The entities of a product.
struct Contents {
    std::vector<IgesEntity> entities;
    std::vector<int> objects; // its own, as they are written, in its first instance
};

class Writer {
  public:
    Writer(const KwModel *given, const KwProducts &all, const KwUnit &unit, GPtrArray *list)
        : model(given), products(all), warnings(list), bodies(given, breps_in(all), unit, list),
          writer(iges_unit_for(unit, list).iges), file(writer.Model()), styles(given, file, list) {
        IGESData_GlobalSection global = file->GlobalSection();
        global.SetCascadeUnit(unit.millimetres);
        global.SetAuthorName(new TCollection_HAsciiString("")); // the login name otherwise
        file->SetGlobalSection(global);
    }

    // Roots and loose objects are written in the order of their first objects.
    std::string write() {
        std::map<int, const KwOccurrence *> roots;
        for (const KwOccurrence *root : items_of<KwOccurrence>(products.roots)) {
            const KwProduct &product = *root->product;
            const std::vector<KwBrep *> breps = items_of<KwBrep>(product.breps);
            if (!product.loose || (!breps.empty() && is_brep(*breps[0], product)))
                roots[first_object(*root)] = root;
            else
                for (guint k = 0; k < root->objects->len; k++)
                    roots[g_array_index(root->objects, int, k)] = nullptr;
        }
        for (const auto &[index, root] : roots) {
            if (root != nullptr) {
                add_root(*root);
            } else {
                add_loose(index, KW_IN_PLACE);
                g_array_append_val(order.get(), index);
            }
        }
        add_remark();
        return printed();
    }

  private:
    // G_MAXINT if there is none in or below it.
    static int first_object(const KwOccurrence &occurrence) {
        int first =
            occurrence.objects->len > 0 ? g_array_index(occurrence.objects, int, 0) : G_MAXINT;
        for (const KwOccurrence *child : items_of<KwOccurrence>(occurrence.children))
            first = std::min(first, first_object(*child));
        return first;
    }

    // An entity is added before those that it refers to.
    IgesEntity add_loose(int index, const KwPlacement &into) {
        const KwObject &object = *kw_model_object(model, index);
        const int first = file->NbEntities() + 1;
        const std::string cause = attempt([&] {
            const Spline spline(kw_spline_placed(object.result, &into));
            if (object.trims != nullptr ? !writer.AddShape(face_of(spline.get(), *object.trims))
                                        : !writer.AddGeom(geometry_of(spline.get())))
                throw std::runtime_error("Open CASCADE cannot write it");
        });
        if (!cause.empty())
            throw std::runtime_error("object " + std::to_string(index) + " (" + object.name +
                                     "): " + cause);
        IgesEntity entity = file->Entity(first);
        styles.name(entity, object.name);
        styles.paint(entity, colour_shown(object));
        styles.put_on_layer(entity, object.attributes.layer);
        return entity;
    }

    // A face without a name is read with that of its body or part, or else with the usual one.
    void style_face(const IgesEntity &entity, int index, const char *inherited) {
        const KwObject &object = *kw_model_object(model, index);
        const Text usual(kw_default_name(object.result, index));
        if (g_strcmp0(object.name, inherited != nullptr ? inherited : usual.get()) != 0)
            styles.name(entity, object.name);
        styles.paint(entity, colour_shown(object));
        styles.put_on_layer(entity, object.attributes.layer);
    }

    void add_brep(const IgesBrep &made, const KwBody &body, const KwProduct &product,
                  Contents &contents) {
        writer.AddEntity(made.entity);
        contents.entities.push_back(made.entity);
        const char *part_name = product.loose ? nullptr : product.name;
        const char *common =
            kw_model_object(model, bodies.object_of(made.faces[0].first))->attributes.layer;
        for (const auto &[face, entity] : made.faces) {
            const int index = bodies.object_of(face);
            contents.objects.push_back(index);
            style_face(entity, index, body.name != nullptr ? body.name : part_name);
            common = kw_model_object(model, index)->attributes.layer == common ? common : nullptr;
        }
        styles.name(made.entity, body.name);
        styles.paint(made.entity, body.colour);
        styles.put_on_layer(made.entity, common);
        made.entity->InitStatus(0, 0, 0, IGES_DEFERS);
    }

    void add_body(const KwBrep &brep, const KwProduct &product, Contents &contents) {
        std::vector<IgesBrep> pieces;
        const std::string cause = attempt([&] {
            for (const TopoDS_Shape &shape : bodies.of(brep))
                pieces.push_back(iges_brep_of(shape, file, kw_brep_rests_on_trims(&brep)));
        });
        const char *name = kw_brep_given_name(&brep, model);
        name = name != nullptr ? name : kw_model_name(model, brep.members[0].number);
        if (cause.empty() && !pieces.empty()) {
            const size_t before = contents.objects.size();
            for (const IgesBrep &piece : pieces)
                add_brep(piece, *brep.body, product, contents);
            if (contents.objects.size() - before > static_cast<size_t>(brep.member_count))
                kw_warn(warnings,
                        "Open CASCADE has split faces of “%s”, so objects get new numbers.", name);
            return;
        }
        if (is_brep(brep, product))
            kw_warn(warnings, "Open CASCADE cannot join “%s”, which is written as loose faces.",
                    name);
        for (int i = 0; i < brep.member_count; i++) {
            contents.entities.push_back(add_loose(brep.members[i].number, product.into));
            contents.objects.push_back(brep.members[i].number);
        }
    }

    // Its parts come before its own shapes, and must have been defined.
    Contents add_contents(const KwProduct &product) {
        std::vector<IgesEntity> placings;
        for (guint k = 0; k < product.placings->len; k++) {
            const KwPlacing &placing = g_array_index(product.placings, KwPlacing, k);
            if (const IgesPart &inner = parts.at(placing.product).definition)
                placings.push_back(subfigures.place(inner, placing.name, placing.placement));
            else
                kw_warn(warnings, "IGES has no parts without shapes, so those are left out.");
        }
        Contents contents;
        for (const KwBrep *brep : items_of<KwBrep>(product.breps))
            add_body(*brep, product, contents);
        for (guint k = 0; k < product.curves->len; k++) {
            contents.objects.push_back(g_array_index(product.curves, int, k));
            contents.entities.push_back(add_loose(contents.objects.back(), product.into));
        }
        // Open CASCADE's documents show a subfigure too often if it has both parts and shapes.
        if (!placings.empty() && !contents.entities.empty())
            contents.entities = {subfigures.place(subfigures.define(contents.entities, nullptr),
                                                  nullptr, KW_IN_PLACE)};
        contents.entities.insert(contents.entities.begin(), placings.begin(), placings.end());
        return contents;
    }

    // The first occurrence of a product is the one that has its bodies.
    void add_occurrence(const KwOccurrence &occurrence, bool as_subfigure) {
        for (const KwOccurrence *child : items_of<KwOccurrence>(occurrence.children))
            add_occurrence(*child, true);
        const int *objects = &g_array_index(occurrence.objects, int, 0);
        if (parts.count(occurrence.product) == 0) {
            const Contents contents = add_contents(*occurrence.product);
            Part &part = parts[occurrence.product];
            if (as_subfigure && !contents.entities.empty())
                part.definition = subfigures.define(contents.entities, occurrence.product->name);
            for (const int index : contents.objects)
                part.places.push_back(
                    std::lower_bound(objects, objects + occurrence.objects->len, index) - objects);
        }
        for (const ptrdiff_t place : parts[occurrence.product].places)
            g_array_append_val(order.get(), objects[place]);
    }

    // The file itself stands for a root that has neither a name nor shapes of its own.
    void add_root(const KwOccurrence &root) {
        const KwProduct &product = *root.product;
        const bool wrapped = !product.loose && (product.name != nullptr || root.objects->len > 0);
        add_occurrence(root, wrapped);
        if (wrapped)
            subfigures.place(parts.at(&product).definition, nullptr, KW_IN_PLACE);
    }

    void add_remark() {
        const Text remark(kw_cad_order_remark(order.get()));
        const std::string text = remark ? remark.get() : "";
        for (size_t at = 0; at < text.size(); at += TEXT_COLUMNS)
            file->AddStartLine(text.substr(at, TEXT_COLUMNS).c_str());
    }

    std::string printed() {
        IGESData_GlobalSection global = file->GlobalSection();
        for (int i = 0; i < kw_model_count(model); i++) {
            const KwSpline *spline = kw_model_spline(model, i);
            const double *points = kw_spline_points(spline);
            for (int k = 0; k < kw_spline_point_count(spline) * kw_spline_dimension(spline); k++)
                global.MaxMaxCoord(points[k] / global.UnitValue());
        }
        file->SetGlobalSection(global);
        writer.ComputeModel();
        styles.name_levels();
        IGESData_IGESWriter printer(file);
        printer.FloatWriter().SetFormat(ALL_DIGITS);
        printer.SendModel(IGESSelect_WorkLibrary::DefineProtocol());
        std::ostringstream text;
        printer.Print(text);
        return text.str();
    }

    struct Part {
        IgesPart definition;           // null if it has no shapes
        std::vector<ptrdiff_t> places; // of its own objects, as they are written
    };

    const KwModel *model;
    const KwProducts &products;
    GPtrArray *warnings;
    const BodyShapes bodies;
    IGESControl_Writer writer;
    Handle(IGESData_IGESModel) file;
    IgesStyles styles;
    const Subfigures subfigures{writer, styles};
    std::map<const KwProduct *, Part> parts;
    std::unique_ptr<GArray, Releaser<g_array_unref>> order{g_array_new(FALSE, FALSE, sizeof(int))};
};

std::string write_iges(const KwModel *model, GPtrArray *warnings) {
    IGESControl_Controller::Init();
    KwProducts products = kw_products_of(model);
    const std::unique_ptr<KwProducts, Releaser<kw_products_clear>> owner(&products);
    if (products.assembly->unread != nullptr)
        kw_warn(warnings,
                "The file that the model came from also had these, which are not kept: %s.",
                products.assembly->unread);
    return Writer(model, products, *kw_cad_unit(model, warnings), warnings).write();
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
