// Puts a program where the piece really lies.
#pragma once

#include "core/gcode/program.hpp"
#include "core/geometry/affine.hpp"

namespace reticle::gcode {

/// Moves and marks mapped in XY. Arcs stay arcs where they can, and otherwise become segments
/// within 0.005 mm. G53, G28 and G30 moves are left alone. Refuses a map that flattens the
/// program, takes it beyond the limits, or takes it off the axis of a lathe or a rotary table.
Program place(const Program& program, const Affine& placement);

}  // namespace reticle::gcode
