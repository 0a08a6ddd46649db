// Following a coloured dot from frame to frame, to a fraction of a pixel.
#pragma once

#include <optional>
#include <vector>

#include <opencv2/core/mat.hpp>

#include "core/geometry/target.hpp"

namespace reticle::vision {

struct Spot {
    Vec2 pixel;  ///< the middle; of a blurred one, where it was halfway through the exposure
    double radius = 0;
};

/// The dot under a tap, in 8-bit BGR. Refuses one that could not be followed, saying why.
Target learn_target(const cv::Mat& picture, Vec2 tap);

/// To show the operator: 255 wherever the picture has the target's colour.
cv::Mat target_mask(const cv::Mat& picture, const Target& target);

/// The dot whose middle is within `reach` pixels of `near`; it costs by that, not by the picture.
/// Nothing if it is absent, or too much hidden for its middle to be sure.
std::optional<Spot> track_target(const cv::Mat& picture, const Target& target, Vec2 near,
                                 double reach);

/// Every such dot in the picture.
std::vector<Spot> find_targets(const cv::Mat& picture, const Target& target);

}  // namespace reticle::vision
