// Sums on motion that more than one driver needs.
#pragma once

#include "core/geometry/vec.hpp"

namespace reticle {

/// What the slowest axis allows along the unit vector `along`.
inline double limit_along(Vec3 along, Vec3 per_axis) {
    double limit = infinity;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (along[axis] != 0) limit = std::min(limit, per_axis[axis] / std::abs(along[axis]));
    }
    return limit;
}

/// The axes on which two points are more than `tolerance` apart.
inline Axes axes_apart(Vec3 a, Vec3 b, double tolerance) {
    return {std::abs(a.x - b.x) > tolerance, std::abs(a.y - b.y) > tolerance,
            std::abs(a.z - b.z) > tolerance};
}

}  // namespace reticle
