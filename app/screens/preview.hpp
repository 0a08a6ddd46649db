// The open program in its own frame, whatever the placement.
#pragma once

#include "app/screens/plan_view.hpp"

namespace reticle::screens {

struct PreviewOptions {
    std::function<void(Vec2 at, double mm_per_unit)> on_tap;
    bool lights_figures = false;  ///< those that could be marks
    std::optional<Vec2> pin;
};

void program_preview(Context& context, const Rect& rect, const PreviewOptions& options = {});

}  // namespace reticle::screens
