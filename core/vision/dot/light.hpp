// How the light changes across a dot.
#pragma once

#include <vector>

#include "core/geometry/vec.hpp"

namespace reticle::vision {

inline constexpr Vec3 to_luma{0.114, 0.587, 0.299};

/// The light's strength at two points that lie `out` and `-out` from the middle.
struct Lit {
    Vec2 out;
    double here = 0;
    double there = 0;
};

/// The share by which it grows for each pixel, whatever lies on a few of the points.
Vec2 light_slope(const std::vector<Lit>& lights);

}  // namespace reticle::vision
