// The statements of an OBJ file.
#pragma once

#include "core/formats/text/scanner.h"

// The next line without its comment, joined to those that a backslash continues it with.
bool kw_obj_next_statement(KwScanner *file, GString *statement);
