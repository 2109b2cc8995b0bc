#pragma once

#include "app/converter/core.hpp"

#include <STEPControl_Reader.hxx>

namespace kw {

// Reads a STEP file into `reader`, or throws. Returns the name of the unit that its shapes are in.
std::string make_shapes(STEPControl_Reader &reader, const char *path, GPtrArray *warnings);

} // namespace kw
