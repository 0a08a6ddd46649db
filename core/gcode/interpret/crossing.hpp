// Where two offset paths meet at an inside corner.
#pragma once

#include <optional>

#include "core/geometry/vec.hpp"

namespace reticle::gcode {

/// A whole line or circle, given by one of its points.
struct Track {
    Vec2 point;
    Vec2 way;  ///< the unit tangent there
    std::optional<Vec2> centre;
};

/// The crossing at which `before` should stop short and `after` should start late.
std::optional<Vec2> crossing(const Track& before, const Track& after);

inline Vec2 left_of(Vec2 way) {
    return {-way.y, way.x};
}

}  // namespace reticle::gcode
