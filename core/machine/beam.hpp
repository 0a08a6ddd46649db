// A laser burns wherever it is on, so it must be off whenever it is not following the program.
#pragma once

#include "core/gcode/program.hpp"

namespace reticle {

/// Turns the beam off round each pause, and round each feed move that only gets the head to the
/// work: one from an unknown position, or one that Reticle added. A controller in laser mode
/// keeps it off in rapids by itself.
gcode::Program keep_beam_off_between_cuts(gcode::Program program);

}  // namespace reticle
