// Another path of this header.
#pragma once

#include "core/measure/measure.h"
