// A rectangle that may be turned, as a map from the unit square.
#pragma once

#include <array>

#include "core/geometry/affine.hpp"

namespace reticle {

inline std::array<Vec2, 4> corners_of(const Affine& rectangle) {
    return {rectangle({0, 0}), rectangle({1, 0}), rectangle({1, 1}), rectangle({0, 1})};
}

inline Box2 bounds_of(const Affine& rectangle) {
    Box2 bounds;
    for (const Vec2 corner : corners_of(rectangle)) bounds.add(corner);
    return bounds;
}

}  // namespace reticle
