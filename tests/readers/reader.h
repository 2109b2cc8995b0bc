// Has another program read a file that we wrote.
#pragma once

#include <glib.h>

// Runs a script with Debian's Python, or with Octave. `script` is a path under tests/, and
// `arguments` end with NULL. Returns what it printed, valid until the test ends; a script that
// fails ends the test. Where the program, its `module` or its `package` is not installed, the test
// is marked as skipped and the result is NULL.
const char *read_with_python(const char *module, const char *script, const char *const *arguments);
const char *read_with_octave(const char *package, const char *script, const char *const *arguments);

// The same for any program on the PATH. `command` is its name and its arguments, and then NULL.
const char *read_with_program(const char *const *command);
