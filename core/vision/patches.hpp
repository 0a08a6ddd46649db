// The connected patches of a mask. A noisy picture has thousands of specks, and tracing the border
// of each, as cv::findContours does, would take longer than measuring the mark.
#pragma once

#include <vector>

#include "core/vision/pyramid.hpp"

namespace reticle::vision {

/// The two ends of each row of a patch's pixels, which is all that its hull needs.
using Patch = std::vector<cv::Point>;

/// Every patch of 255 on 0 whose width and height are both within that range. Pixels that meet at
/// a corner are connected.
std::vector<Patch> patches_in(const Grey& mask, double least, double most);

}  // namespace reticle::vision
