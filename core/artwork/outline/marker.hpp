// What a CAM picture is made of: a plain ground, a shape, and a mark of another hue at the origin.
#pragma once

#include <opencv2/core/mat.hpp>

#include "core/geometry/vec.hpp"

namespace reticle::artwork {

/// How far each pixel is from the colour of the ground, in its most different channel.
cv::Mat ink_in(const cv::Mat& bgr);

struct Marker {
    Vec2 origin_px;
    cv::Mat hides;  ///< a mask of the pixels that say nothing of the shape
};

/// A dot, a ring, a cross, or arrows that point right and up. Refuses if there is not just one.
Marker find_marker(const cv::Mat& bgr, const cv::Mat& ink);

}  // namespace reticle::artwork
