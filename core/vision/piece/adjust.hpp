// Moves a shape onto measured edge points, by least squares that ignores the stray ones.
#pragma once

#include <cstdint>
#include <span>

#include "core/geometry/contour.hpp"

namespace reticle::vision::piece {

enum class Freedom : std::uint8_t { rigid, scaled, stretched };

struct Offset {
    EdgePoint point;    ///< on the shape, as now placed
    double beyond = 0;  ///< where the edge was seen
    double doubt = 0;
    double shared_doubt = 0;  ///< its part in an error that all have, each to its own degree
};

struct Adjustment {
    Affine move;                  ///< on the table
    std::vector<double> misfits;  ///< of each offset, once moved
    double doubt = 0;             ///< of the shape's origin
    double turn_doubt = 0;
};

struct Leeway {
    Freedom freedom = Freedom::rigid;
    double cutoff = 0;  ///< an offset that misfits by less than this always has a say
    double bias = 0;    ///< how far all the offsets may err together
};

/// It turns and scales about the origin of `placement`, and stretches along its axes. What the
/// offsets leave open, such as the turn of a circle, stays as it is.
Adjustment adjust(const Affine& placement, std::span<const Offset> offsets, const Leeway& leeway);

}  // namespace reticle::vision::piece
