// The options that only some commands take.
#pragma once

#include "app/cli/request.h"

typedef enum {
    KW_TOLERANCE,
    KW_DISTANCE,
    KW_THICKNESS,
    KW_SIDE,
    KW_MESH_TOLERANCE,
    KW_GAP,
    KW_ANGLE,
    KW_METRIC,
    KW_CORNERS,
    KW_DEGREE,
    KW_NAME,
    KW_FUNCTION,
    KW_AVERAGING,
    KW_SETTINGS,
} KwSetting;

// Adds them to `context`, which then stores each one's text in `texts`.
void kw_settings_offer(GOptionContext *context, char *texts[KW_SETTINGS]);

// `usage` is that of the command: it needs the options named there, and takes those in brackets.
bool kw_settings_read(const char *command, const char *usage, char *const texts[KW_SETTINGS],
                      KwRequest *request, GError **error);
