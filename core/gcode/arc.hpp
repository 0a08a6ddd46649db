// The geometry of G2 and G3.
#pragma once

#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// Appends the ends of chords that stay within `tolerance` of the arc. The last is `arc.to`.
void flatten_arc(Vec3 from, const Move& arc, double tolerance, std::vector<Vec3>& points);

}  // namespace reticle::gcode
