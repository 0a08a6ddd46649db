// The large view of the work: the live camera, the table, or the machine in 3D.
#pragma once

#include "app/screens/plan_view.hpp"

namespace reticle::screens {

struct WorkViewOptions {
    /// A tap on the camera's picture centres the camera there, rather than offering to.
    bool tap_centres = false;
    /// Drawn round the crosshair, to judge a damaged mark by.
    std::optional<Mark> ghost;
    std::vector<std::string> warnings;
    /// Is given each tap on the table, in place of the offer to go there.
    std::function<void(Vec2)> on_tap;
    std::vector<Vec2> pins;
};

void work_view(Context& context, Rect rect, const WorkViewOptions& options = {});

/// The live picture alone.
void camera_picture(Context& context, const Rect& rect);

/// All of the table from above, for dragging on. Zooming closes in on `focus`, or the tool.
void whole_table(Context& context, const Rect& rect,
                 const std::function<void(const PlanView&)>& over_it,
                 std::optional<Vec2> focus = {});

/// The newest frame. If there is none, it says why in `rect`.
std::optional<Frame> live_frame(Context& context, const Rect& rect,
                                const std::shared_ptr<Camera>& camera);

/// The table, the stock and the placed toolpath, with no pictures.
views::Scene job_scene(const Context& context);

}  // namespace reticle::screens
