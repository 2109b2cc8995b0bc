// From the tree of shapes that a reader has made to a model with its parts and bodies.
#pragma once

#include "app/converter/core.hpp"

#include <XSControl_Reader.hxx>

namespace kw {

// `unit` may be empty. Refuses a file of which nothing can be read.
KwModel *collect(XSControl_Reader &reader, const std::string &unit, GPtrArray *warnings,
                 GError **error);

} // namespace kw
