// The open program in its own frame, whatever the placement.
#pragma once

#include "app/screens/plan_view.hpp"

namespace reticle::screens {

/// With `on_tap`, the figures that could be marks are lit.
void program_preview(Context& context, const Rect& rect,
                     const std::function<void(Vec2 at, double mm_per_unit)>& on_tap = {});

}  // namespace reticle::screens
