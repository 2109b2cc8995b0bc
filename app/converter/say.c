#include "app/converter/say.h"

#include "core/formats/text/printer.h"

#include <stdio.h>

void kw_cad_say(const char *prefix, const char *message) {
    g_autofree char *line = kw_name_on_one_line(message);
    (void)fprintf(stderr, "\n%s%s\n", prefix, line);
}
