#pragma once

// Why simplifying has left an object as heavy as it was. Later releases may add reasons.
typedef enum {
    KW_RESTRAINT_NONE,     // it is lighter, or nothing lighter is within the tolerance
    KW_RESTRAINT_ANALYTIC, // it is a plane, a cylinder or another analytic shape
    KW_RESTRAINT_CONIC,    // it is made of exact conics
    KW_RESTRAINT_GAP,      // whatever is lighter leaves an edge by more than the gap
    KW_RESTRAINT_ANGLE,    // or opens a smooth join by more than the angle
    KW_RESTRAINT_FOLD,     // or folds
} KwRestraint;
