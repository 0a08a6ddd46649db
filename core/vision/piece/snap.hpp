// Brings a coarse guess to within a pixel of the top face's edges.
#pragma once

#include "core/vision/piece/adjust.hpp"
#include "core/vision/piece/sweep.hpp"

namespace reticle::vision::piece {

struct Sighting {
    Affine placement;
    /// For each of the pattern's points: 1 with an edge there, less with only a wall's foot.
    std::vector<double> seen;
    double support = 0;  ///< the mean of that
};

Sighting snap(const Plan& plan, const EdgeMap& edges, const Pattern& pattern, const Guess& guess,
              Freedom freedom);

}  // namespace reticle::vision::piece
