// Where the thickness of a shell lies.
#pragma once

typedef enum {
    KW_SHELL_BOTH,  // half on each
    KW_SHELL_FRONT, // along the normal, which on a solid is outwards
    KW_SHELL_BACK,
} KwShellSide;
