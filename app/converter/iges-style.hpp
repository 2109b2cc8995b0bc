// Names, colours and layers for the entities of an IGES file.
#pragma once

#include "app/converter/core.hpp"

#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESGraph_Color.hxx>
#include <TCollection_HAsciiString.hxx>

#include <array>
#include <map>
#include <vector>

namespace kw {

using IgesEntity = Handle(IGESData_IGESEntity);

// The status which says that the entities in one have their own colours and levels.
inline const int IGES_DEFERS = 1;

// What it makes is added to `file` at once.
class IgesStyles {
  public:
    // A layer of `model` whose name is no level gets a free one.
    IgesStyles(const KwModel *model, const Handle(IGESData_IGESModel) & into, GPtrArray *list);

    Handle(TCollection_HAsciiString) spelled(const char *name) const;

    // These do nothing for a null name or layer, or a colour that is not given.
    void name(const IgesEntity &entity, const char *name) const;
    void paint(const IgesEntity &entity, const KwRgba &colour);
    void put_on_layer(const IgesEntity &entity, const char *layer) const;

    // Adds the names of such layers. Computing the file after that would take them off their
    // levels.
    void name_levels() const;

  private:
    Handle(IGESData_IGESModel) file;
    GPtrArray *warnings;
    std::map<const char *, int> levels; // by interned name
    std::vector<const char *> named;
    std::map<std::array<double, 3>, Handle(IGESGraph_Color)> colours;
};

} // namespace kw
