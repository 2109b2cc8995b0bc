// The commands of knotwork-cli. Each returns false with an error where it refuses.
#pragma once

#include "core/project/options.h"

typedef struct {
    char **arguments; // after the name of the command, as many as it takes
    char *output;
    char **objects; // numbers or names; NULL for all
    KwProjectOptions options;
    bool json;
} KwRequest;

bool kw_command_info(const KwRequest *request, GError **error);
bool kw_command_convert(const KwRequest *request, GError **error);
bool kw_command_apply(const KwRequest *request, GError **error);
bool kw_command_compare(const KwRequest *request, GError **error);
