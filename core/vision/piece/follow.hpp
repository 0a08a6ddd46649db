// Follows a straight edge for as long as it runs, past clamps and chips.
#pragma once

#include "core/vision/piece/flank.hpp"

namespace reticle::vision::piece {

enum class Ends : std::uint8_t { from, to, both };

/// Nothing if there is no sharp edge there after all.
std::optional<Segment> follow(const Shot& shot, const Plan& plan, const RoughEdge& rough,
                              Ends ends);

}  // namespace reticle::vision::piece
