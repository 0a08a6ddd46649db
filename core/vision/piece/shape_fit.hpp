// The last step of every finder: a shape that is placed to a pixel or two is measured.
#pragma once

#include "core/vision/piece/adjust.hpp"
#include "core/vision/piece/gauge.hpp"

namespace reticle::vision::piece {

struct CheckedStation {
    Station station;               ///< on the table
    std::optional<double> misfit;  ///< nothing if no edge was read there
    bool agrees = false;
};

struct ShapeFit {
    Affine placement;
    std::vector<CheckedStation> stations;
    double residual = 0;
    double doubt = 0;  ///< of the origin
    double turn_doubt = 0;
    double share_seen = 0;
};

/// How far a sawn edge may stray from its shape and still be that edge.
inline double tolerance_for(double pixel) {
    return std::max(1.2 * pixel, std::min(0.4, 3 * pixel));
}

/// A measurement in more doubt than this is worse than none.
inline bool is_sure(const SeenPiece& piece, double pixel) {
    return piece.doubt < 0.8 * pixel && piece.turn_doubt < radians(0.6);
}

/// `pixel` is that of the plan in which the shape was placed.
ShapeFit fit_shape(const Shot& shot, const Contours& shape, const Affine& placement,
                   Freedom freedom, double pixel);

/// With a rigid placement: any scale in the fit's goes into the edges.
SeenPiece piece_of(const ShapeFit& fit, const Contours& shape);

}  // namespace reticle::vision::piece
