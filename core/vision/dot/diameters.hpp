// Comparing the two ends of each diameter of a dot.
#pragma once

#include <vector>

#include "core/vision/dot/oval.hpp"

namespace reticle::vision {

struct Diameter {
    Vec2 way;
    Vec2 gain;            ///< `lopsided` for each pixel that the true middle lies off the oval's
    bool edged = false;   ///< both ends pass from dot to ground
    double lopsided = 0;  ///< how far along `way` the point halfway between its two edges lies
    double doubt = 1;     ///< of that, against a sharp edge's
    double unlike = 0;    ///< how the ends differ in colour otherwise, as a share of the contrast
};

/// Evenly over half a turn; an even number. None if the rim is not all in the picture, or
/// is both blurred and burnt out.
std::vector<Diameter> diameters_of(const cv::Mat& picture, const Oval& oval);

}  // namespace reticle::vision
