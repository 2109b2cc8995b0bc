// The commands of knotwork-cli. Each returns false with an error where it refuses.
#pragma once

#include "app/cli/request.h"

// info, and with an output convert.
bool kw_command_select(KwRequest *request, GError **error);

bool kw_command_apply(KwRequest *request, GError **error);
bool kw_command_compare(KwRequest *request, GError **error);
bool kw_command_simplify(KwRequest *request, GError **error);
bool kw_command_normals(KwRequest *request, GError **error);
bool kw_command_offset(KwRequest *request, GError **error);
bool kw_command_thicken(KwRequest *request, GError **error);
bool kw_command_project(KwRequest *request, GError **error);
bool kw_command_transfer(KwRequest *request, GError **error);
bool kw_command_fit(KwRequest *request, GError **error);
