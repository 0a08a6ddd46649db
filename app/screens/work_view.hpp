// The large view of the work: the live camera, the table, or the machine in 3D.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

struct WorkViewOptions {
    /// A tap on the camera's picture centres the camera there.
    bool tap_centres = false;
    /// Drawn round the crosshair, to judge a damaged mark by.
    std::optional<Mark> ghost;
    std::vector<std::string> warnings;
};

void work_view(Context& context, Rect rect, const WorkViewOptions& options = {});

/// The table, the stock and the placed toolpath, with no pictures.
views::Scene job_scene(const Context& context);

}  // namespace reticle::screens
