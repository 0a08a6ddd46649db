// A job shifted, turned, scaled and mirrored by hand.
#pragma once

#include "core/geometry/affine.hpp"

namespace reticle {

struct Arrangement {
    Vec2 shift;
    double turn = 0;  ///< degrees
    double scale = 1;
    bool mirrored = false;  ///< left for right

    /// All but the shift leave `middle` where it is.
    Affine about(Vec2 middle) const {
        return Affine::shifting(middle + shift) * Affine::turning(radians(turn)) *
               Affine::scaling({mirrored ? -scale : scale, scale}) * Affine::shifting(-middle);
    }
    friend bool operator==(const Arrangement&, const Arrangement&) = default;
};

}  // namespace reticle
