// A program seen from above, as a picture.
#pragma once

#include <string>

#include "core/gcode/program.hpp"

namespace reticle::cli {

/// Cuts in blue that darkens with depth, rapids in grey and marks in black, on a millimetre grid.
/// `bounds` are the program's.
std::string top_view_png(const gcode::Program& program, const Box3& bounds);

}  // namespace reticle::cli
