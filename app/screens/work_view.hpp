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
};

void work_view(Context& context, Rect rect, const WorkViewOptions& options = {});

/// The live picture alone.
void camera_picture(Context& context, const Rect& rect);

/// All of the table from above, for dragging on. Zooming closes in on the tool.
void whole_table(Context& context, const Rect& rect,
                 const std::function<void(const PlanView&)>& over_it);

/// The table, the stock and the placed toolpath, with no pictures.
views::Scene job_scene(const Context& context);

}  // namespace reticle::screens
