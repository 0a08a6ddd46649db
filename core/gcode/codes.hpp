// The G and M codes that are read, and why the others are not.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/gcode/words.hpp"

namespace reticle::gcode {

/// A line may hold one code of each group.
enum class Group : std::uint8_t {
    motion,
    one_shot,  ///< acts on its own line only
    plane,
    units,
    distance,
    arc_distance,
    work_system,
    tool_length,
    path_control,
    always_so,  ///< asks for what is the case anyway; may repeat
    stop,
    tool_change,
    spindle,
    coolant,      ///< M7 and M8 may share a line
    machine_own,  ///< an M code that differs from one machine to the next
};
inline constexpr std::size_t group_count = static_cast<std::size_t>(Group::machine_own) + 1;

/// A code's number in tenths, so that G91.1 is not G91: `case code(91.1):`.
constexpr int code(double number) {
    const double tenths = number * 10 + 0.5;  // std::lround is not constexpr
    return static_cast<int>(tenths);
}

/// Refuses a G or M word that is not supported, and says what it would have done.
Group group_of(const Word& word);

}  // namespace reticle::gcode
