// Finds registration marks in a picture, to a fraction of a pixel, with no threshold to set.
#pragma once

#include <vector>

#include <opencv2/core/mat.hpp>

#include "core/geometry/mark.hpp"

namespace reticle::vision {

struct SeenMark {
    Vec2 centre_px;  ///< (0, 0) is the centre of the top-left pixel
    MarkShape shape = MarkShape::circle;
    double size_px = 0;  ///< outer diameter or side
    double angle = 0;    ///< squares: -45 to 45 degrees, counter-clockwise as seen
    double score = 0;    ///< 0 to 1
    double aspect = 1;   ///< its longer way over its shorter
};

/// How much longer one way than the other a mark may be. This allows for lens, tilt and a print
/// stretched by 8 %; much more would let in the letter O.
inline constexpr double usual_most_aspect = 1.11;

/// Every whole mark of that shape within 20 % of that size, best first: filled or outlined, dark
/// on light or light on dark. `picture` is 8-bit grey or BGR.
std::vector<SeenMark> find_marks(const cv::Mat& picture, MarkShape shape, double size_px,
                                 double most_aspect = usual_most_aspect);

/// Every whole mark of either shape and any size from 12 px up, for when the scale is unknown.
/// Slower than find_marks.
std::vector<SeenMark> find_any_marks(const cv::Mat& picture);

}  // namespace reticle::vision
