// Areas of the plane, merged and offset. The one wrapper round Clipper, exact to 0.00001 mm.
// Results are closed contours with the material on their left, the largest area first.
#pragma once

#include <cstdint>

#include "core/geometry/contour.hpp"

namespace reticle {

enum class Corners : std::uint8_t { round, sharp };

/// Whether the lines are so long for their size that they may cross too often to merge in good
/// time.
bool is_tangled(const Contours& lines);

/// All that any of the contours winds round.
Contours united(const Contours& contours);

/// Grown by `distance`, or shrunk if that is negative. Round corners are true to 0.001 mm.
Contours offset(const Contours& region, double distance, Corners corners);

/// All that lies within `radius` of the lines, which may be open or closed.
Contours stroked(const Contours& lines, double radius);

}  // namespace reticle
