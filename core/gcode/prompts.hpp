// What a program says to the operator where it waits: "M0 (Turn the board over)".
#pragma once

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// By line, for each pause and tool change: its own comment, or else one that stands alone
/// just before it. They are for the screen only.
std::map<std::uint32_t, std::string> find_prompts(std::string_view bytes, const Program& program);

}  // namespace reticle::gcode
