// A way round the clamps, for moves that Reticle itself chooses.
#pragma once

#include "core/machine/envelope.hpp"

namespace reticle {

/// The points to go by, at machine height `z`. None if the straight way is clear, or no way is.
std::vector<Vec2> detour(Vec2 from, Vec2 to, double z, const std::vector<KeepOut>& keep_outs,
                         const std::optional<Travel>& travel);

}  // namespace reticle
