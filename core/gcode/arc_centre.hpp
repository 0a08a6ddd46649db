// An arc's centre from its words, or why there is no such arc.
#pragma once

#include "core/gcode/block.hpp"
#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// The modes that bear on I, J, K and R.
struct ArcModes {
    double mm_per_unit = 1;
    bool absolute_centre = false;  ///< G90.1
    Vec3 offset;                   ///< G92's
};

/// `arc` has all but its centre.
Vec3 arc_centre(const Block& block, const ArcModes& modes, Vec3 from, const Move& arc);

}  // namespace reticle::gcode
