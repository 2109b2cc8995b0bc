// Parts and their instances as the subfigures of IGES.
#pragma once

#include "app/converter/iges-style.hpp"

#include <IGESBasic_SubfigureDef.hxx>
#include <IGESControl_Writer.hxx>

namespace kw {

using IgesPart = Handle(IGESBasic_SubfigureDef);

// What these make is added to the file. Names may be null.
class Subfigures {
  public:
    Subfigures(IGESControl_Writer &into, const IgesStyles &with) : writer(into), styles(with) {
    }

    // `entities` is not empty.
    IgesPart define(const std::vector<IgesEntity> &entities, const char *name) const;

    // `placement` is rigid, and in the model's unit.
    IgesEntity place(const IgesPart &part, const char *name, const KwPlacement &placement) const;

  private:
    IGESControl_Writer &writer;
    const IgesStyles &styles;
};

} // namespace kw
