#pragma once

#include <IGESControl_Reader.hxx>

namespace kw {

// As TransferRoots(), but heals each shape in a subfigure or group by itself. Healing the whole
// would lose track of which entity has become which part or placing.
void transfer_by_members(IGESControl_Reader &reader);

} // namespace kw
