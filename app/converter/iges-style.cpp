#include "app/converter/iges-style.hpp"

#include <IGESAppli_LevelFunction.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESData_LevelListEntity.hxx>

#include <algorithm>
#include <set>

namespace kw {
namespace {

// A field of the directory has eight columns.
const guint64 HIGHEST_LEVEL = 99999999;

// 0 unless the name is how a level is spelled.
int level_called(const char *name) {
    guint64 level = 0;
    if (name[0] != '0')
        g_ascii_string_to_unsigned(name, 10, 1, HIGHEST_LEVEL, &level, nullptr);
    return static_cast<int>(level);
}

} // namespace

IgesStyles::IgesStyles(const KwModel *model, const Handle(IGESData_IGESModel) & into,
                       GPtrArray *list)
    : file(into), warnings(list) {
    std::set<int> taken;
    for (int i = 0; i < kw_model_count(model); i++)
        if (const char *layer = kw_model_object(model, i)->attributes.layer)
            taken.insert(levels[layer] = level_called(layer));
    int next = 1;
    for (int i = 0; i < kw_model_count(model); i++) {
        const char *layer = kw_model_object(model, i)->attributes.layer;
        if (layer == nullptr || levels[layer] > 0)
            continue;
        while (!taken.insert(next).second)
            next++;
        levels[layer] = next;
        named.push_back(layer);
    }
}

void IgesStyles::name_levels() const {
    for (const char *layer : named) {
        const Handle(IGESAppli_LevelFunction) property = new IGESAppli_LevelFunction;
        property->Init(2, 0, spelled(layer));
        put_on_layer(property, layer);
        file->AddEntity(property);
    }
}

Handle(TCollection_HAsciiString) IgesStyles::spelled(const char *name) const {
    const Text ascii(g_str_to_ascii(name, "C"));
    std::string plain = ascii.get();
    std::replace_if(
        plain.begin(), plain.end(), [](char c) { return c < ' '; }, ' ');
    if (plain != name)
        kw_warn(warnings, "Names were respelled in ASCII, which is all that IGES holds.");
    return new TCollection_HAsciiString(plain.c_str());
}

void IgesStyles::name(const IgesEntity &entity, const char *name) const {
    if (name == nullptr)
        return;
    const Handle(IGESBasic_Name) property = new IGESBasic_Name;
    property->Init(1, spelled(name));
    entity->AddProperty(property);
    file->AddEntity(property);
}

void IgesStyles::paint(const IgesEntity &entity, const KwRgba &colour) {
    if (!colour.given)
        return;
    if (colour.transparency > 0)
        kw_warn(warnings, "IGES has no transparency, so colours are opaque.");
    Handle(IGESGraph_Color) &definition = colours[{colour.rgb[0], colour.rgb[1], colour.rgb[2]}];
    if (!definition) {
        definition = new IGESGraph_Color;
        definition->Init(100 * colour.rgb[0], 100 * colour.rgb[1], 100 * colour.rgb[2], {});
        file->AddEntity(definition);
    }
    entity->InitColor(definition);
}

void IgesStyles::put_on_layer(const IgesEntity &entity, const char *layer) const {
    if (layer != nullptr)
        entity->InitLevel({}, levels.at(layer));
}

} // namespace kw
