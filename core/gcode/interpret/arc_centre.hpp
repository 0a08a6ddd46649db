// An arc's centre from its words, or why there is no such arc.
#pragma once

#include "core/gcode/interpret/frames.hpp"
#include "core/gcode/interpret/modes.hpp"
#include "core/gcode/program.hpp"
#include "core/gcode/syntax/block.hpp"

namespace reticle::gcode {

/// `arc` has all but its centre.
Vec3 arc_centre(const Block& block, Modes& modes, const Frames& frames, Vec3 from, const Move& arc);

}  // namespace reticle::gcode
