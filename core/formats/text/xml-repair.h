// Files of G+Smo are often written by hand, and its parser lets much pass that is no XML.
#pragma once

#include "core/base/api.h"

// The same elements on the same lines, as a strict parser takes them: each & and < that begins no
// markup is escaped, and comments, declarations and text outside the root are gone. The caller
// frees it.
char *kw_xml_repair(const char *text);
