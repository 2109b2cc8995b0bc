#pragma once

#include "core/measure/measure-internal.h"
