// libknotwork: spline refinement and coarsening by Bézier projection.
#pragma once

#include "core/base/error.h"
#include "core/basis/bernstein.h"
#include "core/basis/extraction.h"
#include "core/edit/step.h"
#include "core/formats/formats.h"
#include "core/project/measure.h"
#include "core/project/project.h"
