// A registration mark, as drawn.
#pragma once

#include "core/geometry/vec.hpp"

namespace reticle {

enum class MarkShape { circle, square };

struct Mark {
    Vec2 centre;  ///< program frame
    MarkShape shape = MarkShape::circle;
    double size = 0;  ///< outer diameter or side, mm

    friend bool operator==(const Mark&, const Mark&) = default;
};

}  // namespace reticle
