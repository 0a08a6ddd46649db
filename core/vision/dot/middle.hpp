// A dot's middle, as the point about which its picture is the same when turned half round. A slant,
// a soft focus, a steady move and the camera's tone curve all leave that point where it is.
#pragma once

#include <optional>

#include "core/vision/dot/oval.hpp"

namespace reticle::vision {

/// Nothing unless most of the rim, in every direction, agrees on it.
std::optional<Vec2> middle_of(const cv::Mat& picture, const Oval& oval);

}  // namespace reticle::vision
