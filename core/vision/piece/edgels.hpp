// Every edge in a plan, whatever made it, as chains of points a pixel apart.
#pragma once

#include "core/vision/piece/plan.hpp"

namespace reticle::vision::piece {

struct Edgel {
    Vec2 at;
    Vec2 normal;          ///< a unit vector, to either side
    double strength = 0;  ///< in standard deviations of the picture's noise and grain
};

/// In order along a smooth curve.
using Chain = std::vector<Edgel>;

std::vector<Chain> find_chains(const Plan& plan);

std::vector<Edgel> joined(const std::vector<Chain>& chains);

}  // namespace reticle::vision::piece
