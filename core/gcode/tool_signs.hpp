// Whether a program was made for a beam or for a cutter. The codes are the same; the habits differ.
#pragma once

#include <cstdint>
#include <optional>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// The line that first shows it. At most one is set; neither, if the program would suit both.
struct ToolSigns {
    std::optional<std::uint32_t> beam;
    std::optional<std::uint32_t> cutter;
};

ToolSigns find_tool_signs(const Program& program);

}  // namespace reticle::gcode
