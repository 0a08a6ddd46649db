// Follows a straight edge for as long as it runs, past clamps and chips.
#pragma once

#include "core/vision/piece/lines.hpp"

namespace reticle::vision::piece {

enum class Ends : std::uint8_t { from, to, both };

/// `known` lies within a pixel or two of the edge, or of a thin wall under it. Nothing if there is
/// no sharp edge there after all.
std::optional<Segment> follow(const Shot& shot, const Segment& known, Ends ends, double pixel);

}  // namespace reticle::vision::piece
