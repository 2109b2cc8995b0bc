// The unit of length in the files of Open CASCADE, which by itself knows only a few.
#pragma once

#include "app/converter/core.hpp"

#include <IGESData_IGESModel.hxx>
#include <STEPControl_Reader.hxx>

namespace kw {

// These give the name of a loaded file's unit, and arrange that its shapes come in that unit.
std::string adopt_unit(IGESData_IGESModel &model, GPtrArray *warnings);
std::string adopt_unit(STEPControl_Reader &reader, GPtrArray *warnings);

// `unit` if IGES has a flag for it, or else one to convert to, with a warning.
const KwUnit &iges_unit_for(const KwUnit &unit, GPtrArray *warnings);

} // namespace kw
