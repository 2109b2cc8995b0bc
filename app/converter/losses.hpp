// What is lost in reading a file, in a designer's words. Styles and bookkeeping are not
// worth a word, whatever is wrong with them.
#pragma once

#include "app/converter/core.hpp"

#include <Interface_Graph.hxx>
#include <Transfer_TransientProcess.hxx>

namespace kw {

// A sentence on the shapes that rest on records which could not be parsed, or else nothing.
// `path` is the file that was loaded.
std::string damage_in(const Interface_Graph &graph, const char *path);

// Such as "face", for an entity that gave no shape. NULL where that is no loss: most entities are
// parts of others. `process` is null if nothing was transferred.
const char *loss_of(const Handle(Standard_Transient) & entity, const Interface_Graph &graph,
                    const Handle(Transfer_TransientProcess) & process);

// What a STEP file has besides its shapes, names, colours and layers, as a list in words; or
// nothing.
std::string unread_in(const Interface_Graph &graph, bool other_colours);

} // namespace kw
