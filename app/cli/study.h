#pragma once

#include "app/cli/request.h"

// Refuses a request that names no study, or has options that mean nothing to one.
bool kw_study_check_usage(const KwRequest *request, GError **error);

bool kw_command_study(KwRequest *request, GError **error);
