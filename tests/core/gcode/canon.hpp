// Cutting paths, from rs274's machine calls and from a Program, in a form that can be compared.
#pragma once

#include <string_view>
#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// Each cut's start and points, in order: in mm, with every offset added. It shares no geometry
/// with the code under test.
std::vector<Vec3> cuts_of_calls(std::string_view calls);

std::vector<Vec3> cuts_of(const Program& program);

}  // namespace reticle::gcode
