// The G and M codes that are read, the words that each takes, and why the others are not read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "core/gcode/syntax/words.hpp"

namespace reticle::gcode {

/// A line may hold one code of each group.
enum class Group : std::uint8_t {
    motion,
    one_shot,  ///< acts on its own line only
    plane,
    units,
    distance,
    arc_distance,
    diameter,
    feed_mode,
    speed_mode,
    cycle_return,
    work_system,
    rotation,
    compensation,
    tool_length,
    path_control,
    no_effect,  ///< may repeat
    stop,
    subprogram,
    tool_change,
    spindle,
    coolant,      ///< M7 and M8 may share a line
    machine_own,  ///< an M code that differs from one machine to the next
};
inline constexpr std::size_t group_count = static_cast<std::size_t>(Group::machine_own) + 1;

/// A set of letters, one bit each.
using Letters = std::uint32_t;

consteval Letters letters(std::string_view names) {
    Letters set = 0;
    for (const char name : names) set |= 1U << (name - 'A');
    return set;
}

/// A code's number in tenths, so that G91.1 is not G91: `case code(91.1):`.
constexpr int code(double number) {
    const double tenths = number * 10 + 0.5;  // std::lround is not constexpr
    return static_cast<int>(tenths);
}

struct Meaning {
    Group group;
    Letters takes = 0;
};

/// Refuses a G or M word that is not supported, and says what it would have done.
Meaning meaning_of(const Word& word);
/// Refuses a code that has, on some controller, a meaning that is not supported.
void refuse_other_meaning(const Word& word);

}  // namespace reticle::gcode
