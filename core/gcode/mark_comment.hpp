// Registration marks as comments: (MARK X10 Y10 D4) is a circle, (MARK X10 Y10 S4) a square.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/geometry/mark.hpp"

namespace reticle::gcode {

/// `comment` is without its brackets. Nothing if it is prose; a Refusal if it is a faulty mark.
std::optional<Mark> read_mark(std::string_view comment);

/// Without its brackets.
std::string mark_comment(const Mark& mark);

}  // namespace reticle::gcode
