// Runs knotwork-cli.
#pragma once

#include "core/formats/text/json.h"

// Runs in the scratch folder, where in.kw holds two patches. Returns what a success printed, or
// the message of a failure.
const char *run(int status, const char *arguments);

// The first of `count` objects.
json_t *run_json(const char *arguments, size_t count);
