// Values as JSON. Numbers read back bit for bit.
#pragma once

#include "core/base/api.h"

void kw_json_write_string(GString *text, const char *string);
void kw_json_write_number(GString *text, double value);
void kw_json_write_numbers(GString *text, const double *values, int count);
