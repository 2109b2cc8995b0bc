// The commands of knotwork-cli. Each returns false with an error where it refuses.
#pragma once

#include "app/cli/request.h"

bool kw_command_info(const KwRequest *request, GError **error);
bool kw_command_convert(const KwRequest *request, GError **error);
bool kw_command_apply(const KwRequest *request, GError **error);
bool kw_command_compare(const KwRequest *request, GError **error);
bool kw_command_simplify(const KwRequest *request, GError **error);
bool kw_command_normals(const KwRequest *request, GError **error);
bool kw_command_offset(const KwRequest *request, GError **error);
bool kw_command_thicken(const KwRequest *request, GError **error);
bool kw_command_project(const KwRequest *request, GError **error);
bool kw_command_transfer(const KwRequest *request, GError **error);
bool kw_command_fit(const KwRequest *request, GError **error);
