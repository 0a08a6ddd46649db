// What is left of a move that the tool has left part-way.
#pragma once

#include <optional>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

struct Remainder {
    Vec3 from;  ///< exactly on the path
    Move move;
};

/// None if `at` is not on the move. Where it could be either end, as of a circle, all is left.
std::optional<Remainder> remainder_of(Vec3 from, const Move& move, Vec3 at);

}  // namespace reticle::gcode
