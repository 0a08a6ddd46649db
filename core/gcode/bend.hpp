// Makes a program follow a print that is not quite true.
#pragma once

#include <functional>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// Maps X and Y by a smooth function. Cuts, arcs too, become segments within 0.004 mm of the bent
/// path; rapids stay straight. Steps keep their lines. Refuses work that turns.
Program bend(const Program& program, const std::function<Vec2(Vec2)>& map);

}  // namespace reticle::gcode
