// Going over a planned job with the spindle off, to see where it will be cut.
#pragma once

#include "core/procedures/eye.hpp"

namespace reticle {

/// The corners of the smallest convex outline round the path's cuts, counter-clockwise.
std::vector<Vec2> outline_round(const MachinePath& path);

/// The cuts as seen from above, each once however many passes it has, without needless points.
std::vector<std::vector<Vec2>> strokes_of(const MachinePath& path);

/// Once round that outline, `safe_height` or more above Z zero.
void trace_outline(Hands& hands, const MachinePath& path, double safe_height);

/// Carries the camera, instead of the tool, along those strokes.
void follow_with_camera(Rig& rig, const MachinePath& path, const Calibration& calibration);

}  // namespace reticle
