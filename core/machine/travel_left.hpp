// What remains of the travel while lost steps are made up for.
#pragma once

#include "core/machine/controller.hpp"

namespace reticle {

/// The controller's soft limits have moved with its count, and the switches have not. A retract may
/// still ask for the very top, as programs do, and then goes as high as it can.
inline Travel travel_left(const Travel& travel, Vec3 error) {
    const auto shared = [&](const Box3& box) {
        return Box3{highest(box.min, box.min + error), lowest(box.max, box.max + error)};
    };
    Travel left{shared(travel.limits), shared(travel.clear)};
    left.limits.max.z = travel.limits.max.z;
    return left;
}

}  // namespace reticle
