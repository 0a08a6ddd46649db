// A small drawing of each way to place a job.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

/// With no method, the piece lies square against work zero.
void way_picture(const Context& context, const Rect& rect, std::optional<Method> method);

}  // namespace reticle::screens
