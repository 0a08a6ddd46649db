// An arc as moves that a controller still follows once their numbers are rounded.
#pragma once

#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// Appends moves with rounded ends and centres: nearly always the one arc, but two halves for
/// one that all but closes, and segments for one that is too short or too flat to be safe.
void round_arc(Vec3 from, const Move& arc, std::vector<Move>& moves);

/// For an R, which fixes a centre well only up to about a quarter turn.
void round_arc_in_quarters(Vec3 from, const Move& arc, std::vector<Move>& moves);

void round_arc_to_segments(Vec3 from, const Move& arc, std::vector<Move>& moves);

}  // namespace reticle::gcode
