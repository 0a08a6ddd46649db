// What a fixed camera looks for, in order to watch the machine.
#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/vec.hpp"

namespace reticle {

/// A coloured dot that moves with the head or the table, as one camera sees it.
struct Target {
    Vec3 colour;        ///< blue, green and red, 0 to 255
    Vec3 ground;        ///< the same, of what lies round it
    double radius = 0;  ///< pixels

    friend bool operator==(const Target&, const Target&) = default;
};

/// A piece of the picture that never moves, unless the camera does.
struct Landmark {
    Vec2 pixel;  ///< its middle
    int side = 0;
    std::vector<std::uint8_t> grey;  ///< `side` rows of `side`

    friend bool operator==(const Landmark&, const Landmark&) = default;
};

}  // namespace reticle
