// The core as C++ sees it: owning pointers, and exceptions for GError.
#pragma once

#include "app/converter/cad.h"

// Only headers that keep the layout of splines to themselves: the others are not valid C++.
extern "C" {
#include "app/converter/say.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/body/analytic.h"
#include "core/document/bodies.h"
#include "core/formats/cad/pieces.h"
#include "core/formats/cad/step-write.h"
#include "core/formats/format.h"
#include "core/formats/raw-spline.h"
#include "core/formats/skipped.h"
#include "core/region/trim-curve.h"
}

#include <Standard_Failure.hxx>

#include <memory>
#include <stdexcept>
#include <string>

namespace kw {

template <auto release> struct Releaser {
    template <typename T> void operator()(T *pointer) const {
        release(pointer);
    }
};

using Spline = std::unique_ptr<KwSpline, Releaser<kw_spline_unref>>;
using Model = std::unique_ptr<KwModel, Releaser<kw_model_unref>>;
using List = std::unique_ptr<GPtrArray, Releaser<g_ptr_array_unref>>;
using Skipped = std::unique_ptr<KwSkipped, Releaser<kw_skipped_free>>;
using Text = std::unique_ptr<char, Releaser<g_free>>;

// Calls a function of the core that gives a spline or an error.
template <typename Function, typename... Arguments>
Spline make(Function function, Arguments... arguments) {
    GError *error = nullptr;
    Spline spline(function(arguments..., &error));
    const std::unique_ptr<GError, Releaser<g_error_free>> owner(error);
    if (!spline)
        throw std::runtime_error(error->message);
    return spline;
}

// How a cause begins that goes on in the terms of Open CASCADE.
inline const char *const KERNEL_FAILURE = "Open CASCADE failed with ";

// Runs `work`. Gives the cause if it throws, or else nothing.
template <typename Work> std::string attempt(Work work) {
    try {
        work();
        return "";
    } catch (const Standard_Failure &failure) {
        return std::string(KERNEL_FAILURE) + failure.DynamicType()->Name() + " " +
               failure.GetMessageString();
    } catch (const std::exception &failure) {
        return failure.what();
    }
}

} // namespace kw
