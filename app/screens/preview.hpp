// The open program in its own frame, whatever the placement.
#pragma once

#include "app/screens/plan_view.hpp"

namespace reticle::screens {

/// `overlay` draws on it, and is given the point that was tapped, if one was.
void program_preview(
    Context& context, const Rect& rect,
    const std::function<void(const PlanView& view, std::optional<Vec2> tapped)>& overlay = {});

}  // namespace reticle::screens
