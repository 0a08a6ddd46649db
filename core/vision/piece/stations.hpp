// Cuts contours into short stretches that are straight enough to be measured as one.
#pragma once

#include "core/geometry/contour.hpp"

namespace reticle::vision::piece {

struct Station {
    EdgePoint middle;
    double length = 0;
    double bow = 0;  ///< how far the stretch lies outward of its middle, on average
    std::size_t contour = 0;
};

/// In order along each contour, leaving out the corners. `pixel` is in millimetres.
std::vector<Station> stations_on(const Contours& contours, double pixel);

/// For a map that is near to rigid.
Station mapped(Station station, const Affine& map);

}  // namespace reticle::vision::piece
