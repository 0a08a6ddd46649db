// The comment that opens a saved lathe program. Most dialects have no code that says so.
#pragma once

#include <string_view>

namespace reticle::gcode {

inline constexpr std::string_view lathe_comment = "For a lathe: X is a radius";

}  // namespace reticle::gcode
