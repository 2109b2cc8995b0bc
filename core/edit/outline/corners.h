// How the offset of an outline goes around the outside of a corner.
#pragma once

typedef enum {
    KW_CORNERS_ROUND, // on an arc about the corner
    KW_CORNERS_MITRE, // along both tangents, to where they meet
} KwCorners;
